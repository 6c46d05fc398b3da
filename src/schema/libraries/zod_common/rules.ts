// What the issues of zod 3 and zod 4 have in common.
import { clip } from "../../../common/messages.ts";
import { type BrokenRule, lengthBound, sizeBound, UNKNOWN_FIELD, valueBound } from "../../rules/rule.ts";

export interface ZodIssue {
  readonly code: string;
  readonly message: string;
  readonly expected?: unknown;
  readonly minimum?: number | bigint;
  readonly maximum?: number | bigint;
  readonly inclusive?: boolean;
  readonly exact?: boolean;
  readonly keys?: readonly string[];
  readonly options?: readonly unknown[];
}

const MAX_LISTED_KEYS = 10;
const MAX_KEY_LENGTH = 60;

const FORMAT_RULES = new Map([
  ["datetime", "iso_date_time"],
  ["date", "iso_date"],
  ["time", "iso_time"],
  ["guid", "uuid"],
  ["template_literal", "regex"],
]);

export function formatRule(format: string): BrokenRule {
  return { rule: FORMAT_RULES.get(format) ?? format };
}

/** For `too_small` and `too_big`. `type` is that of the value. */
export function boundRule(issue: ZodIssue, type: string | undefined): BrokenRule {
  const side = issue.code === "too_small" ? "min" : "max";
  const bound = side === "min" ? issue.minimum : issue.maximum;
  switch (type) {
    case "string":
    case "array":
      return lengthBound(issue.exact ? "exact" : side, bound, type === "array");
    case "set":
    case "map":
    case "file":
      return sizeBound(issue.exact ? "exact" : side, bound, type === "file");
    default:
      return valueBound(side, type === "date" ? new Date(Number(bound)) : bound, issue.inclusive === false);
  }
}

/** zod gives one issue at the object for all its unknown fields, so the message has to name them. */
export function unknownFields({ keys = [] }: ZodIssue): BrokenRule {
  const listed = keys.slice(0, MAX_LISTED_KEYS).map((key) => clip(key, MAX_KEY_LENGTH));
  return { ...UNKNOWN_FIELD, params: { keys: listed }, variant: "keys" };
}
