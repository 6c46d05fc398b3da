// A result's schema, for each media type that it can go out as.
import type { ResponseDoc } from "../app/config.ts";
import { typesOf } from "../app/endpoints.ts";
import { EVENTS_TYPE } from "../formats/events.ts";
import { essence } from "../http/media_type.ts";
import { type Form, formOf, offersFor, writerFor } from "../results/offers.ts";
import { resultShape } from "../results/returns.ts";
import { isList, isObject, members, type Schema, type Solid } from "../schema/shape.ts";
import { isJson, xmlRootOf } from "./formats.ts";
import { nearest, type Scene } from "./scene.ts";
import { describe } from "./schema/describe.ts";
import { fieldsOf, isBinary, optionsOf } from "./schema/fields.ts";
import { anyOf, arrayOf, BYTES, type Json, objectOf, TEXT } from "./schema/json.ts";
import { asJson, asXml } from "./schema/media.ts";
import type { Content, Media } from "./types.ts";

export const ANYTHING: Content<Json> = { "*/*": {} };

export function isSequential(type: string): boolean {
  return /^application\/(x-)?ndjson$/.test(type) || type === EVENTS_TYPE;
}

/** `undefined` where the shape leaves it open, or a Blob brings its own type. */
function formsOf(shape: Solid): (Form | undefined)[] {
  if (shape.type === "literal") return shape.values.map(formOf);
  if (shape.type === "unknown" || shape.type === "file") return [undefined];
  if (shape.type === "string" || shape.type === "bytes") return [shape.type === "string" ? "text" : "bytes"];
  return [isList(shape) ? "list" : /^(number|bigint|boolean)$/.test(shape.type) ? "scalar" : "object"];
}

function itemOf(json: Json, { components }: Scene): Json {
  const items = optionsOf(json, components).map((option) => !option.prefixItems && option.items);
  return items.every(isObject) ? anyOf(items) : json;
}

/** A string is an event's data as it is. Anything else goes as JSON. */
function eventOf(item: Json, { components }: Scene): Json {
  const options = optionsOf(item, components);
  const isText = options.some(({ type }) => type === "string" || !type);
  const data = isText ? TEXT : { ...TEXT, contentMediaType: "application/json", contentSchema: item };
  const fields = { data, event: TEXT, id: TEXT, retry: { type: "integer", minimum: 0 } };
  return objectOf(Object.entries(fields).map(([name, schema]) => ({ name, schema, required: false })));
}

function mediaOf(type: string, json: Json, form: Form | undefined, scene: Scene): Media<Json> {
  const { components, endpoint: { settings: { converters } } } = scene;
  const options = optionsOf(json, components);
  if (options.some(isBinary)) return { schema: BYTES };
  const converter = writerFor(converters, type, form ?? "object");
  const asItems = form === "stream" || (converter && !converter.write);
  if (converter && isJson(type)) return { schema: asJson(asItems ? arrayOf(itemOf(json, scene)) : json, components) };
  if (converter && isSequential(type)) {
    const item = asJson(itemOf(json, scene), components);
    const entry = type === EVENTS_TYPE ? eventOf(item, scene) : item;
    return { schema: arrayOf(entry), "x-oai-itemSchema": entry };
  }
  const root = !asItems && xmlRootOf(converters, type);
  if (root) return { schema: asXml(json, root, components) };
  if (!converter && (form === "text" || form === "scalar")) return { schema: json };
  // A converter of values, such as YAML's, keeps their structure. Rows, pages and feeds do not.
  if (converter && !asItems && !converter.supports && !/html|xml|csv|plain/.test(type)) return { schema: json };
  const columns = converter && asItems ? fieldsOf(itemOf(json, scene), components).fields.map(({ name }) => name) : [];
  const description = columns.length ? `Each item has ${columns.join(", ")}` : undefined;
  return { schema: /^text\/|[/+]xml$/.test(type) ? { ...TEXT, description } : BYTES };
}

/** A result's schema, and the forms that its values can have. */
function read(schema: Schema | undefined, where: string, scene: Scene): [Json, (Form | undefined)[]] {
  if (!schema) return [{}, [undefined]];
  const json = describe(schema, "output", scene.components, where);
  const found = scene.components.resolve(json);
  // A schema that only its metadata describes has no shape, but is a value like any other.
  const opaque = found.type && !isBinary(found) ? "object" : undefined;
  const forms = members(resultShape(schema)).flatMap(formsOf).map((form) => form ?? opaque);
  return [json, forms.length ? forms : ["object"]];
}

/** With `aside` it may also be an error handler's result or an early answer, to which `produces` does not apply. */
export function contentOf(doc: ResponseDoc, where: string, scene: Scene, aside?: boolean): Content<Json> {
  const { endpoint, components } = scene;
  const { converters, advice } = endpoint.settings;
  const { schema, stream } = doc;
  const [json, forms] = read(schema, where, scene);
  const produces = doc.type ? [doc.type].flat() : typesOf(endpoint, "produces");

  function offered(form: Form | undefined): readonly string[] {
    if (!form) return (components.resolve(json).contentMediaType as string | undefined)?.split(", ") ?? ["*/*"];
    // A converter with `supports` takes only values of its own kind, which no schema tells.
    const offers = offersFor(form, converters, undefined).filter((it) => !writerFor(converters, it, form)?.supports);
    return stream && !schema ? [...offers, "*/*"] : offers;
  }

  function mediaFor(type: string, form: Form | undefined): Media<Json> | undefined {
    const isBlob = !form && isBinary(components.resolve(json));
    if (type === "*/*" && !isBlob) return {};
    if (!schema || stream || isBlob || !advice.some((it) => it.beforeWrite)) return mediaOf(type, json, form, scene);
    const [advised, [changed]] = read(nearest(endpoint, "envelope")?.result?.(schema, type), where, scene);
    // Text that advice makes an object of goes out in an object's types.
    const dropped = !produces && changed && !offered(changed).includes(type);
    return dropped ? undefined : mediaOf(type, advised, changed ?? form, scene);
  }

  const content = new Map<string, Media<Json>>();
  for (const form of stream ? ["stream" as const] : forms) {
    const types = !produces ? offered(form) : aside && !doc.type ? [...offered(form), ...produces] : produces;
    for (const type of types.map(essence)) {
      const media = content.get(type) ?? mediaFor(type, form);
      if (media) content.set(type, media);
    }
  }
  return Object.fromEntries(content);
}
