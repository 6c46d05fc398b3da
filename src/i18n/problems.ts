// Gives an error its title and its detail in one language.
import { countIssues, type ProblemInit, titleOf } from "../http/problem.ts";
import { firstOf, type Language } from "./offered.ts";
import { type Message, render } from "./messages.ts";

function findTitle({ status = 400, problem = {} }: ProblemInit, language: Language): Message | undefined {
  const { type, title = titleOf(status) } = problem;
  const byType = typeof type === "string" ? language.messages.get(type) : undefined;
  if (byType !== undefined) return byType;
  if (title !== titleOf(status)) return language.messages.get(String(title));
  // A status with no phrase of its own has that of its class.
  const keys = [`${status}`, status < 500 ? "4xx" : "5xx"];
  return language.messages.get(`${status}`) ?? firstOf(language.catalogue, keys);
}

function translateDetail({ issues, detail, problem = {} }: ProblemInit, language: Language): string | undefined {
  const { messages, catalogue, formatter } = language;
  const stated = problem.detail === undefined ? detail : String(problem.detail);
  if (issues && (stated === undefined || stated === countIssues(issues))) {
    const counted = messages.get("invalid_values") ?? catalogue.get("invalid_values");
    return counted && render(counted, { count: issues.length }, formatter);
  }
  const message = stated === undefined ? undefined : messages.get(stated);
  return message && render(message, problem, formatter);
}

/** The members of the problem document, with those that have a translation replaced. */
export function translateMembers(init: ProblemInit, language: Language): Record<string, unknown> {
  const members = { ...init.problem };
  const title = findTitle(init, language);
  const detail = translateDetail(init, language);
  if (title !== undefined) members.title = render(title, init.problem ?? {}, language.formatter);
  if (detail !== undefined) members.detail = detail;
  return members;
}
