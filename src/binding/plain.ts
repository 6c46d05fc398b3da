// Most input is a few plain values under their own names. This gives what the binder would for that, without
// building its tree. Anything else, every mistake included, is left to the binder.
import type { Field } from "../http/urlencoded.ts";
import type { Shape } from "../schema/shape.ts";
import { builtInScalar } from "./scalars.ts";

/** Gives `undefined` where nothing was sent, and `null` where it takes the binder. */
export type Plain = (fields: readonly Field[]) => unknown;

/** Each declared field is looked for among all that were sent. */
const MAX_FIELDS = 32;

export function compilePlain(shape: Shape, name: string): Plain | undefined {
  const many = shape.type === "list" && !shape.items.length;
  const item = many ? shape.rest : shape;
  if (!item || item.type === "lazy" || !/^(string|number|bigint|boolean|date|literal)$/.test(item.type)) return;
  const { parse } = builtInScalar(item);
  return (fields) => {
    let found: unknown;
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at]!;
      if (field.name === name) {
        const { value } = field;
        const parsed = typeof value === "string" && !field.fault && value.trim() ? parse(value) : undefined;
        if (parsed === undefined) return null;
        if (found === undefined) found = many ? [parsed] : parsed;
        else if (many) (found as unknown[]).push(parsed);
        else return null;
      } else if (many && field.name.length > name.length && field.name.startsWith(name)) return null;
    }
    return found;
  };
}

/** For an object that binds the whole source. */
export function compilePlainObject(shape: Shape): Plain | undefined {
  if (shape.type !== "object") return;
  const members = Array.from(shape.fields, ([key, field]) => ({ key, field, read: compilePlain(field, key) }));
  if (members.some(({ key, read }) => !read || key in {})) return;
  return (fields) => {
    let left = fields.length;
    if (!left || left > MAX_FIELDS) return null;
    const result: Record<string, unknown> = {};
    for (const { key, field, read } of members) {
      const value = read!(fields);
      if (value === null || (value === undefined && !field.optional)) return null;
      if (value === undefined) continue;
      result[key] = value;
      left -= Array.isArray(value) ? value.length : 1;
    }
    // What is left may be a marker, a fallback or a nested key.
    return left ? null : result;
  };
}
