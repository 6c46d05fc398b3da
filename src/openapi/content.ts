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

/** What goes out for a schema, once any advice has had it. `undefined` where that is not known. */
function advised(schema: Schema | undefined, { endpoint }: Scene): Schema | undefined {
  if (!schema || !endpoint.settings.advice.some((it) => it.beforeWrite)) return schema;
  return nearest(endpoint, "envelope")?.(schema);
}

/** With `aside` it may also be an error handler's result or an early answer, to which `produces` does not apply. */
export function contentOf(doc: ResponseDoc, where: string, scene: Scene, aside?: boolean): Content<Json> {
  const { endpoint, components } = scene;
  const { converters } = endpoint.settings;
  const declared = doc.schema && members(resultShape(doc.schema));
  const passes = doc.stream || declared?.every(({ type }) => type === "file");
  const schema = passes ? doc.schema : advised(doc.schema, scene);
  const json = schema ? describe(schema, "output", components, where) : {};
  const shapes = schema ? members(resultShape(schema)) : declared;
  const forms = doc.stream ? ["stream" as const] : shapes?.flatMap(formsOf) ?? [undefined];
  const produces = doc.type ? [doc.type].flat() : typesOf(endpoint, "produces");

  const offered = (form: Form | undefined): readonly string[] => {
    if (!form) return (json.contentMediaType as string | undefined)?.split(", ") ?? ["*/*"];
    // A converter with `supports` takes only values of its own kind, which no schema tells.
    const offers = offersFor(form, converters, undefined).filter((it) => !writerFor(converters, it, form)?.supports);
    return form === "stream" && !schema ? [...offers, "*/*"] : offers;
  };
  const content = new Map<string, Media<Json>>();
  for (const form of forms.length ? forms : ["object" as const]) {
    const types = !produces ? offered(form) : aside && !doc.type ? [...offered(form), ...produces] : produces;
    for (const type of types.map(essence).filter((it) => !content.has(it))) {
      const open = type === "*/*" && !isBinary(json);
      content.set(type, open ? {} : mediaOf(type, json, form, scene));
    }
  }
  return Object.fromEntries(content);
}
