import {
  anyOf,
  type BrokenRule,
  CUSTOM,
  endsWith,
  includes,
  INTEGER,
  multipleOf,
  oneOf,
  type RuleReader,
  startsWith,
  writtenType,
  wrongType,
} from "../../rules/rule.ts";
import { boundRule, formatRule, unknownFields, type ZodIssue } from "../zod_common/rules.ts";

interface Issue extends ZodIssue {
  readonly path: readonly PropertyKey[];
  readonly type?: string;
  readonly multipleOf?: number | bigint;
  readonly validation?: string | {
    readonly startsWith?: string;
    readonly endsWith?: string;
    readonly includes?: string;
  };
  readonly unionErrors?: readonly { readonly issues: readonly Issue[] }[];
}

const NOT_AN_INSTANCE = /^Input not instance of (\w+)$/;
const DEFAULT_MESSAGES = [
  /^(Required|Invalid|Invalid input|Invalid date|Number must be finite)$/,
  /^Invalid (input: must|literal value,|enum value\.|discriminator value\.) /,
  /^Expected .+, received \w+$/,
  /^(String|Array) must contain (exactly|at least|at most) \d+ (character|element)\(s\)$/,
  /^(Number|BigInt|Date) must be ((greater|less|smaller) than|a multiple of) /,
  /^Unrecognized key\(s\) in object: /,
  NOT_AN_INSTANCE,
];

function stringRule({ validation = "regex" }: Issue): BrokenRule {
  if (typeof validation === "string") return formatRule(validation);
  if (validation.startsWith !== undefined) return startsWith(validation.startsWith);
  if (validation.endsWith !== undefined) return endsWith(validation.endsWith);
  return includes(validation.includes);
}

function unionRule({ unionErrors = [], path }: Issue): BrokenRule {
  const members = unionErrors.flatMap(({ issues }) => issues);
  return anyOf(members.map((member) => member.path.length > path.length ? CUSTOM : ruleOf(member)));
}

function typeRule({ expected }: Issue): BrokenRule {
  if (expected === "integer") return INTEGER;
  // An enum that gets no string writes its members as a type, in single quotes.
  return writtenType(`${expected}`.replace(/(?<=^| \| )'|'(?= \| |$)/g, '"'));
}

function ruleOf(issue: Issue): BrokenRule {
  switch (issue.code) {
    case "invalid_type":
      return typeRule(issue);
    case "invalid_date":
      return wrongType("date");
    case "invalid_literal":
      return oneOf([issue.expected]);
    case "invalid_enum_value":
    case "invalid_union_discriminator":
      return oneOf(issue.options ?? []);
    case "invalid_union":
      return unionRule(issue);
    case "invalid_string":
      return stringRule(issue);
    case "too_small":
    case "too_big":
      return boundRule(issue, issue.type);
    case "not_multiple_of":
      return multipleOf(issue.multipleOf);
    case "not_finite":
      return { rule: "finite" };
    case "unrecognized_keys":
      return unknownFields(issue);
  }
  const [, className] = NOT_AN_INSTANCE.exec(issue.message) ?? [];
  return className ? wrongType(className) : CUSTOM;
}

export const ZOD3_RULES: RuleReader<Issue> = {
  ruleOf,
  hasDefaultMessage: ({ message, validation }) =>
    message === `Invalid ${validation}` || DEFAULT_MESSAGES.some((pattern) => pattern.test(message)),
};
