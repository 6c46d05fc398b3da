// Values as the binder reads them back: as text, as JSON, or as fields in its key grammar.
import { toBase64 } from "../common/base64.ts";

/** A name and its content. */
export type Field = [name: string, content: string | Blob];

const PLAIN_KEY = /^[\w-]+$/;

/** Text that no `split` would cut or trim, and that cannot pass for a blank or for JSON. */
const PLAIN_ITEM = /^[^\s,;|[{]+$/;

/** Half a character, as `slice` can leave it. UTF-8 has no bytes for it. */
const LONE_SURROGATE = /\p{Cs}/u;

export function refuse(name: string, value: unknown): never {
  throw new TypeError(
    `Cannot send "${name}": its place in the request cannot hold ${typeof value === "string" ? `"${value}"` : value}`,
  );
}

export function isBinary(value: unknown): value is Blob | ArrayBuffer | Uint8Array<ArrayBuffer> {
  return value instanceof Blob || value instanceof ArrayBuffer || value instanceof Uint8Array;
}

export function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** Whether a value holds others. */
export function isNested(value: unknown): value is object {
  return Object(value) === value && !(value instanceof Date) && !isBinary(value);
}

export function toText(value: unknown, name: string): string {
  const isNumeric = typeof value === "number" || value instanceof Date;
  if (isNumeric && !isFinite(+value)) refuse(name, value);
  if (value instanceof Date) return value.toISOString();
  if (value == null || typeof value === "object") refuse(name, value);
  const text = Object.is(value, -0) ? "-0" : `${value}`;
  return LONE_SURROGATE.test(text) ? refuse(name, text) : text;
}

/** The items of a list, or else the one value, as text. */
export function toTexts(value: unknown, name: string): string[] {
  return (isList(value) ? [...value] : [value]).map((item) => toText(item, name));
}

/** The members of a list, a map or an object. A field that is `undefined` counts as absent. */
export function entriesOf(value: object = {}): [string, unknown][] {
  if (isList(value)) return Object.entries([...value]);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return entries.filter(([, member]) => member !== undefined).map(([key, member]) => [toText(key, "key"), member]);
}

/** Whether a value, or anything within it, passes a test. */
export function holds(value: unknown, test: (value: unknown) => boolean): boolean {
  return test(value) || (isNested(value) && entriesOf(value).some(([, member]) => holds(member, test)));
}

export function toJson(root: unknown): string {
  return JSON.stringify(root, function (this: Record<string, unknown>, key, value) {
    // This is the value before its `toJSON`.
    const own = this[key];
    if (own instanceof Blob) refuse(key, own);
    if (isBinary(own)) return toBase64(new Uint8Array(own as ArrayBuffer));
    if (own instanceof Map) return Object.fromEntries(entriesOf(own));
    if (own instanceof Set) return [...own];
    if (own instanceof Date || typeof own === "bigint") return toText(own, key);
    // JSON would write null for it.
    if (typeof own === "number" && !isFinite(own)) refuse(key, own);
    return value;
  });
}

/** Keys cannot say that an object holds null, and not every name can be a key. */
function needsJson(value: object, keys: string[]): boolean {
  if (isList(value) || holds(value, (it) => it instanceof Blob)) return false;
  return holds(value, (it) => it === null) || keys.some((key) => !PLAIN_KEY.test(key));
}

function canRepeat(item: unknown, name: string): boolean {
  return isBinary(item) || (!isNested(item) && PLAIN_ITEM.test(toText(item, name)));
}

/** The fields that carry one value. `top` is the part of the name that the caller chose. */
export function toFields(name: string, value: unknown, top = name): Field[] {
  if (isBinary(value)) return [[name, value instanceof Blob ? value : new Blob([value])]];
  if (!isNested(value)) return [[name, toText(value, name)]];
  const entries = entriesOf(value);
  const isOddName = name === top && !PLAIN_KEY.test(name);
  const keys = entries.map(([key]) => key);
  if (!keys.length || needsJson(value, isOddName ? [name] : keys)) return [[name, toJson(value)]];

  const repeats = isList(value) && entries.every(([, item]) => canRepeat(item, name));
  return entries.flatMap(([key, member]) => {
    // A quoted index tells the binder where a name ends, even in a record that takes its keys as they are.
    const quoted = isList(value) && (isOddName || !isNested(member));
    const step = quoted ? `['${key}']` : `[${key}]`;
    return toFields(repeats ? name : name + step, member, top);
  });
}

export function fieldsOf(values: object | undefined): Field[] {
  return entriesOf(values).flatMap(([name, value]) => toFields(name, value));
}

export function urlencode(fields: Field[]): string {
  return fields.map((field) => field.map((it) => encodeURIComponent(toText(it, field[0]))).join("=")).join("&");
}
