// Which rule an issue is about, whoever raised it.
import { memberAt } from "../binding/issues.ts";
import { WITHHELD } from "../binding/secrets.ts";
import type { IssueCause } from "../binding/translation.ts";
import { clip } from "../common/messages.ts";
import type { Issue } from "../http/errors.ts";
import { keysOf } from "../schema/issues.ts";
import { ruleReaderOf } from "../schema/rules/readers.ts";
import { type BrokenRule, CUSTOM, REQUIRED, wrongType } from "../schema/rules/rule.ts";
import { binderRule } from "./binder_rules.ts";

export interface Classified extends BrokenRule {
  /** The app's author wrote the issue's message, so no catalogue replaces it. */
  readonly hasOwnMessage: boolean;
}

/** What the binder says of a value that a `conversion` of the user's refused. */
const EXPECTED = /^Expected (.*)$/s;
/** The rules for which our supervision of a library adds issues in that library's form. */
const SUPERVISED_RULES = new Set(["too_many_issues", "single_value", "safe_integer"]);

export function ruleByCode(code: Issue["code"]): BrokenRule {
  if (code === "missing") return REQUIRED;
  return code === "type" ? wrongType() : CUSTOM;
}

/** For an issue of which nothing is known but what it says itself. */
function classifyBare({ rule, params, code, detail }: Issue): Classified {
  const builtIn = binderRule(detail);
  if (rule !== undefined) return { rule, params, hasOwnMessage: true };
  if (builtIn) return { ...builtIn, hasOwnMessage: false };
  return { ...ruleByCode(code), hasOwnMessage: true };
}

function classifySchemaIssue(issue: Issue, { schemaIssue, schema, input, secret }: IssueCause): Classified | undefined {
  const reader = ruleReaderOf(schema);
  if (!schemaIssue || !reader) return;
  const path = keysOf(schemaIssue);
  const broken = reader.ruleOf(schemaIssue, { schema, path, value: path.reduce(memberAt, input) });
  const isWithheld = secret && issue.detail === WITHHELD;
  return { ...broken, hasOwnMessage: !isWithheld && !reader.hasDefaultMessage(schemaIssue) };
}

/** `message` is the binder's, which the schema's own may have replaced in the issue. */
function classifyBindingError(issue: Issue, message: string, cause: IssueCause): Classified {
  const isSamePlace = cause.schemaIssue && keysOf(cause.schemaIssue).length === issue.path.length;
  const bySchema = isSamePlace ? classifySchemaIssue(issue, cause) : undefined;
  const keepsMessage = issue.detail !== clip(message) && (bySchema?.hasOwnMessage ?? true);

  const builtIn = binderRule(message);
  if (builtIn) return { ...builtIn, hasOwnMessage: keepsMessage };
  const [, expected] = EXPECTED.exec(message) ?? [];
  if (cause.bindingError?.final && expected) {
    if (expected === "another format") return { rule: "conversion", hasOwnMessage: keepsMessage };
    return { rule: "conversion", params: { expected }, variant: "expected", hasOwnMessage: keepsMessage };
  }
  // What is left is text that spells no member of a choice, and the schema knows the members.
  return bySchema ? { ...bySchema, hasOwnMessage: keepsMessage } : classifyBare(issue);
}

export function classify(issue: Issue, cause: IssueCause | undefined): Classified {
  if (!cause) return classifyBare(issue);
  if (cause.bindingError) return classifyBindingError(issue, cause.bindingError.detail, cause);
  const builtIn = binderRule(issue.detail);
  const bySchema = classifySchemaIssue(issue, cause);
  if (issue.code === "missing") return { ...REQUIRED, hasOwnMessage: !builtIn && (bySchema?.hasOwnMessage ?? true) };
  const isOurs = builtIn && (SUPERVISED_RULES.has(builtIn.rule) || builtIn.variant === "object");
  return isOurs ? classifyBare(issue) : bySchema ?? classifyBare(issue);
}
