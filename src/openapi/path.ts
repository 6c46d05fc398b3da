// The parameters within a path: its variables, and the matrix variables that follow them.
import { isRequired } from "./inputs.ts";
import type { Scene } from "./scene.ts";
import { joinFields, structureOf } from "./schema/fields.ts";
import { anyOf, type Json, objectOf, TEXT } from "./schema/json.ts";
import { bound, matching, withRule } from "./schema/rules.ts";
import type { Parameter } from "./types.ts";
import { type Value, valuesOf } from "./values.ts";

type Described = Parameter<Json>;

function narrowed(schema: Json, expression: string, { components }: Scene): Json {
  const { type } = components.resolve(schema);
  const source = `^(?:${expression})$`;
  if (type === "string") return matching(schema, source);
  const digits = (type === "number" || type === "integer") && /^(\\d|\[0-9\])\+$/.test(expression);
  return digits ? bound({ ...schema, type: "integer" }, "minimum", 0) : withRule(schema, `Must match /${source}/`);
}

function variableOf(name: string, expression: string | undefined, values: readonly Value[], scene: Scene): Described {
  const readers = values.filter((value) => value.name === name && !value.spread);
  const rest = values.find((value) => value.spread)?.schema.additionalProperties as Json | undefined;
  let schema = joinFields([readers])[0]?.schema ?? rest ?? TEXT;
  const listed = structureOf(schema, scene.components) !== "scalar";
  const split = readers[0]?.split;
  const parameter = { name, in: "path", required: true } as const;
  const many = scene.endpoint.pattern!.variables.get(name)!.many;
  if (listed && split === ",") return { ...parameter, style: "simple", explode: false, schema };
  if (listed) {
    // No style joins items with anything but a comma, so one item is all that a client can send.
    const { items, prefixItems = [] } = scene.components.resolve(schema);
    schema = anyOf([...prefixItems, ...typeof items === "object" ? [items] : []]);
  }
  if (expression) schema = narrowed(schema, expression, scene);
  if (!many) return { ...parameter, description: listed && split ? `Items split at "${split}"` : undefined, schema };
  // A client escapes a value's slashes, and an escaped one is refused here.
  const description = "One segment. Further segments may follow it, which OpenAPI has no way to describe";
  return { ...parameter, description, schema: schema.type === "string" ? matching(schema, "^[^/]*$") : schema };
}

/** A path parameter cannot be optional, so a segment's optional matrix variables are the fields of one object. */
function matrixOf(values: readonly Value[], freeName: (name: string) => string): Described[] {
  const fields = joinFields([values.filter(({ spread }) => !spread)]);
  const rest = values.find(({ spread }) => spread)?.schema.additionalProperties;
  const common = { in: "path", required: true, style: "matrix" } as const;
  const own = fields.filter(({ name, required }) => required && freeName(name) === name);
  const others = fields.filter((field) => !own.includes(field));
  const parameters = own.map(({ name, schema }): Described => ({ name, ...common, explode: false, schema }));
  if (!others.length && !rest) return parameters;
  return [...parameters, { name: freeName("matrix"), ...common, explode: true, schema: objectOf(others, rest) }];
}

/** The path with its matrix variables, and its parameters. `undefined` where it lacks a variable that is required. */
export function pathOf(scene: Scene): { path: string; parameters: Described[] } | undefined {
  const { template, inputs } = scene;
  const names = new Set(template.variables.map(([name]) => name));
  const values = inputs.filter(({ kind }) => kind === "path" || kind === "param").flatMap((input) => {
    if (input.kind === "path") return valuesOf(input, scene, false);
    return valuesOf(input, { ...scene, rules: [] }, false).filter(({ name, spread }) => !spread && names.has(name));
  });
  const lacks = inputs.some((it) =>
    it.kind === "matrix" && it.options.of && !names.has(it.options.of) && isRequired(it)
  );
  if (lacks || values.some(({ name, required, spread }) => required && !spread && !names.has(name))) return;
  const parameters = template.variables.map(([name, expression]) => variableOf(name, expression, values, scene));

  const segments = template.path.split("/");
  const segmentOf = (of: string | undefined): number =>
    of === undefined ? segments.length - 1 : segments.findIndex((segment) => segment.includes(`{${of}}`));
  const freeName = (name: string, count = 1): string => {
    const tried = count > 1 ? name + count : name;
    return parameters.some((parameter) => parameter.name === tried) ? freeName(name, count + 1) : tried;
  };
  const path = segments.map((segment, index) => {
    const readers = inputs.filter(({ kind, options }) => kind === "matrix" && segmentOf(options.of) === index);
    const added = matrixOf(readers.flatMap((input) => valuesOf(input, scene, false)), freeName);
    parameters.push(...added);
    return segment + added.map(({ name }) => `{${name}}`).join("");
  });
  return { path: path.join("/"), parameters };
}
