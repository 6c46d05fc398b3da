import {
  anyOf,
  type BrokenRule,
  CUSTOM,
  endsWith,
  includes,
  INTEGER,
  mimeType,
  multipleOf,
  oneOf,
  type RuleReader,
  startsWith,
  wrongType,
} from "../../rules/rule.ts";
import { boundRule, formatRule, unknownFields, type ZodIssue } from "../zod_common/rules.ts";

interface Issue extends ZodIssue {
  readonly path?: readonly PropertyKey[];
  readonly origin?: string;
  readonly format?: string;
  readonly values?: readonly unknown[];
  readonly divisor?: number;
  readonly prefix?: string;
  readonly suffix?: string;
  readonly includes?: string;
  /** For each member of a union. */
  readonly errors?: readonly (readonly Issue[])[];
}

const DEFAULT_MESSAGES = [
  /^Invalid input($|: expected |: more than one)/,
  /^Invalid (option: expected|string: must|number: must|discriminator value\.|key in|value in) /,
  /^Invalid (email address|URL|UUID|GUID|ISO (datetime|date|time)|IPv[46] address|base64-encoded string)$/,
  /^Too (small|big): expected /,
  /^Unrecognized keys?: /,
];

function stringRule(issue: Issue): BrokenRule {
  switch (issue.format) {
    case "starts_with":
      return startsWith(issue.prefix);
    case "ends_with":
      return endsWith(issue.suffix);
    case "includes":
      return includes(issue.includes);
    default:
      return formatRule(issue.format ?? "regex");
  }
}

function unionRule({ options, errors = [] }: Issue): BrokenRule {
  if (options) return oneOf(options);
  return anyOf(errors.flat().map((member) => member.path?.length ? CUSTOM : ruleOf(member)));
}

function ruleOf(issue: Issue, value?: unknown): BrokenRule {
  switch (issue.code) {
    case "invalid_type":
      return issue.expected === "int" ? INTEGER : wrongType(`${issue.expected}`);
    case "invalid_value":
      return value instanceof Blob ? mimeType(issue.values) : oneOf(issue.values ?? []);
    case "invalid_union":
      return unionRule(issue);
    case "invalid_format":
      return stringRule(issue);
    case "too_small":
    case "too_big":
      return boundRule(issue, issue.origin);
    case "not_multiple_of":
      return multipleOf(issue.divisor);
    case "unrecognized_keys":
      return unknownFields(issue);
    default:
      return CUSTOM;
  }
}

export const ZOD4_RULES: RuleReader<Issue> = {
  ruleOf: (issue, { value }) => ruleOf(issue, value),
  hasDefaultMessage: ({ message }) => DEFAULT_MESSAGES.some((pattern) => pattern.test(message)),
};
