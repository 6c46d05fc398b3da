// An `exclude` opens a door, so it counts only for the paths that it means beyond doubt.
import { isCatchAll, literal, type Pattern, type Segment } from "./pattern.ts";
import {
  type Extent,
  interpret,
  type Interpretation,
  narrowest,
  routesMet,
  type Scope,
  tailsOf,
} from "./interpretations.ts";

export interface Exclusion {
  extent(route: Pattern): Extent;
  matches(host: readonly string[], path: readonly string[]): boolean;
}

function isSame(a: Segment, b: Segment | undefined): boolean {
  return a.type === b?.type && a.text === b.text;
}

function startsWith(segments: readonly Segment[], start: readonly Segment[]): boolean {
  return start.every((segment, index) => isSame(segment, segments[index]));
}

function prefixesOf({ base, prefix }: Scope): Segment[] {
  return [...base.map(literal), ...prefix];
}

/** What is left of a pattern after each end of the prefixes that it spells out: the shortest first, itself last. */
function remaindersOf(segments: readonly Segment[], scope: Scope, shared: boolean): (readonly Segment[])[] {
  const spelled = tailsOf(prefixesOf(scope)).filter((tail) => startsWith(segments, tail));
  const remainders = spelled.map((tail) => segments.slice(tail.length));
  // Nobody declares an interceptor in one place only to exclude all of that place.
  const disables = (rest: readonly Segment[]): boolean => !shared && rest.length === 1 && isCatchAll(rest[0]!);
  return [...remainders.filter((rest) => !disables(rest)), segments];
}

/** The interpretations that fit the routes. One that takes a prefix for part of a route needs a route that repeats it. */
function fittingInterpretations(remainders: readonly (readonly Segment[])[], scope: Scope): Interpretation[] {
  const shortest = remainders[0]!.length;
  return remainders.flatMap((rest) => {
    const interpretation = interpret([...scope.prefix, ...rest]);
    const repeated = rest.slice(0, rest.length - shortest);
    const repeats = (route: Pattern): boolean =>
      repeated.every(({ type }, index) => route.segments[scope.prefix.length + index]?.type === type);
    return routesMet(interpretation, scope).some(repeats) ? interpretation : [];
  });
}

/** Reads the pattern as literals of a host's prefix, then the app's own prefixes, and then the start of a route. */
function hostedExclusions(segments: readonly Segment[], scope: Scope): Exclusion[] {
  const prefixes = prefixesOf(scope);
  return segments.flatMap((_, length): Exclusion | [] => {
    const head = segments.slice(0, length);
    const rest = segments.slice(length + prefixes.length);
    if (!length || head.some(({ type }) => type !== "literal")) return [];
    if (!startsWith(segments.slice(length), prefixes) || (rest[0] && rest[0].type !== "literal")) return [];
    const interpretation = interpret([...scope.prefix, ...rest]);
    return {
      extent: (route) => narrowest(["some", interpretation.extent(route)]),
      matches: (host, path) =>
        head.every(({ text }, index) => host.at(index - length) === text) && interpretation.matches(path),
    };
  });
}

function whereAllAgree(interpretations: readonly Interpretation[]): Exclusion {
  return {
    extent: (route) => narrowest(interpretations.map((interpretation) => interpretation.extent(route))),
    matches: (_, path) => interpretations.every((interpretation) => interpretation.matches(path)),
  };
}

/** A path is excluded where any of these matches. `shared` tells that the interceptor stands in other groups too. */
export function compileExclusions(segments: readonly Segment[], scope: Scope, shared: boolean): Exclusion[] {
  const remainders = remaindersOf(segments, scope, shared);
  const interpretations = fittingInterpretations(remainders, scope);
  if (interpretations.length) return [whereAllAgree(interpretations)];
  // It names no route, but the app's interceptors also see the requests that none answers.
  const unrouted = interpret([...scope.prefix, ...remainders[0]!]);
  return [whereAllAgree([unrouted]), ...hostedExclusions(segments, scope)];
}
