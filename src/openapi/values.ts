// The named values that an argument binds from text, and how each is written.
import { describe } from "../schema/description/describe.ts";
import { type Json, objectOf, type Property, without } from "../schema/description/json.ts";
import { isGetOrHead, type OperationContext } from "./context.ts";
import { type Input, isRequired } from "./inputs.ts";
import { rulesOfWhole } from "./nesting.ts";
import { fieldsOf, holdsBinary, structureOf } from "./json_schema/fields.ts";
import { asText } from "./json_schema/media.ts";
import type { Style } from "./types.ts";

export interface NamedValue extends Property {
  /** An object whose fields go by their own names, and not below `name`. */
  readonly spread?: boolean;
  readonly split?: string;
}

export function textSchemaOf(input: Input, { endpoint, components }: OperationContext): Json {
  const { schema, where, whole, name, kind } = input;
  const options = { conversions: endpoint.settings.conversions, name: whole ? "" : name, form: kind === "form" };
  const json = asText(describe(schema, "input", components, where), options, components);
  if (input.options.into === undefined) return json;
  // What is not sent is kept, so neither a requirement nor a default holds.
  const { fields, rest } = fieldsOf(json, components);
  const kept = fields.map((field) => ({ ...field, schema: without(field.schema, "default"), required: false }));
  return fields.length ? objectOf(kept, rest) : without(json, "default");
}

/** An object that binds a whole source is its fields, one by one, and what its other keys hold. */
export function valuesOf(input: Input, context: OperationContext): NamedValue[] {
  const { name, whole, options: { split } } = input;
  const { components } = context;
  const schema = textSchemaOf(input, context);
  const required = isRequired(input);
  if (!whole) return [{ name, schema, required, split }];

  const { fields, rest } = fieldsOf(schema, components);
  const found = components.resolve(schema);
  // A record keeps what it asks of its keys.
  if (rest && !fields.length && found.type === "object") {
    const isDemanding = Boolean(found.required?.length || found.minProperties);
    return [{ name, schema: found, required: required && isDemanding, spread: true }];
  }
  context.rules.push(...rulesOfWhole({ name, schema, required }, components));
  const values: NamedValue[] = fields.map((field) => ({ ...field, required: required && field.required, split }));
  return rest ? [...values, { name, schema: objectOf([], rest), required: false, spread: true }] : values;
}

/** `param` reads both the query and a form. An object or a file is described as a form's, where one can be sent. */
export function isFormParam(input: Input, context: OperationContext): boolean {
  if (input.kind !== "param" || isGetOrHead(context)) return false;
  if (holdsBinary(textSchemaOf(input, context), context.components)) return true;
  const readsOther = context.inputs.some(({ kind }) => /^(body|rawBody|customBody)$/.test(kind));
  return input.whole && !readsOther && /^(POST|PUT|PATCH)$/.test(context.method);
}

const DELIMITED: Readonly<Record<string, Style["style"]>> = {
  ",": "form",
  "|": "pipeDelimited",
  " ": "spaceDelimited",
};

/** How a value is written in a query or a form. A scalar has only one way. */
export function styleOf({ schema, spread, split = "" }: NamedValue, context: OperationContext): Style {
  if (spread) return { style: "form", explode: true };
  const structure = structureOf(schema, context.components);
  if (structure === "nested") return { style: "deepObject", explode: true };
  if (structure === "scalar") return {};
  return DELIMITED[split] ? { style: DELIMITED[split], explode: false } : { style: "form", explode: true };
}
