import { URLPattern as Polyfill } from "#urlpattern";
import { HttpError, misdeclared } from "../http/errors.ts";
import { decodeSegment, joinPath } from "../http/url.ts";
import { LITERAL, OPTIONAL, type Pattern, type Token, VARIABLE, WILDCARD } from "./pattern.ts";

/** What each variable took: one decoded segment, or several. */
export type Captures = Record<string, string | readonly string[]>;
export type Matcher = (segments: readonly string[]) => Captures | undefined;

type UrlPatternClass = new (init: { pathname: string }) => {
  exec(input: { pathname: string }): { pathname: { groups: Record<string, string | undefined> } } | null;
};

/** Greedy from the left, like the regular expression that `URLPattern` would make. */
function matchFrom(
  tokens: readonly Token[],
  at: number,
  segments: readonly string[],
  from: number,
  into: Captures,
): boolean {
  const token = tokens[at];
  if (!token) return from === segments.length;
  const { kind, text } = token;
  const segment = segments[from];
  if (kind === LITERAL) return segment === text && matchFrom(tokens, at + 1, segments, from + 1, into);
  if (kind <= OPTIONAL) {
    if (segment && matchFrom(tokens, at + 1, segments, from + 1, into)) {
      into[text] = segment;
      return true;
    }
    return kind !== VARIABLE && matchFrom(tokens, at + 1, segments, from, into);
  }
  const empty = kind === WILDCARD ? -1 : segments.indexOf("", from);
  for (let end = empty < 0 ? segments.length : empty; end >= from + (kind === WILDCARD ? 1 : 0); end--) {
    if (!matchFrom(tokens, at + 1, segments, end, into)) continue;
    if (end > from) into[text] = segments.slice(from, end);
    return true;
  }
  return false;
}

function fallback({ source, variables }: Pattern, where: string): Matcher {
  const UrlPattern = ((globalThis as { URLPattern?: unknown }).URLPattern ?? Polyfill) as UrlPatternClass | undefined;
  if (!UrlPattern) misdeclared(where, `"${source}" needs URLPattern. Import "urlpattern-polyfill" first`);
  let pattern: InstanceType<UrlPatternClass>;
  try {
    pattern = new UrlPattern({ pathname: source });
  } catch (error) {
    misdeclared(where, `"${source}" is no valid URLPattern pathname (${(error as Error).message})`);
  }
  return (segments) => {
    const groups = pattern.exec({ pathname: joinPath(segments) })?.pathname.groups;
    if (!groups) return;
    const captures: Captures = {};
    try {
      for (const [name, raw] of Object.entries(groups)) {
        if (raw === undefined) continue;
        const many = raw.includes("/") || variables.get(name)?.many;
        captures[name] = many ? raw.split("/").map(decodeSegment) : decodeSegment(raw);
      }
    } catch {
      // An expression cut an escape in half, so it matched no real text.
      return;
    }
    return captures;
  };
}

export function compileMatcher(pattern: Pattern, where: string): Matcher {
  if (pattern.complex) return fallback(pattern, where);
  return (segments) => {
    const captures: Captures = {};
    return matchFrom(pattern.tokens, 0, segments, 0, captures) ? captures : undefined;
  };
}

/** In a capture of several segments, an escaped slash could not be told from a real one. */
export function toParams(captures: Captures): Record<string, string> {
  for (const name in captures) {
    const value = captures[name]!;
    if (typeof value === "string") continue;
    if (value.some((segment) => segment.includes("/"))) {
      throw new HttpError(400, "An escaped slash (%2F) cannot stand in a part of the path that spans segments");
    }
    return toParams({ ...captures, [name]: value.join("/") });
  }
  return captures as Record<string, string>;
}
