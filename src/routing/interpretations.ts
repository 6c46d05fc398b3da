// An interceptor's pattern may spell out the prefixes around it or leave them out, so it can be read in several ways.
import { compileSegments } from "./match.ts";
import { isSingle, literal, type Pattern, type Segment } from "./pattern.ts";

/** How many of a route's paths something holds for. Where that cannot be told beforehand, it is `some`. */
export type Extent = "all" | "some" | "none";

/** Where an interceptor was declared. */
export interface Scope {
  /** The segments of `basePath`. */
  readonly base: readonly string[];
  /** The prefixes of the groups around it. */
  readonly prefix: readonly Segment[];
  readonly routes: readonly Pattern[];
}

/** One way to read a pattern, as a test of the path after `basePath`. */
export interface Interpretation {
  matches(path: readonly string[]): boolean;
  extent(route: Pattern): Extent;
}

/**
 * How many of a route's paths an interceptor's `own` pattern matches. They are compared segment by segment, up to the
 * first that may take more or less than one segment of a path.
 */
function compare(own: readonly Segment[], route: readonly Segment[]): Extent {
  let extent: Extent = "all";
  for (let index = 0; index < own.length || index < route.length; index++) {
    const ours = own[index];
    const theirs = route[index];
    if (ours?.type === "wildcard" && index === own.length - 1) {
      if (!theirs) return "none";
      return isSingle(theirs) || theirs.type === "wildcard" ? extent : "some";
    }
    if ([ours, theirs].some((segment) => segment && !isSingle(segment))) return "some";
    if (!ours || !theirs) return "none";
    if (theirs.type === "variable") {
      if (ours.type === "literal") extent = "some";
      continue;
    }
    const fits = ours.type === "variable" ? theirs.text !== "" : ours.text === theirs.text;
    if (!fits) return "none";
  }
  return extent;
}

/**
 * Reads a pattern as starting with `lead`, the end of `basePath` that it spells out, which a path here no longer has.
 * A pattern with no segments stands for the app's own page.
 */
export function interpret(given: readonly Segment[], lead: readonly string[] = []): Interpretation {
  const segments = given.length ? given : [literal("")];
  const match = compileSegments(segments);
  const matches = (path: readonly string[]): boolean => Boolean(match(lead.length ? [...lead, ...path] : path));
  return {
    matches,
    extent(route) {
      const isFixed = route.segments.every(({ type }) => type === "literal");
      if (isFixed) return matches(route.segments.map(({ text }) => text)) ? "all" : "none";
      return compare(segments, [...lead.map(literal), ...route.segments]);
    },
  };
}

/** The routes that an interpretation can match. */
export function routesMet(interpretation: Interpretation, { routes }: Scope): Pattern[] {
  return routes.filter((route) => interpretation.extent(route) !== "none");
}

/** `/` is the page at the prefix itself, with or without its slash. */
export function withOwnPage(segments: readonly Segment[]): (readonly Segment[])[] {
  const isRoot = segments.length === 1 && segments[0]!.text === "";
  return isRoot ? [segments, []] : [segments];
}

/** Every end of a list, the longest first and none empty. */
export function tailsOf<T>(list: readonly T[]): T[][] {
  return list.map((_, start) => list.slice(start));
}

/** The extent of one or another. */
export function widest(extents: readonly Extent[]): Extent {
  if (extents.includes("all")) return "all";
  return extents.includes("some") ? "some" : "none";
}

/** The extent of all together. */
export function narrowest(extents: readonly Extent[]): Extent {
  if (extents.includes("none")) return "none";
  return extents.includes("some") ? "some" : "all";
}
