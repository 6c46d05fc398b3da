// The named values that an argument binds from text, and how each is written.
import { type Input, isRequired } from "./inputs.ts";
import { isRead, type Scene } from "./scene.ts";
import { describe } from "./schema/describe.ts";
import { fieldsOf, holdsBinary, optionsOf, structureOf } from "./schema/fields.ts";
import { type Json, objectOf, type Property, without } from "./schema/json.ts";
import { asText } from "./schema/media.ts";
import type { Style } from "./types.ts";

export interface Value extends Property {
  /** An object whose fields go by their own names, and not below `name`. */
  readonly spread?: boolean;
  readonly split?: string;
}

export function textSchemaOf(input: Input, { endpoint, components }: Scene): Json {
  const { schema, where, whole, name, kind } = input;
  const options = { conversions: endpoint.settings.conversions, name: whole ? "" : name, form: kind === "form" };
  const json = asText(describe(schema, "input", components, where), options, components);
  if (input.options.into === undefined) return json;
  // What is not sent is kept, so neither a requirement nor a default holds.
  const { fields, rest } = fieldsOf(json, components);
  const kept = fields.map((field) => ({ ...field, schema: without(field.schema, "default"), required: false }));
  return fields.length ? objectOf(kept, rest) : without(json, "default");
}

/** An object that binds a whole source is its fields, one by one, unless that would lose what it says of them. */
export function valuesOf(input: Input, scene: Scene, spreads = true): Value[] {
  const { name, whole, options: { split } } = input;
  const schema = textSchemaOf(input, scene);
  const required = isRequired(input);
  if (!whole) return [{ name, schema, required, split }];

  const { fields, rest, rules, plain } = fieldsOf(schema, scene.components);
  const demands = (json: Json): boolean => fieldsOf(json, scene.components).fields.some((field) => field.required);
  const allOrNone = !required && demands(schema);
  if (spreads && (!plain || allOrNone)) {
    return [{ name, schema, required: required && optionsOf(schema, scene.components).every(demands), spread: true }];
  }
  scene.rules.push(...rules);
  if (!plain || allOrNone) scene.rules.push(`The fields of "${name}" must be valid together`);
  const values: Value[] = fields.map((field) => ({ ...field, required: required && field.required, split }));
  return rest ? [...values, { name, schema: objectOf([], rest), required: false, spread: true }] : values;
}

/** `param` reads both the query and a form. An object or a file is described as a form's, where one can be sent. */
export function isFormParam(input: Input, scene: Scene): boolean {
  if (input.kind !== "param" || isRead(scene)) return false;
  if (holdsBinary(textSchemaOf(input, scene), scene.components)) return true;
  const readsOther = scene.inputs.some(({ kind }) => /^(body|rawBody|customBody)$/.test(kind));
  return input.whole && !readsOther && /^(POST|PUT|PATCH)$/.test(scene.method);
}

const DELIMITED: Readonly<Record<string, Style["style"]>> = {
  ",": "form",
  "|": "pipeDelimited",
  " ": "spaceDelimited",
};

/** How a value is written in a query or a form. A scalar has only one way. */
export function styleOf({ schema, spread, split = "" }: Value, scene: Scene): Style {
  if (spread) return { style: "form", explode: true };
  const structure = structureOf(schema, scene.components);
  if (structure === "nested") return { style: "deepObject", explode: true };
  if (structure === "scalar") return {};
  return DELIMITED[split] ? { style: DELIMITED[split], explode: false } : { style: "form", explode: true };
}
