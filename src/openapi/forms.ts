// The one form that a route's `form`, `param` and `part` arguments read between them.
import { typesOf } from "../app/endpoints.ts";
import { covers, FORM_TYPE, JSON_TYPE, MULTIPART_TYPE } from "../http/media_type.ts";
import type { Components } from "../schema/description/components.ts";
import { describe } from "../schema/description/describe.ts";
import { allOf, anyOf, type Json, objectOf, type Property } from "../schema/description/json.ts";
import { withRule } from "../schema/description/rules.ts";
import { isObject } from "../schema/shape.ts";
import { type OperationContext, unlessEmpty } from "./context.ts";
import { type Input, isRequired } from "./inputs.ts";
import { flatten, goesAsJsonText } from "./nesting.ts";
import { excluding, fieldsOf, holdsBinary, isBinary, optionsOf, structureOf } from "./json_schema/fields.ts";
import { asJson } from "./json_schema/media.ts";
import type { Media, RequestBody } from "./types.ts";
import { styleOf, textSchemaOf } from "./values.ts";

type Encoding = NonNullable<Media["encoding"]>[string];

/** The fields of the form that one argument reads, as an object. */
interface FieldSet {
  readonly input: Input;
  readonly schema: Json;
}

function partSchemaOf(input: Input, context: OperationContext): Json {
  const { components } = context;
  const json = describe(input.schema, "input", components, input.where);
  const isDocument = structureOf(json, components) === "nested";
  return isDocument ? asJson(json, components) : textSchemaOf(input, context);
}

function fieldsReadBy(input: Input, context: OperationContext): Json {
  const { name, kind, whole, optional } = input;
  const { components, template } = context;
  const schema = kind === "part" ? partSchemaOf(input, context) : textSchemaOf(input, context);
  if (kind === "part" || !(whole || kind === "body")) return objectOf([{ name, schema, required: isRequired(input) }]);

  const { fields, rest } = fieldsOf(schema, components);
  const sent = fields.filter((field) => kind !== "param" || !template.variables.some(([key]) => key === field.name));
  if (sent.length === fields.length && !(optional && fields.some((field) => field.required))) return schema;
  return objectOf(sent.map((field) => ({ ...field, required: field.required && !optional })), rest);
}

/** Clients send a nested field as JSON, which would lose a file in it. So such a file gets a name of its own. */
function withFilesOnTop(schema: Json, context: OperationContext): Json {
  const { components } = context;
  const hidesFile = (field: Property): boolean => isNestedWithFile(field.schema, components);
  if (!fieldsOf(schema, components).fields.some(hidesFile)) return schema;
  return anyOf(
    optionsOf(schema, components).map((option) => {
      const { fields, rest, rules } = fieldsOf(option, components);
      const flat = fields.flatMap((field) => flatten(field, isNestedWithFile, context));
      const explained = flat.map((field) => {
        const rule = `Each value in it is a part of its own, named as in ${field.name}[0][field]`;
        return hidesFile(field) ? { ...field, schema: withRule(field.schema, rule) } : field;
      });
      return rules.reduce(withRule, objectOf(explained, rest));
    }),
  );
}

function isNestedWithFile(schema: Json, components: Components): boolean {
  return structureOf(schema, components) === "nested" && holdsBinary(schema, components);
}

function join(sets: readonly FieldSet[], { components }: OperationContext): Json {
  const schemas = sets.map(({ schema }) => schema);
  if (schemas.length === 1) return schemas[0]!;
  const { fields, rest, rules, plain } = fieldsOf(allOf(schemas), components);
  return plain ? rules.reduce(withRule, objectOf(fields, rest)) : allOf(schemas);
}

function fileTypesOf(schema: Json, { components }: OperationContext): string | undefined {
  const { items } = components.resolve(schema);
  return optionsOf(isObject(items) ? items : schema, components)[0]?.contentMediaType as string | undefined;
}

