import { toWire } from "../../../common/wire.ts";
import { BIGINT, DATE, enumOf, hinted, type Hints, type Json, TEXT, without } from "../../description/json.ts";
import {
  bound,
  constrain,
  hiddenOutput,
  matching,
  ofTypes,
  quoteRegExp,
  size,
  withOwnRule,
  withRule,
} from "../../description/rules.ts";

/** A step of a valibot pipe. */
export interface Action {
  readonly kind: string;
  readonly type: string;
  readonly requirement?: unknown;
  readonly message?: unknown;
}

/** `iso_date_time` and `iso_time` are not RFC 3339's, so their patterns alone stand for them. */
const FORMATS: Readonly<Record<string, string>> = {
  email: "email",
  rfc_email: "email",
  uuid: "uuid",
  url: "uri",
  ipv4: "ipv4",
  ipv6: "ipv6",
  iso_date: "date",
  iso_timestamp: "date-time",
};

const ACTION_HINTS: Readonly<Record<string, Hints>> = {
  iso_date_time: { control: "datetime-local" },
  iso_time: { control: "time" },
  max_code_points: { codePoints: true },
  code_points: { codePoints: true },
};

const BOUNDS = {
  min_value: "minimum",
  max_value: "maximum",
  gt_value: "exclusiveMinimum",
  lt_value: "exclusiveMaximum",
  multiple_of: "multipleOf",
} as const;

/** `subject` is `json` with any reference followed. */
export function validated(json: Json, subject: Json, { type, requirement, message }: Action): Json {
  const count = requirement as number;
  const isText = subject.type === "string";
  json = hinted(json, ACTION_HINTS[type]);
  if (type in BOUNDS) return bound(json, BOUNDS[type as keyof typeof BOUNDS], requirement);
  if (FORMATS[type]) {
    json = constrain(json, "format", FORMATS[type]);
    // These two refuse some of what the format allows.
    if (type === "email") return matching(json, (requirement as RegExp).source);
    if (type !== "uuid" || !(requirement instanceof RegExp)) return json;
    return matching(json, requirement.source.replaceAll("a-f", "a-fA-F").replace("89ab", "89abAB"));
  }
  if (requirement instanceof RegExp) return matching(json, requirement.source, requirement.flags);
  const [sized, limit] = /^(min_|max_)?(?:length|size|entries|code_points)$/.exec(type) ?? [];
  if (sized) return size(json, subject, limit === "max_" ? undefined : count, limit === "min_" ? undefined : count);

  switch (type) {
    case "integer":
      return { ...json, type: "integer" };
    case "safe_integer":
      json = bound({ ...json, type: "integer" }, "minimum", Number.MIN_SAFE_INTEGER);
      return bound(json, "maximum", Number.MAX_SAFE_INTEGER);
    case "finite":
      return json;
    case "non_empty":
      return size(json, subject, 1, undefined);
    case "empty":
      return size(json, subject, undefined, 0);
    case "starts_with":
      return matching(json, `^${quoteRegExp(requirement)}`);
    case "ends_with":
      return matching(json, `${quoteRegExp(requirement)}$`);
    case "includes":
      return isText ? matching(json, quoteRegExp(requirement)) : constrain(json, "contains", enumOf([requirement]));
    case "excludes":
      return constrain(
        json,
        "not",
        isText ? { pattern: quoteRegExp(requirement) } : { contains: enumOf([requirement]) },
      );
    case "value":
    case "values":
      return constrain(json, "enum", [requirement].flat().map(toWire));
    case "not_value":
    case "not_values":
      return constrain(json, "not", without(enumOf([requirement].flat()), "type"));
    case "mime_type":
      return ofTypes(json, requirement as string[]);
  }
  if (typeof message === "string" || /check|_item/.test(type)) return withOwnRule(json, message);
  return withRule(json, `Must pass ${type}${typeof requirement === "number" ? ` ${requirement}` : ""}`);
}

const RESULTS: Readonly<Record<string, Json>> = {
  to_string: TEXT,
  stringify_json: TEXT,
  to_number: { type: "number" },
  to_boolean: { type: "boolean" },
  parse_boolean: { type: "boolean" },
  to_bigint: BIGINT,
  to_date: DATE,
  parse_json: {},
};

/** A transformation that only the type checker sees. */
export function isInert({ type }: Action): boolean {
  return /^(brand|flavor|readonly|guard)$/.test(type);
}

/** A transformation that gives a value of the type that it got. */
export function keepsType({ type }: Action, subject: Json): boolean {
  return /^(trim.*|normalize|to_m.._value|(filter|sort)_items)$/.test(type) ||
    (/^to_\w+_case$/.test(type) && subject.type === "string");
}

/** What a transformation that keeps the type means for the rules after it. */
export function rewriteHints({ type }: Action): Hints {
  if (type.startsWith("trim")) return { trimmed: true };
  return /^to_(lower|upper)_case$/.test(type) ? { recased: true } : { lenient: true };
}

/** What a transformation gives. The rules before it may no longer hold. */
export function transformed(subject: Json, action: Action): Json {
  if (!keepsType(action, subject)) return RESULTS[action.type] ?? hiddenOutput();
  return without(subject, "minLength", "minItems", "pattern", "minimum", "maximum", "enum", "const");
}
