// A message may be in any language and quote any part of a value, so it is searched for the value itself.
import { clip } from "../common/messages.ts";
import type { SchemaIssue } from "../schema/issues.ts";
import { isObject, type Schema } from "../schema/shape.ts";
import { memberAt } from "./issues.ts";

/** What stands in for a message that would have repeated a secret. */
export const WITHHELD = "Invalid value";
/** Where the libraries' English messages go on to the value. */
export const RECEIVED = /( but received|: Received|, received|, got| \(was) .*/s;
/** The name of a scheme is no secret, and messages like to ask for one. */
const AUTH_SCHEME = /^(bearer|basic) +/;
const QUOTE_MARKS = "\"'`«»„“”‘’";
/** Not a literal, whose marks a bundler cannot escape: a file that is all ASCII loads faster. */
const QUOTED = new RegExp(`[${QUOTE_MARKS}「『]([^${QUOTE_MARKS}」』]+)`, "g");
/** Fewer characters in a row may agree by chance: with the value that the issue is about, and with another one. */
const OWN_RUN = 4;
const OTHER_RUN = 6;
/** An attribute or a binding may refer to itself. */
const MAX_VALUE_DEPTH = 3;
const MAX_SCHEMA_PARTS = 5_000;

function textsOf(value: unknown, depth = MAX_VALUE_DEPTH): string[] {
  if (value == null) return [];
  if (value instanceof Date) return textsOf([`${value}`, value.toJSON()]);
  if (!isObject(value)) return [String(value).trim().toLowerCase()].filter(Boolean);
  const inner = value instanceof Set || value instanceof Map ? [...value.values()] : Object.values(value);
  return depth ? inner.flatMap((item) => textsOf(item, depth - 1)) : [];
}

function runsOf(text: string, length: number): string[] {
  return Array.from({ length: text.length - length + 1 }, (_, at) => text.slice(at, at + length));
}

function secretRunsOf(texts: readonly string[], length: number): Set<string> {
  return new Set(texts.flatMap((text) => runsOf(text.replace(AUTH_SCHEME, ""), length)));
}

function sharesRun(message: string, runs: ReadonlySet<string>, length: number): boolean {
  return runsOf(message, length).some((run) => runs.has(run));
}

function holdsWhole(message: string, text: string): boolean {
  if (text.length >= OWN_RUN || /[^a-z\d]/.test(text)) return message.includes(text);
  // A short value may be part of a word or a number by chance.
  return message.split(/[^a-z\d]+/).includes(text);
}

function holdsPart(message: string, texts: readonly string[]): boolean {
  const quotes = Array.from(message.matchAll(QUOTED), ([, quoted]) => quoted!);
  if (quotes.some((quoted) => texts.some((text) => text.includes(quoted)))) return true;
  return sharesRun(message, secretRunsOf(texts, OWN_RUN), OWN_RUN);
}

/** The messages that a schema holds as plain text, which cannot have been made from a value. */
export function fixedMessagesOf(schema: Schema): Set<unknown> {
  const messages = new Set<unknown>();
  const parts = new Set<object>([schema]);
  for (const part of parts) {
    if (parts.size > MAX_SCHEMA_PARTS) break;
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(part))) {
      if (key === "message") messages.add(value);
      // That is how zod keeps a message.
      else if (key === "error" && /^\(\) ?=> ?[\w$]+$/.test(`${value}`)) messages.add(value());
      else if (isObject(value)) parts.add(value);
    }
    const { shape } = part as { shape?: unknown };
    if (isObject(shape)) parts.add(shape);
  }
  return messages;
}

/** Keeps as much of each message as repeats nothing of the input. */
export function withoutSecrets(schema: Schema): (issues: readonly SchemaIssue[], input: unknown) => SchemaIssue[] {
  let fixedMessages: Set<unknown> | undefined;
  return (issues, input) => {
    const fixed = fixedMessages ?? fixedMessagesOf(schema);
    fixedMessages = fixed;
    const otherRuns = secretRunsOf(textsOf(input), OTHER_RUN);

    function leaks(shown: string, issue: SchemaIssue): boolean {
      const value = issue.path.reduce(memberAt, input);
      // The items of a set have no path of their own.
      const texts = textsOf([value instanceof Set && issue.input !== undefined ? undefined : value, issue.input]);
      if (texts.some((text) => holdsWhole(shown.toLowerCase(), text))) return true;
      if (fixed.has(issue.message)) return false;
      const unexplained = (typeof issue.expected === "string" ? shown.replace(issue.expected, "") : shown)
        .toLowerCase();
      return holdsPart(unexplained, texts) || sharesRun(unexplained, otherRuns, OTHER_RUN);
    }

    return issues.map((issue) => {
      const shown = clip(issue.message.replace(RECEIVED, ""));
      return { ...issue, message: leaks(shown, issue) ? WITHHELD : shown };
    });
  };
}