function encodingOf(field: Property, input: Input, type: string, context: OperationContext): Encoding | undefined {
  const { components } = context;
  if (isNestedWithFile(field.schema, components)) return;
  const style = styleOf({ ...field, split: input.options.split }, context);
  const isNested = style.style === "deepObject";
  if (isNested && input.kind === "part") return { contentType: JSON_TYPE };
  if (goesAsJsonText(field.schema, components)) {
    // Few tools show an encoding, and none has a word for the second way.
    context.rules.push(`The field "${field.name}" is sent as JSON text, or value by value with keys such as a[0][b]`);
    // With no encoding, each member of a union goes by its own type: a scalar as text, and an object as JSON.
    const hasScalar = optionsOf(field.schema, components).some((it) => structureOf(it, components) === "scalar");
    return hasScalar ? undefined : { contentType: JSON_TYPE };
  }
  if (type === FORM_TYPE) return unlessEmpty(style);
  // In multipart, a list is by default one part for each item.
  if (isNested || style.explode === false) return style;
  const contentType = fileTypesOf(field.schema, context);
  return contentType ? { contentType } : undefined;
}

function mediaOf(sets: readonly FieldSet[], type: string, context: OperationContext): Media<Json> {
  const encodings = sets.flatMap(({ input, schema }) =>
    fieldsOf(schema, context.components).fields.flatMap((field) => {
      const encoding = encodingOf(field, input, type, context);
      return encoding ? [[field.name, encoding] as const] : [];
    })
  );
  return { schema: join(sets, context), encoding: unlessEmpty(Object.fromEntries(encodings)) };
}

/** `undefined` where the form needs a file or a part, or would be left with nothing. */
function urlencodedOf(all: readonly FieldSet[], context: OperationContext): Media<Json> | undefined {
  const { components } = context;
  const sets: FieldSet[] = [];
  for (const { input, schema } of all) {
    if (input.kind === "part" && !isRequired(input)) continue;
    const carried = excluding(isBinary, schema, components);
    if (input.kind === "part" || !carried) return;
    sets.push({ input, schema: carried });
  }
  const media = mediaOf(sets, FORM_TYPE, context);
  const { fields, rest } = fieldsOf(media.schema!, components);
  if (!fields.length && !rest && all.some(({ input }) => input.kind !== "form")) return;
  // An urlencoded form with no fields has no bytes, which to `body` is no body.
  const needsBytes = all.some(({ input }) => input.kind === "body" && isRequired(input));
  if (!needsBytes || fields.some(({ required }) => required)) return media;
  return { ...media, schema: { ...media.schema, minProperties: 1 } };
}

function isDemanding({ input, schema }: FieldSet, { components }: OperationContext): boolean {
  if (!isRequired(input)) return false;
  if (input.kind !== "param") return true;
  const { fields, rules } = fieldsOf(schema, components);
  return rules.length > 0 || fields.some(({ required }) => required);
}

export function formBodyOf(inputs: readonly Input[], context: OperationContext): RequestBody<Json> {
  const consumes = typesOf(context.endpoint, "consumes");
  const takes = (type: string): boolean => !consumes || covers(consumes, type);
  const sets = inputs.map((input) => ({ input, schema: withFilesOnTop(fieldsReadBy(input, context), context) }));
  const needsParts = sets.some(({ input, schema }) => input.kind === "part" || holdsBinary(schema, context.components));
  // Given a choice of types, a client may pick the one that drops its files.
  const isMultipartAlone = needsParts && takes(MULTIPART_TYPE);

  const content: Record<string, Media<Json>> = {};
  const urlencoded = takes(FORM_TYPE) && !isMultipartAlone && urlencodedOf(sets, context);
  if (urlencoded) content[FORM_TYPE] = urlencoded;
  if (takes(MULTIPART_TYPE)) content[MULTIPART_TYPE] = mediaOf(sets, MULTIPART_TYPE, context);
  return { required: sets.some((set) => isDemanding(set, context)), content };
}
