// A request's body: the types that every argument which reads it can take.
import { typesOf } from "../app/endpoints.ts";
import { isOpaque } from "../args/document.ts";
import { concreteTypes, converterFor } from "../formats/converter.ts";
import { misdeclared } from "../http/errors.ts";
import { BYTES_TYPE, covers, isForm, MULTIPART_TYPE, TEXT_TYPE } from "../http/media_type.ts";
import { shapeOf } from "../schema/read.ts";
import { isJson, xmlRootOf } from "./formats.ts";
import { formBodyOf } from "./forms.ts";
import { type Input, isRequired } from "./inputs.ts";
import { isRead, nearest, type Scene } from "./scene.ts";
import { describe } from "./schema/describe.ts";
import { isBinary, optionsOf, withoutBinary } from "./schema/fields.ts";
import { allOf, BYTES, type Json, objectOf } from "./schema/json.ts";
import { asText, asXml } from "./schema/media.ts";
import type { Content, Media, RequestBody } from "./types.ts";
import { isFormParam } from "./values.ts";

type Body = RequestBody<Json>;

const ANY_TYPE = "*/*";

function each(types: readonly string[], mediaOf: (type: string) => Media<Json> | undefined): Content<Json> {
  return Object.fromEntries(types.map((type) => [type, mediaOf(type)!] as const).filter(([, media]) => media));
}

/** Advice stands between what a client sends and what the argument's schema sees. */
function asSent(input: Input, { endpoint, rules }: Scene): Input {
  if (!endpoint.settings.advice.some((it) => it.beforeRead ?? it.afterRead)) return input;
  const schema = nearest(endpoint, "envelope")?.body?.(input.schema);
  if (schema) return { ...input, schema, shape: shapeOf(schema), spared: !isRequired(input) };
  rules.push("The body's schema applies once the server's advice has read it, which may ask for another form");
  return input;
}

function documentOf(input: Input, scene: Scene): Body {
  const { endpoint, components } = scene;
  const { converters, conversions, advice } = endpoint.settings;
  const consumes = typesOf(endpoint, "consumes");
  const schema = describe(input.schema, "input", components, input.where);
  const required = isRequired(input) && !advice.some((it) => it.emptyBody);
  if (isOpaque(input.shape)) {
    const only = optionsOf(schema, components)[0]!;
    const own = (only.contentMediaType as string)?.split(", ") ?? [isBinary(only) ? BYTES_TYPE : TEXT_TYPE, ANY_TYPE];
    return { required, content: each(consumes ?? own, () => ({ schema: only })) };
  }

  const readable = concreteTypes(converters.filter((it) => it.read));
  const types = consumes?.flatMap((type) => type.includes("*") ? readable.filter((it) => covers([type], it)) : [type]);
  if (input.shape.type === "unknown") types?.push(...consumes!.filter((type) => type.startsWith("text/")));
  const content = each(types ?? readable, (type) => {
    if (isForm(type) && !converterFor(converters, type, (it) => it.read)) {
      return formBodyOf([input], scene).content[type];
    }
    const root = xmlRootOf(converters, type);
    // A converter of the user's may have a way to carry bytes.
    const carried = root || isJson(type) ? withoutBinary(schema, components) : schema;
    if (!carried || !root) return carried && { schema: carried };
    return { schema: asXml(asText(carried, { conversions, name: "", form: false }, components), root, components) };
  });
  return { required, content };
}

/** What is known of a body that no schema describes. */
function unknownOf({ inputs, endpoint }: Scene): Body | undefined {
  const consumes = typesOf(endpoint, "consumes");
  if (inputs.some(({ kind }) => kind === "partStream")) {
    return { required: true, content: { [MULTIPART_TYPE]: { schema: objectOf([], BYTES) } } };
  }
  if (!consumes && !inputs.some(({ kind }) => /^(rawBody|bodyStream|customBody)$/.test(kind))) return;
  const content = each(consumes ?? [BYTES_TYPE, ANY_TYPE], (type) => ({ schema: isJson(type) ? {} : BYTES }));
  // A route with `consumes` and no `body` is only chosen for a request that names one of its types.
  return { required: !!consumes, content };
}

function both(a: Body, b: Body): Body {
  const find = ({ content }: Body, type: string): Media<Json> | undefined => content[type] ?? content[ANY_TYPE];
  const isWhole = (body: Body): boolean => ANY_TYPE in body.content;
  const content = each([...new Set([...Object.keys(a.content), ...Object.keys(b.content)])], (type) => {
    const [first, second] = [find(a, type), find(b, type)];
    if (!first || !second) return;
    if (isWhole(a) !== isWhole(b)) return isWhole(a) ? second : first;
    return { ...first, ...second, schema: allOf([first.schema!, second.schema!]) };
  });
  return { required: a.required || b.required, content };
}

export function bodyOf(scene: Scene): Body | undefined {
  if (isRead(scene)) return;
  const { inputs, endpoint } = scene;
  const consumes = typesOf(endpoint, "consumes");
  const bodies = inputs.filter(({ kind }) => kind === "body").map((input) => documentOf(asSent(input, scene), scene));
  const fields = inputs.filter((it) => it.kind === "form" || it.kind === "part" || isFormParam(it, scene));
  // An optional part is just absent from a body of another kind.
  if (fields.length && !(bodies.length && !fields.some(isRequired) && !consumes?.some(isForm))) {
    const { required, content } = formBodyOf(fields, scene);
    const types = Object.keys(content).filter((type) => !consumes || covers(consumes, type));
    if (types.length || required) {
      bodies.push({
        required: required || !!consumes,
        content: each(types, (it) => content[it]),
      });
    }
  }
  if (!bodies.length) return unknownOf(scene);
  const body = bodies.reduce(both);
  if (Object.keys(body.content).length) return body;
  const remedy = "Read files with form() or part(), name their type in consumes, or set hidden on the route";
  misdeclared(endpoint.name, `OpenAPI cannot describe its body, as no type that it reads can carry it. ${remedy}`);
}
