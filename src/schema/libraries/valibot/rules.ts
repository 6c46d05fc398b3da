import {
  type BrokenRule,
  CUSTOM,
  endsWith,
  includes,
  INTEGER,
  lengthBound,
  mimeType,
  multipleOf,
  oneOf,
  type RuleReader,
  type Side,
  sizeBound,
  startsWith,
  UNKNOWN_FIELD,
  valueBound,
  writtenType,
  wrongType,
} from "../../rules/rule.ts";

interface Issue {
  readonly kind: string;
  /** Absent from the issues that our own supervision adds. */
  readonly type?: string;
  readonly message: string;
  readonly input: unknown;
  readonly expected: string | null;
  readonly received: string;
  readonly requirement?: unknown;
}

const AMOUNT = /^(?:(min|max)_)?(length|graphemes|code_points|size|bytes|words|entries)$/;
const USERS_OWN = /check|_item$|^raw_transform$|^guard$/;
/** The schemas that say what they take in `expected` alone. */
const DESCRIBED = /^(literal|picklist|enum|union|variant|instance)$/;

const ACTIONS: Readonly<Record<string, (requirement: unknown) => BrokenRule>> = {
  min_value: (min) => valueBound("min", min),
  max_value: (max) => valueBound("max", max),
  gt_value: (min) => valueBound("min", min, true),
  lt_value: (max) => valueBound("max", max, true),
  value: (value) => oneOf([value]),
  values: (values) => oneOf(values as unknown[]),
  multiple_of: multipleOf,
  starts_with: startsWith,
  ends_with: endsWith,
  includes,
  mime_type: mimeType,
  safe_integer: () => INTEGER,
  rfc_email: () => ({ rule: "email" }),
  iso_timestamp: () => ({ rule: "iso_date_time" }),
  iso_date_time_second: () => ({ rule: "iso_date_time" }),
  iso_time_second: () => ({ rule: "iso_time" }),
};

function schemaRule({ type, expected }: Issue): BrokenRule {
  if (type === "custom") return CUSTOM;
  if (expected === "never" && type === "strict_object") return UNKNOWN_FIELD;
  if (expected && DESCRIBED.test(type ?? "")) return writtenType(expected.replace(/^\((.*)\)$/s, "$1"));
  return wrongType(type);
}

function actionRule({ type = "custom", requirement, input }: Issue): BrokenRule {
  if (USERS_OWN.test(type)) return CUSTOM;
  if (type === "non_empty") return lengthBound("min", 1, Array.isArray(input));
  const [, side = "exact", unit] = AMOUNT.exec(type) ?? [];
  switch (unit) {
    case undefined:
      return ACTIONS[type]?.(requirement) ?? { rule: type };
    case "length":
    case "graphemes":
    case "code_points":
      return lengthBound(side as Side, requirement, Array.isArray(input));
    case "size":
      return sizeBound(side as Side, requirement, input instanceof Blob);
    default:
      return { rule: type, params: { [side === "exact" ? unit : side]: requirement } };
  }
}

export const VALIBOT_RULES: RuleReader<Issue> = {
  ruleOf: (issue) => issue.kind === "schema" ? schemaRule(issue) : actionRule(issue),
  hasDefaultMessage({ message, expected, received }) {
    const ending = expected ? `: Expected ${expected} but received ${received}` : `: Received ${received}`;
    return message.startsWith("Invalid ") && message.endsWith(ending);
  },
};
