// A request's body: the types that every argument which reads it can take.
import { typesOf } from "../app/endpoints.ts";
import { isOpaque } from "../args/document.ts";
import { misdeclared } from "../common/messages.ts";
import { concreteTypes, converterFor } from "../formats/converter.ts";
import { BYTES_TYPE, covers, isForm, isJson, MULTIPART_TYPE, TEXT_TYPE } from "../http/media_type.ts";
import { describe } from "../schema/description/describe.ts";
import { allOf, BYTES, type Json, objectOf } from "../schema/description/json.ts";
import { shapeOf } from "../schema/read.ts";
import { isGetOrHead, nearest, type OperationContext } from "./context.ts";
import { formBodyOf } from "./forms.ts";
import { type Input, isRequired } from "./inputs.ts";
import { excluding, isBinary, isFile, optionsOf } from "./json_schema/fields.ts";
import { asJson, asJsonInput, asText, asXml } from "./json_schema/media.ts";
import type { Content, Media, RequestBody } from "./types.ts";
import { isFormParam } from "./values.ts";
import { xmlRootOf } from "./xml_root.ts";

type Body = RequestBody<Json>;

const ANY_TYPE = "*/*";

/** Leaves out the types for which `mediaOf` gives nothing. */
function contentFor(types: Iterable<string>, mediaOf: (type: string) => Media<Json> | undefined): Content<Json> {
  const content: Record<string, Media<Json>> = {};
  for (const type of types) {
    const media = mediaOf(type);
    if (media) content[type] = media;
  }
  return content;
}

/** Advice stands between what a client sends and what the argument's schema sees. */
function asSent(input: Input, { endpoint, rules }: OperationContext): Input {
  if (!endpoint.settings.advice.some((it) => it.beforeRead ?? it.afterRead)) return input;
  const schema = nearest(endpoint, "envelope")?.body?.(input.schema);
  if (schema) return { ...input, schema, shape: shapeOf(schema), optional: !isRequired(input) };
  rules.push("The body's schema applies once the server's advice has read it, which may ask for another form");
  return input;
}

/** A schema as a converter reads it, or `undefined` where its type cannot carry what the schema needs. */
function carriedAs(type: string, schema: Json, { endpoint, components }: OperationContext): Json | undefined {
  const { converters, conversions } = endpoint.settings;
  if (isJson(type)) return asJsonInput(schema, components);
  const root = xmlRootOf(converters, type);
  // A converter of the user's may have a way to carry files.
  if (!root) return schema;
  const carried = excluding(isFile, schema, components);
  const text = carried && asText(carried, { conversions, name: "", form: false }, components);
  return text && asXml(asJson(text, components), root, components);
}

/** Text, bytes and files are taken in any type, unless the route or the schema names some. */
function opaqueContentOf(schema: Json, { endpoint, components }: OperationContext): Content<Json> {
  const only = optionsOf(schema, components)[0]!;
  const declared = (only.contentMediaType as string | undefined)?.split(", ");
  const usual = [isBinary(only) ? BYTES_TYPE : TEXT_TYPE, ANY_TYPE];
  return contentFor(typesOf(endpoint, "consumes") ?? declared ?? usual, () => ({ schema: only }));
}

function readableTypes({ shape }: Input, { endpoint }: OperationContext): readonly string[] {
  const readable = concreteTypes(endpoint.settings.converters.filter((it) => it.read));
  const consumes = typesOf(endpoint, "consumes");
  if (!consumes) return readable;
  const types = consumes.flatMap((type) => type.includes("*") ? readable.filter((it) => covers([type], it)) : [type]);
  return shape.type === "unknown" ? [...types, ...consumes.filter((type) => type.startsWith("text/"))] : types;
}

function documentOf(input: Input, context: OperationContext): Body {
  const { converters, advice } = context.endpoint.settings;
  const schema = describe(input.schema, "input", context.components, input.where);
  const required = isRequired(input) && !advice.some((it) => it.emptyBody);
  if (isOpaque(input.shape)) return { required, content: opaqueContentOf(schema, context) };

  const content = contentFor(readableTypes(input, context), (type) => {
    const isBoundAsForm = isForm(type) && !converterFor(converters, type, (it) => it.read);
    if (isBoundAsForm) return formBodyOf([input], context).content[type];
    const carried = carriedAs(type, schema, context);
    return carried && { schema: carried };
  });
  return { required, content };
}

/** What is known of a body that no schema describes. */
function unknownOf({ inputs, endpoint }: OperationContext): Body | undefined {
  const consumes = typesOf(endpoint, "consumes");
  if (inputs.some(({ kind }) => kind === "partStream")) {
    return { required: true, content: { [MULTIPART_TYPE]: { schema: objectOf([], BYTES) } } };
  }
  if (!consumes && !inputs.some(({ kind }) => /^(rawBody|bodyStream|customBody)$/.test(kind))) return;
  const content = contentFor(consumes ?? [BYTES_TYPE, ANY_TYPE], (type) => ({ schema: isJson(type) ? {} : BYTES }));
  // A route with `consumes` and no `body` is only chosen for a request that names one of its types.
  return { required: !!consumes, content };
}

/** The body that two arguments can both read. Where one takes any type, the other says what it holds. */
function both(a: Body, b: Body): Body {
  const find = ({ content }: Body, type: string): Media<Json> | undefined => content[type] ?? content[ANY_TYPE];
  const takesAnyType = (body: Body): boolean => ANY_TYPE in body.content;
  const content = contentFor(Object.keys({ ...a.content, ...b.content }), (type) => {
    const first = find(a, type);
    const second = find(b, type);
    if (!first || !second) return;
    if (takesAnyType(a) !== takesAnyType(b)) return takesAnyType(a) ? second : first;
    return { ...first, ...second, schema: allOf([first.schema!, second.schema!]) };
  });
  return { required: a.required || b.required, content };
}

export function bodyOf(context: OperationContext): Body | undefined {
  if (isGetOrHead(context)) return;
  const { inputs, endpoint } = context;
  const consumes = typesOf(endpoint, "consumes");
  const bodies = inputs.filter(({ kind }) => kind === "body").map((input) =>
    documentOf(asSent(input, context), context)
  );
  const fields = inputs.filter((it) => it.kind === "form" || it.kind === "part" || isFormParam(it, context));
  // An optional part is just absent from a body of another kind.
  const isFormOptional = bodies.length > 0 && !fields.some(isRequired) && !consumes?.some(isForm);
  if (fields.length && !isFormOptional) {
    const { required, content } = formBodyOf(fields, context);
    if (Object.keys(content).length || required) bodies.push({ required: required || !!consumes, content });
  }
  if (!bodies.length) return unknownOf(context);
  const body = bodies.reduce(both);
  if (Object.keys(body.content).length) return body;
  const remedy = "Read files with form() or part(), name their type in consumes, or set hidden on the route";
  misdeclared(endpoint.name, `OpenAPI cannot describe its body, as no type that it reads can carry it. ${remedy}`);
}
