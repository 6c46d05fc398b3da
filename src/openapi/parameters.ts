// The parameters outside the path: arguments, `when` conditions, and the headers of conditional requests.
import { isRead, type Scene } from "./scene.ts";
import { fieldsOf, holdsBinary, joinFields, structureOf } from "./schema/fields.ts";
import { enumOf, type Json, TEXT } from "./schema/json.ts";
import { withRule } from "./schema/rules.ts";
import type { Parameter } from "./types.ts";
import { isFormParam, styleOf, type Value, valuesOf } from "./values.ts";

type Described = Parameter<Json>;

/** Tells parameters apart. A header's name has no case. */
export function keyOf(parameter: Described): string {
  return `${parameter.in} ${parameter.in === "header" ? parameter.name.toLowerCase() : parameter.name}`;
}

function queryOf(value: Value, scene: Scene): Described[] {
  const { name, schema, required } = value;
  if (!required && holdsBinary(schema, scene.components)) return [];
  const style = styleOf(value, scene);
  // OpenAPI defines deepObject for one level of an object. The binder goes on in the same way.
  const indexed = style.style === "deepObject" && scene.components.resolve(schema).type === "array";
  const description = indexed ? `Each item goes by its index, as in ${name}[0][field]=value` : undefined;
  return [{ name, in: "query", required, description, ...style, schema }];
}

function headerOf(value: Value, source: "header" | "cookie", scene: Scene): Described[] {
  const { name, schema, required, split, spread } = value;
  if (spread) {
    scene.rules.push(`Every ${source} is read as part of "${name}"`);
    return [];
  }
  const structure = structureOf(schema, scene.components);
  if (structure === "nested") {
    return fieldsOf(schema, scene.components).fields.flatMap((field) =>
      headerOf({ ...field, name: `${name}.${field.name}`, required: required && field.required, split }, source, scene)
    );
  }
  const parameter = { name, in: source, required };
  if (structure === "scalar") return [{ ...parameter, schema }];
  if (source === "cookie") return [{ ...parameter, style: "form", explode: split !== ",", schema }];
  if (!split || split === ",") return [{ ...parameter, style: "simple", explode: false, schema }];
  return [{ ...parameter, schema: withRule(TEXT, `Must be a list whose items split at "${split}"`) }];
}

function argumentsOf(scene: Scene): Described[] {
  const inPath = new Set(scene.template.variables.map(([name]) => name));
  return scene.inputs.flatMap((input) => {
    const { kind } = input;
    if (kind === "header" || kind === "cookie") {
      return valuesOf(input, scene, false).flatMap((value) => headerOf(value, kind, scene));
    }
    if (kind !== "query" && (kind !== "param" || isFormParam(input, scene))) return [];
    const sent = valuesOf(input, scene).filter(({ name, spread }) => kind === "query" || spread || !inPath.has(name));
    return sent.flatMap((value) => queryOf(value, scene));
  });
}

function conditionsOf({ endpoint: { spec }, rules }: Scene): Described[] {
  return ([["query", spec.when?.params], ["header", spec.when?.headers]] as const).flatMap(([source, expected]) =>
    Object.entries(expected ?? {}).flatMap(([name, value]): Described[] => {
      if (value !== false) {
        return [{ name, in: source, required: true, schema: value === true ? TEXT : enumOf([value]) }];
      }
      rules.push(`The ${source === "query" ? "query parameter" : source} "${name}" must be absent`);
      return [];
    })
  );
}

function preconditionsOf(scene: Scene): Described[] {
  if (!scene.endpoint.spec.validators) return [];
  const names = ["If-Match", "If-None-Match", isRead(scene) ? "If-Modified-Since" : "If-Unmodified-Since"];
  return names.map((name) => ({ name, in: "header", required: false, schema: TEXT }));
}

/** `formats` are the names that the URL may give for the types of its result. */
export function parametersOf(scene: Scene, formats: readonly string[]): Described[] {
  const name = scene.endpoint.settings.negotiation?.parameter;
  const all = [...argumentsOf(scene), ...conditionsOf(scene), ...preconditionsOf(scene)];
  if (name && formats.length) {
    const description = "The format of the answer. It outranks Accept";
    all.push({ name, in: "query", required: false, description, schema: { type: "string", enum: formats } });
  }
  // Several arguments may read one value, which must then do for them all.
  return [...new Set(all.map(keyOf))].map((key) => {
    const readers = all.filter((parameter) => keyOf(parameter) === key);
    const [joined] = joinFields([readers.map(({ schema, required }) => ({ name: key, schema, required: !!required }))]);
    return { ...readers.find(({ style }) => style) ?? readers[0]!, required: joined!.required, schema: joined!.schema };
  });
}
