// A schema's rules as the attributes that a browser checks. None may refuse what the schema takes, so where a rule
// cannot be stated exactly, it is stated more loosely or not at all.
import type { Description } from "./description.ts";
import { printDateTime, printDay } from "./print.ts";
import type { Attributes } from "./types.ts";

/** No text of these formats is empty. */
const NONEMPTY_FORMAT = /^(email|uri|uuid|ipv[46]|date|date-time|duration)$/;
/** A fraction such as 0.3 / 0.1 is a whole number only within this. */
const TOLERANCE = 1e-9;
/** The digits that a double is sure to hold. */
const PRECISION = 15;

export function matchesPattern({ json: { pattern } }: Description, text: string): boolean {
  try {
    return typeof pattern !== "string" || new RegExp(pattern, "u").test(text);
  } catch {
    // A library's own JSON Schema may have a pattern that needs other flags.
    return true;
  }
}

function refusesEmptyText(description: Description): boolean {
  const { json } = description;
  if (Number(json.minLength) > 0 || NONEMPTY_FORMAT.test(`${json.format}`)) return true;
  return !matchesPattern(description, "");
}

/** A browser sends an empty text field as `""`, which a plain string takes, and nothing for a box, which is `false`. */
export function isRequired(description: Description): boolean {
  const { shape, json, mayBeAbsent } = description;
  if (mayBeAbsent) return false;
  if (shape.type === "string") return refusesEmptyText(description);
  if (shape.type === "boolean") return json.enum?.includes(false) === false;
  if (shape.type === "literal") return !shape.values.includes("");
  if (shape.type === "list") return Number(json.minItems) > 0;
  return /^(number|bigint|date|file|bytes)$/.test(shape.type);
}

export function lengthsOf({ json, hints, lenient }: Description): Attributes {
  if (lenient) return {};
  const { minLength, maxLength } = json as { minLength?: number; maxLength?: number };
  // A browser counts UTF-16 units, and a code point may be two of them.
  const units = maxLength !== undefined && hints.codePoints ? 2 * maxLength : maxLength;
  return { minlength: hints.recased ? undefined : minLength, maxlength: hints.trimmed ? undefined : units };
}

/** The least multiple of `step` that is at or above a bound, or with `exclusive` above it. */
function firstStep(bound: number, step: number, exclusive: boolean): number {
  const isExact = Number.isInteger(step);
  const slack = isExact ? 0 : TOLERANCE;
  const count = exclusive ? Math.floor(bound / step + slack) + 1 : Math.ceil(bound / step - slack);
  return isExact ? count * step : Number((count * step).toPrecision(PRECISION));
}

function lowestOf(inclusive: number, exclusive: number, step: number | undefined): number | undefined {
  const isExclusive = !Number.isNaN(exclusive) && !(inclusive > exclusive);
  const bound = isExclusive ? exclusive : inclusive;
  // Libraries give every integer the bounds of a safe one, which say nothing to a visitor.
  if (!(Math.abs(bound) < Number.MAX_SAFE_INTEGER)) return;
  return step ? firstStep(bound, step, isExclusive) : bound;
}

function isOnStep(text: string, step: number): boolean {
  const count = Number(text) / step;
  return Math.abs(count) < 1 / TOLERANCE && Math.abs(count - Math.round(count)) < TOLERANCE;
}

/** A browser counts steps from `min`, and where that is absent from the `value` that the page came with. */
export function numberLimitsOf({ shape, json, hints, lenient }: Description, text: string): Attributes {
  if (lenient) return { step: "any" };
  if (shape.type === "bigint") {
    const [min, max] = [hints.minimum, hints.maximum].map((bound) =>
      typeof bound === "bigint" ? `${bound}` : undefined
    );
    return { min, max, step: min || isOnStep(text, 1) ? 1 : "any" };
  }
  const multiple = Number(json.multipleOf);
  const wholeStep = json.type === "integer" ? 1 : undefined;
  const step = multiple > 0 ? multiple : wholeStep;
  const min = lowestOf(Number(json.minimum), Number(json.exclusiveMinimum), step);
  const negatedMax = lowestOf(-Number(json.maximum), -Number(json.exclusiveMaximum), step);
  const isAligned = step !== undefined && (min !== undefined || isOnStep(text, step));
  return {
    // Zero has no sign in an attribute.
    min: min === undefined ? min : min + 0,
    max: negatedMax === undefined ? negatedMax : 0 - negatedMax,
    step: isAligned ? step : "any",
  };
}

export function dateLimitsOf({ hints, lenient }: Description, type: string): Attributes {
  const print = type === "date" ? printDay : printDateTime;
  const [min, max] = [hints.minimum, hints.maximum].map((bound) =>
    bound instanceof Date && !lenient ? print(bound) : undefined
  );
  // Without a step of its own, a time must be whole minutes.
  return { min, max, step: type === "date" ? undefined : "any" };
}
