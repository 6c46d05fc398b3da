import {
  anyOf,
  type BrokenRule,
  CUSTOM,
  INTEGER,
  lengthBound,
  multipleOf,
  oneOf,
  REQUIRED,
  type RuleReader,
  UNKNOWN_FIELD,
  valueBound,
  wrongType,
} from "../../rules/rule.ts";

interface Issue {
  readonly code: string;
  readonly message: string;
  readonly data: unknown;
  readonly path: readonly PropertyKey[];
  readonly expected: string;
  readonly meta?: { readonly keyword?: string; readonly message?: unknown; readonly format?: string };
  readonly rule?: unknown;
  readonly exclusive?: boolean;
  readonly domain?: string;
  readonly proto?: { readonly name: string };
  readonly unit?: unknown;
  readonly discriminantKind?: string;
  readonly cases?: readonly unknown[];
  /** Of a union's members. */
  readonly errors?: readonly Issue[];
}

const KEYWORD_RULES: readonly (readonly [RegExp, string])[] = [
  [/^string\.uuid/, "uuid"],
  [/^string\.url/, "url"],
  [/^string\.ip\.v4/, "ipv4"],
  [/^string\.ip\.v6/, "ipv6"],
  [/^string\.date(\.iso|-time)/, "iso_date_time"],
];

/** `string.creditCard` is `credit_card`. */
function keywordRule({ meta }: Issue): BrokenRule | undefined {
  // A description of the user's removes the keyword, and leaves its format.
  const keyword = meta?.keyword ?? (meta?.format && `string.${meta.format}`);
  if (!keyword?.startsWith("string.")) return;
  const known = KEYWORD_RULES.find(([pattern]) => pattern.test(keyword));
  return { rule: known?.[1] ?? keyword.split(".")[1]!.replace(/[A-Z]/g, "_$&").toLowerCase() };
}

function unionRule(issue: Issue): BrokenRule {
  const { errors = [], path } = issue;
  if (errors.length && errors.every(({ meta }) => meta?.keyword?.startsWith("string.ip"))) return { rule: "ip" };
  return anyOf(errors.map((member) => member.path.length > path.length ? CUSTOM : ruleOf(member)));
}

function discriminantRule({ discriminantKind, cases = [] }: Issue): BrokenRule {
  if (discriminantKind === "unit") return oneOf(cases);
  const types = cases.filter((it) => it !== "null" && it !== "undefined");
  return wrongType(types.length === 1 ? `${types[0]}` : "");
}

function ruleOf(issue: Issue): BrokenRule {
  const { rule } = issue;
  const isList = Array.isArray(issue.data);
  switch (issue.code) {
    case "required":
      return REQUIRED;
    case "undeclared":
      return UNKNOWN_FIELD;
    case "domain":
      return wrongType(issue.domain);
    case "proto":
      return wrongType(issue.proto?.name);
    case "unit":
      return oneOf([issue.unit]);
    case "discriminant":
      return discriminantRule(issue);
    case "union":
      return unionRule(issue);
    case "minLength":
      return lengthBound("min", rule, isList);
    case "maxLength":
      return lengthBound("max", rule, isList);
    case "exactLength":
      return lengthBound("exact", rule, isList);
    case "min":
    case "after":
      return valueBound("min", rule, issue.exclusive);
    case "max":
    case "before":
      return valueBound("max", rule, issue.exclusive);
    case "divisor":
      return rule === 1 ? INTEGER : multipleOf(rule);
    case "pattern":
      return keywordRule(issue) ?? { rule: "regex" };
    default:
      return keywordRule(issue) ?? CUSTOM;
  }
}

function hasDefaultMessage(issue: Issue): boolean {
  const { code, message, expected, meta } = issue;
  if (meta?.message !== undefined || !message.includes(`must be ${expected}`)) return false;
  if (code !== "predicate" || meta?.keyword) return true;
  return expected.startsWith("valid according to ");
}

export const ARKTYPE_RULES: RuleReader<Issue> = { ruleOf, hasDefaultMessage };
