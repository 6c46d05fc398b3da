// `JSON.parse` rounds a large integer without a word. Only the text tells whether that happened.
import type { ValidationContext } from "../context.ts";

/** A JSON number, without its sign. */
const NUMBER = /(?<![\d."])(?<whole>\d+)(?:\.(?<fraction>\d+))?(?:e[-+]?\d+)?(?![\d."])/gi;

function textOf(source: Uint8Array | string): string {
  if (typeof source === "string") return source;
  // Without its zero bytes, UTF-16 has the digits that every other encoding has.
  return new TextDecoder().decode(source).replaceAll("\0", "");
}

/** Whether an integer has the digits that were written for it, wherever the point stood. */
function hasDigits(integer: number, digits: string): boolean {
  const exact = `${BigInt(integer)}`;
  return digits.replace(/^0+/, "").padEnd(exact.length, "0").startsWith(exact);
}

function roundedIn(text: string): Set<number> {
  const rounded = new Set<number>();
  for (const match of text.matchAll(NUMBER)) {
    const number = Number(match[0]);
    const { whole, fraction = "" } = match.groups!;
    if (isUnsafeInteger(number) && !rounded.has(number) && !hasDigits(number, whole + fraction)) rounded.add(number);
  }
  return rounded;
}

function isUnsafeInteger(value: unknown): value is number {
  return Number.isInteger(value) && !Number.isSafeInteger(value);
}

/** Tells which of a document's large integers parsing has changed. The document is searched only if it has any. */
export function roundingOf(source: Uint8Array | string): (number: number) => boolean {
  let rounded: Set<number> | undefined;
  return (number) => {
    rounded ??= roundedIn(textOf(source));
    return rounded.has(Math.abs(number));
  };
}

/** With no document to ask, every integer that could have been rounded counts as rounded. */
export function isRounded(value: unknown, context: ValidationContext): boolean {
  return isUnsafeInteger(value) && (context.wasRounded?.(value) ?? true);
}
