// The built-in ways to read text as a number, a boolean, a date and the like.
import type { Bytes } from "../http/body.ts";
import { type Literal, type ResolvedShape, resolveShape, type Shape } from "../schema/shape.ts";
import { toDate } from "./dates.ts";

export interface Scalar {
  readonly expected: string;
  /** Gives `undefined` for text that is not of the type. */
  readonly parse: (text: string, language?: { readonly locale: string }) => unknown;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const WHOLE = /^([+-]?\d+)(\.0*)?$/;
/** Making a bigint takes more than linear time, so its digits are limited. */
const BIGINT = /^[+-]?\d{1,1000}$/;

function toNumber(text: string): number | undefined {
  // A small whole number that is written as JavaScript would write it needs no grammar.
  const small = +text | 0;
  if (`${small}` === text) return small;
  const decimal = text.trim();
  if (!DECIMAL.test(decimal)) return;
  const number = Number(decimal);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  if (!Number.isFinite(number)) return;
  // An integer is refused where a double cannot hold it exactly.
  const digits = WHOLE.exec(decimal)?.[1];
  return !digits || BigInt(digits) === BigInt(number) ? number : undefined;
}

function toBigint(text: string): bigint | undefined {
  const digits = text.trim();
  return BIGINT.test(digits) ? BigInt(digits) : undefined;
}

function toBoolean(text: string): boolean | undefined {
  const word = text.trim();
  if (/^(true|on|yes|1)$/i.test(word)) return true;
  if (/^(false|off|no|0)$/i.test(word)) return false;
}

function asIs(text: string): string {
  return text;
}

export const SCALARS = {
  string: { expected: "text", parse: asIs },
  number: { expected: "a number", parse: toNumber },
  bigint: { expected: "a whole number", parse: toBigint },
  boolean: { expected: "true or false", parse: toBoolean },
  date: { expected: "a date such as 2024-02-29 or 2024-02-29T10:15:30Z", parse: toDate },
} satisfies Record<string, Scalar>;

function spelling(values: readonly Literal[]): Scalar {
  const spells = (text: string, value: Literal): boolean =>
    (typeof value === "string" ? text.trim() : SCALARS[typeof value as "number"].parse(text)) === value;
  const listed = values.map((value) => typeof value === "string" ? `"${value}"` : value).join(", ");
  return {
    expected: values.length > 1 ? `one of ${listed}` : listed || "nothing",
    parse: (text) => values.includes(text) ? text : values.find((value) => spells(text, value)),
  };
}

export function builtInScalar(shape: ResolvedShape): Scalar {
  if (shape.type === "literal") return spelling(shape.values);
  if (shape.type === "file" || shape.type === "bytes") return { expected: "a file", parse: () => undefined };
  return SCALARS[shape.type as "string"] ?? SCALARS.string;
}

export function asBytes(shape: Shape, bytes: Bytes): unknown {
  // A part's bytes are a view of the whole body, which their `buffer` would expose.
  const own = bytes.length < bytes.buffer.byteLength ? bytes.slice() : bytes;
  const declared = resolveShape(shape);
  if (declared.type !== "bytes") return own;
  if (declared.buffer) return own.buffer;
  return declared.subclass?.from(own) ?? own;
}
