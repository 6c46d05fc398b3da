import { toBase64 } from "./base64.ts";
import { dateToJson, isStandardDate } from "./date_json.ts";

interface Serializable {
  toJSON(): unknown;
}

function isPrimitive(value: unknown): boolean {
  return typeof value !== "object" && typeof value !== "bigint" && typeof value !== "function";
}

function hasToJson(value: unknown): value is Serializable {
  return typeof value === "object" && typeof (value as Partial<Serializable> | null)?.toJSON === "function";
}

/**
 * A value as JSON would see it, so that every format writes the same data: each Date, bigint, Map and Set is in its
 * JSON form, and a function is left out. Bytes stay bytes for a binary format, and have a `toJSON` that gives Base64.
 * What holds none of these is not copied.
 */
export function toWire(value: unknown): unknown {
  if (!hasToJson(value) || ArrayBuffer.isView(value)) return wireContent(value);
  return isStandardDate(value) ? dateToJson(value) : wireContent(value.toJSON());
}

/** One value of {@linkcode toWire}'s result for a text format, which writes bytes as JSON does. */
export function textual(value: unknown): unknown {
  return ArrayBuffer.isView(value) && hasToJson(value) ? value.toJSON() : value;
}

function wireContent(value: unknown): unknown {
  if (typeof value === "bigint") return value.toString();
  if (typeof value === "function") return;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return wireList(value);
  if (value.constructor === Object) return wireFields(value);
  if (value instanceof Set) return Array.from(value, toWire);
  if (value instanceof Map) return Object.fromEntries(Array.from(value, toWire) as [string, unknown][]);
  if (value instanceof String) return `${value}`;
  if (value instanceof ArrayBuffer) return wireView(new Uint8Array(value));
  return ArrayBuffer.isView(value) ? wireView(value) : wireFields(value);
}

function wireView(view: ArrayBufferView): ArrayBufferView {
  const isBytes = view instanceof Uint8Array || view instanceof Uint8ClampedArray || view instanceof DataView;
  // Node's Buffer has a JSON form of its own, which clients already read.
  if (!isBytes || hasToJson(view)) return view;
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return Object.defineProperty(bytes, "toJSON", { value: () => toBase64(bytes) });
}

function wireList(original: unknown[]): unknown[] {
  let list = original;
  for (let index = 0; index < original.length; index++) {
    const item = original[index];
    if (isPrimitive(item)) continue;
    const wired = toWire(item);
    if (wired === item) continue;
    if (list === original) list = [...original];
    list[index] = wired;
  }
  return list;
}

function wireFields(original: object): object {
  let object = original as Record<string, unknown>;
  for (const key in original) {
    const field = object[key];
    if (isPrimitive(field) || !Object.hasOwn(original, key)) continue;
    const wired = toWire(field);
    if (wired === field) continue;
    if (object === original) object = { ...original };
    object[key] = wired;
  }
  return object;
}
