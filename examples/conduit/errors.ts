// The specification's errors are lists of messages by subject: { "errors": { "email": ["is invalid"] } }.
import * as v from "valibot";
import { errorFormat, type Issue, problem, type ProblemDetails } from "handspring";

const members = v.object({ subject: v.string() });

export const Unauthorized = problem(401, "/problems/unauthorized", {
  members,
  headers: { "www-authenticate": "Token" },
});
export const Forbidden = problem(403, "/problems/forbidden", { members });
export const NotFound = problem(404, "/problems/not-found", { members });
export const Taken = problem(409, "/problems/taken", { members, title: "Has already been taken" });

/** The specification's subject for an error that is about no field. */
const GENERAL = "body";

/** A field is named without its envelope: `email`, and not `user.email`. */
function subjectOf({ name }: Issue): string {
  return name.replace(/^\w+\./, "") || GENERAL;
}

function messagesOf({ issues, members, detail, title }: ProblemDetails): Record<string, string[]> {
  if (!issues.length) return { [String(members.subject ?? GENERAL)]: [detail ?? title.toLowerCase()] };

  const messages = new Map<string, string[]>();
  for (const issue of issues) {
    const subject = subjectOf(issue);
    messages.set(subject, [...messages.get(subject) ?? [], issue.detail]);
  }
  return Object.fromEntries(messages);
}

export const conduitErrors = errorFormat(
  v.object({ errors: v.record(v.string(), v.array(v.string())) }),
  (details) => ({ errors: messagesOf(details) }),
  { invalid: 422 },
);
