// Which `type` an input has. A browser empties an input whose value is not of its type, so text that it would lose is
// shown in a plain one.
import { SCALARS } from "../binding/scalars.ts";
import { matchesPattern } from "./constraints.ts";
import type { Slot } from "./slot.ts";

const FLOAT = /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;
const DAY = /^(?!0000)\d{4}-\d\d-\d\d$/;
const DAY_AND_TIME = /^(?!0000)\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:[0-5]\d(\.\d{1,3})?)?$/;
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/;

/** Addresses that exist, and that an email input refuses. */
const UNUSUAL_ADDRESSES = ["jörg@example.com", '"a b"@example.com'];

function holds(type: string, text: string): boolean {
  if (!text) return true;
  if (type === "number") return FLOAT.test(text) && Number.isFinite(Number(text));
  if (type === "time") return TIME.test(text);
  if (type === "email" || type === "url") return text === text.trim();
  const syntax = type === "date" ? DAY : DAY_AND_TIME;
  return syntax.test(text) && SCALARS.date.parse(text) !== undefined;
}

function typesOfText({ description }: Slot): string[] {
  const { json, hints, lenient } = description;
  if (lenient) return [];
  if (hints.control) return [hints.control];
  if (json.format === "date") return ["date"];
  if (json.format === "uri") return ["url"];
  if (json.format !== "email") return [];
  const takesUnusual = json.pattern && UNUSUAL_ADDRESSES.some((address) => matchesPattern(description, address));
  return takesUnusual ? [] : ["email"];
}

/** The types that suit a field, the best first. */
function typesOf(slot: Slot): string[] {
  // A conversion reads a format of its own, which a browser neither shows nor sends.
  if (slot.conversion) return [];
  const { type } = slot.description.shape;
  if (type === "number" || type === "bigint") return ["number"];
  if (type === "date") return slot.withTime ? ["datetime-local", "date"] : ["date", "datetime-local"];
  return type === "string" ? typesOfText(slot) : [];
}

export function inputTypeOf(slot: Slot, text: string): string {
  const type = typesOf(slot).find((candidate) => holds(candidate, text));
  return type ?? (slot.isSecret ? "password" : "text");
}
