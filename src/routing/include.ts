// A guard must rather run too often than too seldom, so every interpretation of an `include` counts.
import { compileSegments } from "./match.ts";
import type { Pattern, Segment } from "./pattern.ts";
import { interpret, type Interpretation, routesMet, type Scope, tailsOf, withOwnPage } from "./interpretations.ts";

/** A client can lengthen some hosts' prefixes, and each segment is one more interpretation. Past this many, the guard runs. */
const MAX_PREFIX_SEGMENTS = 16;

export interface Inclusion {
  /** Those that start within the app. */
  readonly interpretations: readonly Interpretation[];
  /** Whether an interpretation that starts in the host's prefix matches. */
  matchesUnder(host: readonly string[], path: readonly string[]): boolean;
}

/** What may stand before a pattern: any number of the groups' segments, from none to all. */
function headsOf({ prefix }: Scope): (readonly Segment[])[] {
  return [...prefix.map((_, length) => prefix.slice(0, length)), prefix];
}

/** The segments of routes that a pattern's first one lines up with. */
function counterparts(segments: readonly Segment[], scope: Scope): Segment[] {
  return headsOf(scope).flatMap((head) =>
    routesMet(interpret([...head, ...segments]), scope).flatMap((route) => route.segments[head.length] ?? [])
  );
}

function variableOf({ parts }: Segment): string | undefined {
  return parts.find(({ variable }) => variable?.outline.startsWith(":"))?.variable?.name;
}

/** Whether a pattern starts with a route's own variable, as `/:id` does. That stands for no prefix outside the app. */
function startsInApp(segments: readonly Segment[], scope: Scope): boolean {
  const name = variableOf(segments[0]!);
  if (!name) return false;
  const names = counterparts(segments, scope).flatMap((segment) => variableOf(segment) ?? []);
  const hasLiteral = segments.some(({ type }) => type === "literal");
  return hasLiteral ? names.includes(name) : names.length > 0;
}

/**
 * The heads after which a pattern is read. One that starts with a group's variable has spelled that out, if it then
 * meets a route. It is read after that variable too only where a route has another there.
 */
function likelyHeads(segments: readonly Segment[], scope: Scope): (readonly Segment[])[] {
  const heads = headsOf(scope);
  const name = variableOf(segments[0]!);
  const spelled = scope.prefix.findIndex((segment) => name && variableOf(segment) === name);
  const routesAfter = (head: readonly Segment[]): Pattern[] => routesMet(interpret([...head, ...segments]), scope);
  if (spelled < 0 || !routesAfter(heads[spelled]!).length) return heads;
  const isOpen = (head: readonly Segment[]): boolean =>
    routesAfter(head).some((route) => route.segments[head.length]?.type !== "literal");
  return heads.filter((head) => head.length <= spelled || isOpen(head));
}

/** Whether what is left of a pattern, after something that a host might add, is written like one of the routes. */
export function suggestsHost(segments: readonly Segment[], scope: Scope): boolean {
  return tailsOf(segments).slice(1).some((tail) => {
    const { type } = tail[0]!;
    return type !== "wildcard" && counterparts(tail, scope).some((segment) => segment.type === type);
  });
}

export function compileInclusion(segments: readonly Segment[], scope: Scope): Inclusion {
  const coversParent = segments.at(-1)!.type === "wildcard";
  const forms = coversParent ? [segments, segments.slice(0, -1)] : withOwnPage(segments);
  const interpretations = likelyHeads(segments, scope).flatMap((head) =>
    forms.map((form) => interpret([...head, ...form]))
  );
  if (startsInApp(segments, scope)) return { interpretations, matchesUnder: () => false };

  const outerForms = forms.filter((form) => form.length);
  const matchers = outerForms.map(compileSegments);
  const matches = (path: readonly string[]): boolean => matchers.some((match) => match(path));
  for (const lead of tailsOf(scope.base)) {
    interpretations.push(...outerForms.map((form) => interpret(form, lead)));
    if (matches(lead)) interpretations.push(interpret([]));
  }
  return {
    interpretations,
    matchesUnder(host, path) {
      if (host.length > MAX_PREFIX_SEGMENTS) return true;
      const isOwnPage = path.length === 1 && path[0] === "";
      return tailsOf(host).some((tail) => {
        const lead = [...tail, ...scope.base];
        return matches([...lead, ...path]) || (isOwnPage && matches(lead));
      });
    },
  };
}
