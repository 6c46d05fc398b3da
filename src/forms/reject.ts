import { type Checked, type Sent, type Submission, withoutGaps, withSubmission } from "../args/checked.ts";
import { nameOf } from "../binding/issues.ts";
import type { Issue } from "../http/errors.ts";
import { isForm } from "../http/media_type.ts";
import type { Key } from "../schema/keys.ts";
import { argOf, bindingOf, type FormSubmission, submissionOf, translationOf } from "./submission.ts";
import type { FieldPath } from "./types.ts";

/** How `languages` finds a translation for a rejection. */
export interface RejectOptions {
  /** The key of its message, as in `email.taken` or `taken`. */
  readonly rule?: string;
  /** What fills that message's `{placeholders}`. */
  readonly params?: Readonly<Record<string, unknown>>;
}

function sourceOf(submission: Submission | undefined): string {
  if (!submission) return "form";
  const { kind } = argOf(submission);
  if (kind !== "param") return kind;
  return isForm(submission.exchange.contentType.type) ? "form" : "query";
}

/** A result as one that has failed, with what was sent and these issues. */
export function withIssues<T>(
  sent: Checked<T>,
  issues: readonly Issue[],
  submission: FormSubmission | undefined,
): Checked<T> & { readonly ok: false } {
  const depth = submission?.site.scope.settings.limits.depth ?? 0;
  const input = sent.ok ? withoutGaps(bindingOf(sent, submission).input, depth) : sent.input;
  return withSubmission({ ok: false, issues, input: input as Sent<T> }, submission);
}

/**
 * Adds an issue that the schema could not know of. The result is not `ok`, and keeps what was sent and any issues that
 * it had. An empty path stands for the whole form.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { checked, form, post, redirect, reply } from "handspring";
 * import { reject } from "handspring/forms";
 *
 * declare function isTaken(email: string): Promise<boolean>;
 * const Signup = v.object({ email: v.pipe(v.string(), v.email()) });
 *
 * export const signup = post("/signup", { args: { sent: checked(form(Signup)) } }, async ({ sent }) => {
 *   if (sent.ok && await isTaken(sent.value.email)) sent = reject(sent, ["email"], "That address is taken");
 *   return sent.ok ? redirect("/welcome") : reply(sent.issues, { status: 422 });
 * });
 * ```
 */
export function reject<T>(
  sent: Checked<T>,
  path: NoInfer<FieldPath<T>>,
  message: string,
  options?: RejectOptions,
): Checked<T> & { readonly ok: false } {
  const submission = submissionOf(sent);
  const keys = [...path as readonly Key[]];
  const binding = bindingOf(sent, submission);
  const issue: Issue = {
    in: sourceOf(submission),
    name: nameOf(binding.name, keys, binding.input, binding.context),
    code: "invalid",
    detail: message,
    path: keys,
  };
  const rejection = translationOf(submission)?.issue({ ...issue, ...options }) ?? issue;
  const issues = sent.ok ? [rejection] : [...sent.issues, rejection];
  const rejections = [...submission?.rejections ?? [], rejection];
  return withIssues(sent, issues, submission && { ...submission, rejections, binding });
}
