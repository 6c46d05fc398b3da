import type { Bytes } from "../http/body.ts";
import { type Literal, type Shape, type Solid, solid } from "../schema/shape.ts";

/** Reads text in a way of your own, for every value of a type or for one field. */
export interface Conversion {
  /** The declared type that it reads. */
  readonly type?: "string" | "number" | "bigint" | "boolean" | "date";
  /** The argument or field that it reads: `born`, or with its parents `player.born`. It outranks a `type`. */
  readonly field?: string;
  /** What to tell the client, after "Expected": `a date as DD/MM/YYYY`. */
  readonly expected?: string;
  /** Refuses the text by returning `undefined` or by throwing. */
  readonly parse: (text: string) => unknown;
}

export interface Scalar {
  readonly expected: string;
  /** Gives `undefined` for text that is not of the type. */
  readonly parse: (text: string) => unknown;
}

function toNumber(text: string): number | undefined {
  // A small whole number that is written as JavaScript would write it needs no grammar.
  const small = +text | 0;
  if (`${small}` === text) return small;
  text = text.trim();
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return;
  const number = Number(text);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  if (!Number.isFinite(number)) return;
  const digits = /^([+-]?\d+)(\.0*)?$/.exec(text)?.[1];
  return !digits || BigInt(digits) === BigInt(number) ? number : undefined;
}

function toBigint(text: string): bigint | undefined {
  return /^[+-]?\d{1,1000}$/.test(text = text.trim()) ? BigInt(text) : undefined;
}

function toBoolean(text: string): boolean | undefined {
  if (/^(true|on|yes|1)$/i.test(text = text.trim())) return true;
  if (/^(false|off|no|0)$/i.test(text)) return false;
}

// An unescaped `+` in a query arrives as a space, so a space before the offset is one.
const DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(?:\.(\d+))?)?(?:Z|([-+ ])([01]\d|2[0-3]):?([0-5]\d))?)?$/i;

function toDate(text: string): Date | undefined {
  const match = DATE.exec(text.trim());
  if (!match) return;
  const [, day, hours = 0, minutes = 0, seconds = 0, fraction = "", sign, offsetHours = 0, offsetMinutes = 0] = match;
  const date = new Date(day!);
  // `Date` rolls 30 February over into March.
  if (date.getUTCDate() !== +day!.slice(8)) return;
  const offset = (+offsetHours * 60 + +offsetMinutes) * (sign === "-" ? -1 : 1);
  date.setUTCHours(+hours, +minutes - offset, +seconds, +fraction.slice(0, 3).padEnd(3, "0"));
  return date;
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

export function builtInScalar(shape: Solid): Scalar {
  if (shape.type === "literal") return spelling(shape.values);
  if (shape.type === "file" || shape.type === "bytes") return { expected: "a file", parse: () => undefined };
  return SCALARS[shape.type as "string"] ?? SCALARS.string;
}

/** The user's conversion for a field. `name` is its path without indices. */
export function customScalar(conversions: readonly Conversion[], shape: Solid, name: string): Scalar | undefined {
  const named = ({ field }: Conversion): boolean => field === name || name.endsWith(`.${field}`);
  const conversion = conversions.find((it) => it.field && named(it) && (!it.type || it.type === shape.type)) ??
    conversions.find((it) => !it.field && it.type === shape.type);
  return conversion && {
    expected: conversion.expected ?? "another format",
    parse(text) {
      try {
        const value = conversion.parse(text);
        return Number.isNaN(value instanceof Date ? +value : value) ? undefined : value;
      } catch {
        return undefined;
      }
    },
  };
}

export function asBytes(shape: Shape, bytes: Bytes): unknown {
  // A part's bytes are a view of the whole body, which their `buffer` would expose.
  const own = bytes.length < bytes.buffer.byteLength ? bytes.slice() : bytes;
  return (solid(shape) as { buffer?: boolean }).buffer ? own.buffer : own;
}
