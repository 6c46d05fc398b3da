// A result's schema, for each media type that it can go out as.
import type { ResponseDoc } from "../app/config.ts";
import { typesOf } from "../app/endpoints.ts";
import { EVENTS_TYPE } from "../formats/events.ts";
import { essence, isJson } from "../http/media_type.ts";
import { type Form, formOf, offersFor, writerFor } from "../results/offers.ts";
import { resultShape } from "../results/returns.ts";
import { describe } from "../schema/description/describe.ts";
import { anyOf, arrayOf, BYTES, type Json, jsonTextOf, objectOf, TEXT } from "../schema/description/json.ts";
import { isList, isObject, members, type ResolvedShape, type Schema } from "../schema/shape.ts";
import { nearest, type OperationContext } from "./context.ts";
import { fieldsOf, isBinary, optionsOf } from "./json_schema/fields.ts";
import { asJson, asXml } from "./json_schema/media.ts";
import type { Content, Media } from "./types.ts";
import { xmlRootOf } from "./xml_root.ts";

export const ANYTHING: Content<Json> = { "*/*": {} };

export function isSequential(type: string): boolean {
  return /^application\/(x-)?ndjson$/.test(type) || type === EVENTS_TYPE;
}

/** `undefined` where the shape leaves it open, or a Blob brings its own type. */
function formsOf(shape: ResolvedShape): (Form | undefined)[] {
  if (shape.type === "literal") return shape.values.map(formOf);
  if (shape.type === "unknown" || shape.type === "file") return [undefined];
  if (shape.type === "string" || shape.type === "bytes") return [shape.type === "string" ? "text" : "bytes"];
  return [isList(shape) ? "list" : /^(number|bigint|boolean)$/.test(shape.type) ? "scalar" : "object"];
}

function itemOf(json: Json, { components }: OperationContext): Json {
  const items = optionsOf(json, components).map((option) => !option.prefixItems && option.items);
  return items.every(isObject) ? anyOf(items) : json;
}

/** A string is an event's data as it is. Anything else goes as JSON. */
function eventOf(item: Json, { components }: OperationContext): Json {
  const options = optionsOf(item, components);
  const isText = options.some(({ type }) => type === "string" || !type);
  const data = isText ? TEXT : jsonTextOf(item);
  const fields = { data, event: TEXT, id: TEXT, retry: { type: "integer", minimum: 0 } };
  return objectOf(Object.entries(fields).map(([name, schema]) => ({ name, schema, required: false })));
}

/** Of a union's members, bytes and files go out as they are, and the others through a converter. */
function membersFor(form: Form | undefined, json: Json, { components }: OperationContext): Json {
  const options = optionsOf(json, components);
  const values = options.filter((option) => !isBinary(option));
  const isValue = form !== undefined && form !== "bytes" && form !== "stream";
  const isMixed = values.length > 0 && values.length < options.length;
  return isValue && isMixed ? anyOf(values) : json;
}

function mediaOf(type: string, result: Json, form: Form | undefined, context: OperationContext): Media<Json> {
  const { components, endpoint: { settings: { converters } } } = context;
  const json = membersFor(form, result, context);
  if (optionsOf(json, components).some(isBinary)) return { schema: BYTES };
  const converter = writerFor(converters, type, form ?? "object");
  const asItems = form === "stream" || (converter && !converter.write);
  if (converter && isJson(type)) return { schema: asJson(asItems ? arrayOf(itemOf(json, context)) : json, components) };
  if (converter && isSequential(type)) {
    const item = asJson(itemOf(json, context), components);
    // Generated clients take `schema` for the type of what they yield: one line, or one event's data.
    return { schema: item, "x-oai-itemSchema": type === EVENTS_TYPE ? eventOf(item, context) : item };
  }
  const root = !asItems && xmlRootOf(converters, type);
  if (root) return { schema: asXml(asJson(json, components), root, components) };
  if (!converter && (form === "text" || form === "scalar")) return { schema: json };
  // A converter of values, such as YAML's, keeps their structure. Rows, pages and feeds do not.
  const writesAnyValue = converter && !asItems && !converter.supports;
  if (writesAnyValue && !/html|xml|csv|plain/.test(type)) return { schema: json };
  const columns = converter && asItems
    ? fieldsOf(itemOf(json, context), components).fields.map(({ name }) => name)
    : [];
  const description = columns.length ? `Each item has ${columns.join(", ")}` : undefined;
  return { schema: /^text\/|[/+]xml$/.test(type) ? { ...TEXT, description } : BYTES };
}

/** A result's schema, and the forms that its values can have. */
function read(schema: Schema | undefined, where: string, context: OperationContext): [Json, (Form | undefined)[]] {
  if (!schema) return [{}, [undefined]];
  const json = describe(schema, "output", context.components, where);
  const found = context.components.resolve(json);
  // A schema that only its metadata describes has no shape, but is a value like any other.
  const opaque = found.type && !isBinary(found) ? "object" : undefined;
  const forms = members(resultShape(schema)).flatMap(formsOf).map((form) => form ?? opaque);
  return [json, forms.length ? forms : ["object"]];
}

/** With `aside` it may also be an error handler's result or an early answer, to which `produces` does not apply. */
export function contentOf(doc: ResponseDoc, where: string, context: OperationContext, aside?: boolean): Content<Json> {
  const { endpoint, components } = context;
  const { converters, advice } = endpoint.settings;
  const { schema, stream } = doc;
  const [json, forms] = read(schema, where, context);
  const produces = doc.type ? [doc.type].flat() : typesOf(endpoint, "produces");

  function offered(form: Form | undefined): readonly string[] {
    if (!form) return (components.resolve(json).contentMediaType as string | undefined)?.split(", ") ?? ["*/*"];
    // A converter with `supports` takes only values of its own kind, which no schema tells.
    const offers = offersFor(form, converters, undefined).filter((it) => !writerFor(converters, it, form)?.supports);
    return stream && !schema ? [...offers, "*/*"] : offers;
  }

  function typesFor(form: Form | undefined): readonly string[] {
    if (!produces) return offered(form);
    return aside && !doc.type ? [...offered(form), ...produces] : produces;
  }

  function mediaFor(type: string, form: Form | undefined): Media<Json> | undefined {
    const isBlob = !form && isBinary(components.resolve(json));
    if (type === "*/*" && !isBlob) return {};
    const isAdvised = !stream && !isBlob && advice.some((it) => it.beforeWrite);
    if (!schema || !isAdvised) return mediaOf(type, json, form, context);
    const [advised, [changed]] = read(nearest(endpoint, "envelope")?.result?.(schema, type), where, context);
    // Text that advice makes an object of goes out in an object's types.
    const dropped = !produces && changed && !offered(changed).includes(type);
    return dropped ? undefined : mediaOf(type, advised, changed ?? form, context);
  }

  const content = new Map<string, Media<Json>>();
  for (const form of stream ? ["stream" as const] : forms) {
    for (const type of typesFor(form).map(essence)) {
      const media = content.get(type) ?? mediaFor(type, form);
      if (media) content.set(type, media);
    }
  }
  return Object.fromEntries(content);
}
