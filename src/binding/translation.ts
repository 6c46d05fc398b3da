// The point at which `handspring/i18n` joins the core. Outside a `languages` scope, none of this exists.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context } from "../http/context.ts";
import type { Issue, ProblemInit } from "../http/problem.ts";
import type { Schema } from "../schema/shape.ts";

/** What an issue was made from. It has a schema's issue, a binding error, or both. */
export interface IssueCause {
  readonly schema: Schema;
  /** The argument's whole value, as the schema saw it. */
  readonly input: unknown;
  /** The value must not be repeated in an answer. */
  readonly secret: boolean | undefined;
  /** As the library gave it. */
  readonly schemaIssue: StandardSchemaV1.Issue | undefined;
  readonly bindingError: { readonly detail: string; readonly final?: boolean } | undefined;
}

/** One request's language. Using any member marks the answer as depending on it. */
export interface Translation {
  readonly locale: string;
  issue(issue: Issue, cause?: IssueCause): Issue;
  problem(problem: ProblemInit): ProblemInit;
}

export interface Translator {
  for(context: Context): Translation;
  /** Translates the issues of an argument that no schema raised. */
  wrap<C extends Context>(resolve: (context: C) => unknown): (context: C) => unknown;
}
