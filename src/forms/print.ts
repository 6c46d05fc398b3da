// A value as the text that its control holds, and that the binder reads back.
import { toWire } from "../common/wire.ts";
import { isObject } from "../schema/shape.ts";
import type { Description } from "./description.ts";

const MIDNIGHT = "T00:00:00.000Z";

/** For a date input. The binder reads dates and times as UTC, and so they are printed. */
export function printDay(date: Date): string {
  return date.toISOString().split("T")[0]!;
}

/** For a `datetime-local` input, in the shortest form, as a browser would write it. */
export function printDateTime(date: Date): string {
  return date.toISOString().replace(/(:00)?\.000Z$|Z$/, "");
}

function printDate(date: Date, { shape, json, hints }: Description, withTime: boolean): string {
  if (Number.isNaN(date.getTime())) return "";
  if (json.format === "date") return printDay(date);
  if (hints.control === "datetime-local") return printDateTime(date);
  const isDay = !withTime && date.toISOString().endsWith(MIDNIGHT);
  if (shape.type !== "string") return isDay ? printDay(date) : printDateTime(date);
  // The schema parses this text itself, and would take a time with no zone for the server's.
  return isDay && json.format !== "date-time" ? printDay(date) : date.toISOString();
}

function printNumber(number: number): string {
  if (Number.isNaN(number)) return "";
  if (Object.is(number, -0)) return "-0";
  // `String` pads a large whole number with zeros, and the binder refuses digits that it would have to round.
  return Number.isInteger(number) && !Number.isSafeInteger(number) ? number.toExponential() : `${number}`;
}

export function isFile(value: unknown): boolean {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

export function print(value: unknown, description: Description, withTime: boolean): string {
  if (typeof value === "number") return printNumber(value);
  if (value instanceof Date) return printDate(value, description, withTime);
  // An object stands where text is declared if the schema parses that as JSON.
  const hasOwnText = !isObject(value) || (value.toString && value.toString !== Object.prototype.toString);
  return hasOwnText ? String(value) : JSON.stringify(toWire(value));
}
