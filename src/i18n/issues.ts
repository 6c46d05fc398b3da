// Gives an issue its rule, its parameters and its message in one language.
import { WITHHELD } from "../binding/secrets.ts";
import type { IssueCause } from "../binding/translation.ts";
import { clip } from "../common/messages.ts";
import type { Issue } from "../http/errors.ts";
import { CUSTOM } from "../schema/rules/rule.ts";
import { type Classified, classify } from "./classify.ts";
import { type Message, render } from "./messages.ts";
import { firstOf, type Language } from "./offered.ts";

type Params = Readonly<Record<string, unknown>>;

/** The parameters that spell out what a valid value holds, or what was sent. */
const REVEALING = ["values", "prefix", "suffix", "text", "keys"];
const CONCEALED = "…";

/** `players[0].born` is asked for as itself, as `players.born` and as `born`, as Spring's message codes are. */
function fieldKeys(name: string, depth: number): string[] {
  if (!name) return [];
  const segments = name.replace(/\[\d+\]/g, "").split(".").slice(-depth);
  return [name, ...segments.map((_, start) => segments.slice(start).join("."))];
}

function ruleKeys({ rule, variant }: Classified): string[] {
  return variant ? [`${rule}:${variant}`, rule] : [rule];
}

/** A header or a cookie may be compared with a secret. So may any value whose schema has a message that hides it. */
function revealingParams({ params = {}, hasOwnMessage }: Classified, cause: IssueCause | undefined): string[] {
  const isGuarded = cause && (cause.secret || hasOwnMessage);
  const isBox = Array.isArray(params.values) && params.values.every((it) => typeof it === "boolean");
  return isGuarded && !isBox ? REVEALING.filter((name) => name in params) : [];
}

/** A message of the app's may still ask for what is concealed, and gets a stand-in of the same type. */
function withStandIns(params: Params, concealed: readonly string[]): Params {
  const standIns = concealed.map((name) => [name, Array.isArray(params[name]) ? [CONCEALED] : CONCEALED]);
  return { ...params, ...Object.fromEntries(standIns) };
}

function findMessage(issue: Issue, found: Classified, isConcealed: boolean, language: Language): Message | undefined {
  const { messages, catalogue, keyDepth } = language;
  const keys = ruleKeys(found);
  const byField = fieldKeys(issue.name, keyDepth).flatMap((field) => keys.map((key) => `${field}.${key}`));
  const written = firstOf(messages, [...byField, ...keys]);
  if (written !== undefined) return written;
  if (found.hasOwnMessage) return messages.get(issue.detail);
  if (isConcealed) return catalogue.get(CUSTOM.rule);
  return firstOf(catalogue, issue.detail === WITHHELD ? [...keys, CUSTOM.rule] : keys);
}

/** What a conversion expects is the app's own text, and so is a key of its messages. */
function withExpected(found: Classified, { messages, formatter }: Language): Params {
  const { rule, params = {} } = found;
  const expected = rule === "conversion" ? messages.get(`${params.expected}`) : undefined;
  return expected === undefined ? params : { expected: render(expected, {}, formatter) };
}

export function translateIssue(issue: Issue, cause: IssueCause | undefined, language: Language): Issue {
  const found = classify(issue, cause);
  const all = withExpected(found, language);
  const concealed = revealingParams(found, cause);
  const message = findMessage(issue, found, concealed.length > 0, language);
  const detail = message === undefined
    ? issue.detail
    : clip(render(message, withStandIns(all, concealed), language.formatter));
  const params = Object.fromEntries(Object.entries(all).filter(([name]) => !concealed.includes(name)));
  return { ...issue, detail, rule: found.rule, params };
}
