// The one form that a route's `form`, `param` and `part` arguments read between them.
import { FORM_TYPE, JSON_TYPE, MULTIPART_TYPE } from "../http/media_type.ts";
import { isObject } from "../schema/shape.ts";
import { type Input, isRequired } from "./inputs.ts";
import { type Scene, unlessEmpty } from "./scene.ts";
import { describe } from "./schema/describe.ts";
import { fieldsOf, holdsBinary, optionsOf, structureOf, withoutBinary } from "./schema/fields.ts";
import { allOf, type Json, objectOf, RULES } from "./schema/json.ts";
import { withRule } from "./schema/rules.ts";
import type { Media, RequestBody } from "./types.ts";
import { styleOf, textSchemaOf } from "./values.ts";

type Encoding = NonNullable<Media["encoding"]>[string];

/** What one argument reads of the form, as an object. */
function shareOf(input: Input, scene: Scene): Json {
  const { name, kind, where, whole, spared } = input;
  const { components, template } = scene;
  const json = kind === "part" ? describe(input.schema, "input", components, where) : undefined;
  const isDocument = json && structureOf(json, components) === "nested";
  const schema = isDocument ? json : textSchemaOf(input, scene);
  if (kind === "part" || !(whole || kind === "body")) return objectOf([{ name, schema, required: isRequired(input) }]);

  const { fields, rest } = fieldsOf(schema, components);
  const sent = fields.filter((field) => kind !== "param" || !template.variables.some(([key]) => key === field.name));
  if (sent.length === fields.length && !(spared && fields.some((field) => field.required))) return schema;
  return objectOf(sent.map((field) => ({ ...field, required: field.required && !spared })), rest);
}

function joinShares(shares: readonly Json[], { components }: Scene): Json {
  if (shares.length === 1) return shares[0]!;
  const { fields, rest, rules, plain } = fieldsOf(allOf(shares), components);
  return plain ? rules.reduce(withRule, objectOf(fields, rest)) : allOf(shares);
}

function fileTypesOf(schema: Json, { components }: Scene): string | undefined {
  const { items } = components.resolve(schema);
  return optionsOf(isObject(items) ? items : schema, components)[0]?.contentMediaType as string | undefined;
}

function encodingOf(input: Input, share: Json, type: string, scene: Scene): [string, Encoding][] {
  return fieldsOf(share, scene.components).fields.flatMap((field): [string, Encoding][] => {
    const style = styleOf({ ...field, split: input.options.split }, scene);
    if (type === FORM_TYPE) return style.style ? [[field.name, style]] : [];
    const nested = style.style === "deepObject";
    // By default an object is one part of JSON, and a list is one part for each item.
    if (input.kind !== "part" && (nested || style.explode === false)) return [[field.name, style]];
    const contentType = nested ? JSON_TYPE : fileTypesOf(field.schema, scene);
    return contentType ? [[field.name, { contentType }]] : [];
  });
}

export function formBodyOf(inputs: readonly Input[], scene: Scene): RequestBody<Json> {
  const { components } = scene;
  const shares = inputs.map((input) => shareOf(input, scene));
  const mediaOf = (type: string): [string, Media<Json>][] => {
    const fitting = shares.map((share, index) => {
      if (type === MULTIPART_TYPE) return share;
      if (inputs[index]!.kind !== "part") return withoutBinary(share, components);
      return isRequired(inputs[index]!) ? undefined : objectOf([]);
    });
    if (!fitting.every((share) => !!share)) return [];
    const schema = joinShares(fitting, scene);
    const { fields, rest } = fieldsOf(schema, components);
    if (type === FORM_TYPE && !fields.length && !rest && inputs.some(({ kind }) => kind !== "form")) return [];
    const encodings = inputs.flatMap((input, index) => encodingOf(input, fitting[index]!, type, scene));
    // An urlencoded form with no fields has no bytes, which to `body` is no body.
    const needsOne = type === FORM_TYPE && inputs.some((it) => it.kind === "body" && isRequired(it)) &&
      !fields.some(({ required }) => required);
    return [[type, {
      schema: needsOne ? { ...schema, minProperties: 1 } : schema,
      encoding: unlessEmpty(Object.fromEntries(encodings)),
    }]];
  };
  const content = [FORM_TYPE, MULTIPART_TYPE].flatMap(mediaOf);
  // Tools send the first type, so where there are files it is the one that can carry them.
  if (shares.some((share) => holdsBinary(share, components))) content.reverse();
  const required = inputs.some((input, index) => {
    const share = components.resolve(shares[index]!);
    const demands = input.kind !== "param" || !!share[RULES] ||
      fieldsOf(share, components).fields.some((it) => it.required);
    return demands && isRequired(input);
  });
  return { required, content: Object.fromEntries(content) };
}
