// The grammar of the keys in a query or a form: `a.b`, `a[b]`, `a['b']`, `a[0]` and `a[]`.
import { HttpError, quote } from "../http/errors.ts";
import { type Limits, pastLimit } from "../http/limits.ts";
import type { Field } from "../http/urlencoded.ts";

/** `_` marks a box that was shown, and `!` a fallback. */
export type Role = "_" | "!" | undefined;

/** The role that a key's first character would give it. */
export function roleOf(key: string): Role {
  const first = key[0];
  return first === "_" || first === "!" ? first : undefined;
}

/** What is left of a key after a segment that ends at `end`. */
export function restOf(key: string, end: number): string {
  return key.slice(key[end] === "." ? end + 1 : end);
}

function splitBracketed(key: string): [segment: string, rest: string] {
  const mark = key[1] === "'" || key[1] === '"' ? key[1] : "";
  const start = "[".length + mark.length;
  const closer = `${mark}]`;
  const end = key.indexOf(closer, start);
  if (end < 0) return [key, ""];
  return [key.slice(start, end), restOf(key, end + closer.length)];
}

/** Splits `a.b`, `a[b]`, `[a].b` or `['a'][b]` into its first segment and the rest. */
export function splitKey(key: string): [segment: string, rest: string] {
  if (key[0] === "[") return splitBracketed(key);
  // This runs for each segment of each key, and a loop is faster than a regular expression on text so short.
  for (let end = 0; end < key.length; end++) {
    if (key[end] === "." || key[end] === "[") return [key.slice(0, end), restOf(key, end)];
  }
  return [key, ""];
}

/** Whether a key goes on below a name, as `a.b` and `a[0]` do below `a`. */
export function isNestedKey(key: string, name: string): boolean {
  if (key.length <= name.length) return false;
  const next = key[name.length];
  return (next === "." || next === "[") && key.startsWith(name);
}

export function toIndex(text: string, limits: Limits): number {
  if (!/^\d+$/.test(text)) throw new HttpError(400, `${quote(text)} is not a list index: use 0, 1, 2 and so on`);
  const index = Number(text);
  if (index > limits.index) throw pastLimit(400, `The index ${quote(text)}`, "index", limits);
  return index;
}

/** Refuses a key that nests too deeply, whether or not the schema would follow it that far. */
export function checkKeyDepth(fields: readonly Field[], limits: Limits, levelsAbove = 0): void {
  const allowed = limits.depth - levelsAbove;
  for (const { name } of fields) {
    // A segment takes at least one character.
    if (name.length < allowed) continue;
    let rest = name;
    for (let depth = 1; rest; depth++) {
      if (depth > allowed) throw pastLimit(400, "The nesting of a key", "depth", limits);
      rest = splitKey(rest)[1];
    }
  }
}

/** Schema libraries drop these from a record, lest they reach a prototype. */
export function isUnsafeKey(key: string): boolean {
  return key === "__proto__" || key === "constructor" || key === "prototype";
}
