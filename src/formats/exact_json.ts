// JSON in which an object with one key, such as {"$Date": "…"}, stands for a value that JSON lacks.
import { fromBase64, toBase64 } from "../common/base64.ts";
import type { Converter } from "./converter.ts";

const VALUE_TYPE = "application/vnd.handspring.exact+json";
const STREAM_TYPE = "application/vnd.handspring.exact+ndjson";

/** Around every value. A server without the converter gives its plain JSON any `+json` label that is asked for. */
const ENVELOPE = "$exact";

/** What {@linkcode exactJson} gives: a converter for the server, and a `format` for the client. */
export interface ExactJson extends Converter {
  /** Reads a value, or one line of a stream. */
  readonly parse: (text: string) => unknown;
}

type Fields = Record<string, unknown>;

function mapFields(object: object, rename: (key: string) => string, change: (value: unknown) => unknown): Fields {
  const kept = Object.entries(object).filter(([, value]) => value !== undefined && typeof value !== "function");
  return Object.fromEntries(kept.map(([key, value]) => [rename(key), change(value)]));
}

function viewClasses(): (new (buffer: ArrayBuffer) => ArrayBufferView)[] {
  const integers = [Uint8Array, Uint8ClampedArray, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array];
  return [...integers, BigUint64Array, BigInt64Array, Float32Array, Float64Array, DataView];
}

function encodeView(view: ArrayBufferView): unknown {
  const { name } = viewClasses().find((it) => view instanceof it) ?? Uint8Array;
  return { $bytes: [name, toBase64(new Uint8Array(view.buffer, view.byteOffset, view.byteLength))] };
}

function decodeView([name, base64]: [string, string]): ArrayBufferView {
  const View = viewClasses().find((it) => it.name === name)!;
  return new View(fromBase64(base64)!.buffer);
}

function encodeObject(value: object): unknown {
  if (Array.isArray(value)) return Array.from(value, encode);
  if (value instanceof Date) return { $Date: value.toJSON() };
  if (value instanceof Map) return { $Map: Array.from(value, encode) };
  if (value instanceof Set) return { $Set: Array.from(value, encode) };
  if (value instanceof ArrayBuffer) return { $ArrayBuffer: toBase64(new Uint8Array(value)) };
  if (ArrayBuffer.isView(value)) return encodeView(value);
  if (value instanceof String) return `${value}`;
  // A field's own `$` is doubled, so that no data can pass for a tag.
  return mapFields(value, (key) => key.replace(/^\$/, "$$$$"), encode);
}

/** As in JSON, what `toJSON` gives is not asked again. */
function writtenForm(value: unknown): unknown {
  if (value instanceof Date) return value;
  const { toJSON } = Object(value) as { toJSON?: unknown };
  return typeof toJSON === "function" && typeof value === "object" ? toJSON.call(value) : value;
}

function encode(given: unknown): unknown {
  const value = writtenForm(given);
  if (typeof value === "bigint") return { $bigint: `${value}` };
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $number: `${value}` };
  if (value === undefined || typeof value === "function") return { $undefined: null };
  return typeof value === "object" && value !== null ? encodeObject(value) : value;
}

function decode(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(decode);
  const [tag, content] = Object.entries(value)[0] ?? [];
  switch (tag) {
    case "$Date":
      return new Date(content ?? NaN);
    case "$Map":
      return new Map(content.map(decode));
    case "$Set":
      return new Set(content.map(decode));
    case "$ArrayBuffer":
      return fromBase64(content)!.buffer;
    case "$bytes":
      return decodeView(content);
    case "$bigint":
      return BigInt(content);
    case "$number":
      return Number(content);
    case "$undefined":
      return undefined;
    default:
      return mapFields(value, (key) => key.replace(/^\$/, ""), decode);
  }
}

function write(value: unknown): string {
  return JSON.stringify({ [ENVELOPE]: encode(value) });
}

function parse(text: string): unknown {
  const content = JSON.parse(text)?.[ENVELOPE];
  if (content === undefined) {
    throw new TypeError("The server answered in plain JSON. Add exactJson() to its converters");
  }
  return decode(content);
}

/**
 * Keeps each Date, bigint, Map, Set and bytes of a result, between a server that has it in `converters` and a client
 * that has it as its `format`. Everyone else gets plain JSON from the same routes.
 *
 * @example
 * ```ts
 * import { createApp, get } from "handspring";
 * import { createClient, exactJson, unwrap } from "handspring/client";
 *
 * const routes = [get("/now", () => ({ now: new Date() }))];
 * const app = createApp({ routes, converters: [exactJson()] });
 *
 * const api = createClient<typeof routes>({ fetch: app.fetch, format: exactJson() });
 * const { now } = await unwrap(api["/now"].get());
 * now.getFullYear();
 * ```
 */
export function exactJson(): ExactJson {
  return {
    types: [VALUE_TYPE, STREAM_TYPE],
    exact: true,
    write,
    sequence: () => ({ type: STREAM_TYPE, item: (value) => `${write(value)}\n` }),
    parse,
  };
}
