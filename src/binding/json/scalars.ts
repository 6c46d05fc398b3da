// Revives the scalars that JSON writes as strings, and refuses the numbers that parsing has changed.
import { fromBase64 } from "../../common/base64.ts";
import type { ResolvedShape } from "../../schema/shape.ts";
import { addError, type ValidationContext } from "../context.ts";
import { asBytes, SCALARS } from "../scalars.ts";
import { isRounded } from "./rounding.ts";

/** Turns parsed JSON into the types that JSON lacks. It copies what it changes. */
export type Revive = (value: unknown, context: ValidationContext) => unknown;

/** `JSON.parse` makes Infinity of `1e999`. */
function refuseOverflow(value: unknown, context: ValidationContext): unknown {
  if (value === Infinity || value === -Infinity) addError(context, "Expected a number", true);
  return value;
}

function refuseRounded(value: unknown, context: ValidationContext): unknown {
  if (isRounded(value, context)) addError(context, "Expected a whole number small enough to be read exactly", true);
  return refuseOverflow(value, context);
}

function reviveDate(value: unknown, context: ValidationContext): unknown {
  if (typeof value !== "string" && typeof value !== "number") return value;
  const date = typeof value === "string" ? SCALARS.date.parse(value) : undefined;
  if (!date) addError(context, `Expected ${SCALARS.date.expected}`);
  return date ?? value;
}

function reviveBigint(value: unknown, context: ValidationContext): unknown {
  if (typeof value !== "string" && typeof value !== "number") return value;
  const isExact = typeof value === "string" || Number.isSafeInteger(value);
  const bigint = isExact ? SCALARS.bigint.parse(`${value}`) : undefined;
  if (bigint !== undefined) return bigint;
  // No coercion may make a bigint of digits that were never sent.
  addError(context, "Expected a whole number, as a string if it is large", isRounded(value, context));
  return value;
}

function compileBytes(shape: ResolvedShape): Revive {
  // A body has room for over a million empty strings, and memory has none for as many buffers. So they share one.
  const empties = new WeakMap<ValidationContext, unknown>();
  function emptyBytes(context: ValidationContext): unknown {
    if (!empties.has(context)) empties.set(context, asBytes(shape, new Uint8Array()));
    return empties.get(context);
  }

  return (value, context) => {
    if (typeof value !== "string") return value;
    if (value === "") return emptyBytes(context);
    const bytes = fromBase64(value);
    if (bytes) return asBytes(shape, bytes);
    addError(context, "Expected bytes in Base64");
    return value;
  };
}

/** Gives `undefined` for a type that JSON holds as it is. */
export function scalarReviver(shape: ResolvedShape): Revive | undefined {
  if (shape.type === "date") return reviveDate;
  if (shape.type === "bigint") return reviveBigint;
  if (shape.type === "number") return shape.integer ? refuseRounded : refuseOverflow;
  if (shape.type === "bytes") return compileBytes(shape);
}
