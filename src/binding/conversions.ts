// The user's own ways to read text, which replace the built-in ones.
import type { ResolvedShape } from "../schema/shape.ts";
import type { Scalar } from "./scalars.ts";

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
  /** Writes a stored value for a form's field, so that `parse` reads it back. */
  readonly print?: (value: never, context: { readonly locale: string | undefined }) => string;
}

/** The user's conversion for a field. `name` is its path without indices. */
export function conversionFor(
  conversions: readonly Conversion[],
  shape: ResolvedShape,
  name: string,
): Conversion | undefined {
  const named = ({ field }: Conversion): boolean => field === name || name.endsWith(`.${field}`);
  const fitsType = ({ type }: Conversion): boolean => !type || type === shape.type;
  const byField = conversions.find((it) => it.field && named(it) && fitsType(it));
  return byField ?? conversions.find((it) => !it.field && it.type === shape.type);
}

export function customScalar(
  conversions: readonly Conversion[],
  shape: ResolvedShape,
  name: string,
): Scalar | undefined {
  const conversion: Pick<Scalar, "parse"> & { expected?: string } | undefined = conversionFor(conversions, shape, name);
  return conversion && {
    expected: conversion.expected ?? "another format",
    parse(text, language) {
      try {
        const value = language ? conversion.parse(text, language) : conversion.parse(text);
        return Number.isNaN(value instanceof Date ? +value : value) ? undefined : value;
      } catch {
        return undefined;
      }
    },
  };
}
