// Decides, as far as it can when the app is built, which requests an interceptor's `include` and `exclude` select.
import { segmentsOf } from "../http/target.ts";
import { compileExclusions, type Exclusion } from "./exclude.ts";
import { compileInclusion, type Inclusion, suggestsHost } from "./include.ts";
import { compileMatcher } from "./match.ts";
import { parsePattern, parseSegments, type Pattern, type Segment } from "./pattern.ts";
import { type Extent, routesMet, type Scope, widest, withOwnPage } from "./interpretations.ts";

export interface Selection {
  readonly include?: string | readonly string[];
  readonly exclude?: string | readonly string[];
}

/** Where a request went. */
export interface Location {
  /** The host's prefix and `basePath`. */
  readonly prefix: string;
  /** The decoded segments after that, as the route sees them. */
  readonly segments: readonly string[];
}

/** What a selection means for one route. */
export interface Coverage {
  /** `hosted` is none of the route's paths, unless a host's prefix completes an `include`. */
  readonly extent: Extent | "hosted";
  applies(location: Location): boolean;
}

/** The selections of one app. A pattern is read against the routes under it, so all are added before any is asked for. */
export interface Selections {
  /** `prefix` is that of the interceptor's group. */
  add(selection: Selection, prefix: string, route: Pattern): void;
  /** `route` is `undefined` for requests that no route answers, and where another router has the pattern. */
  coverage(selection: Selection, prefix: string, route: Pattern | undefined, where: string): Coverage;
  warnOfUnmatched(): void;
}

/** A selection in one group. */
interface Placement extends Scope {
  readonly routes: Pattern[];
  compiled?: { readonly inclusions: readonly Inclusion[]; readonly exclusions: readonly Exclusion[] };
}

const EVERYWHERE: Coverage = { extent: "all", applies: () => true };

function parseAll(sources: Selection["include"], where: string): Pattern[] {
  const patterns = [sources ?? []].flat().map((source) => parsePattern(source, where));
  for (const pattern of patterns) compileMatcher(pattern, where);
  return patterns;
}

function includes(
  { interpretations, matchesUnder }: Inclusion,
  host: readonly string[],
  path: readonly string[],
): boolean {
  return interpretations.some((interpretation) => interpretation.matches(path)) ||
    (host.length > 0 && matchesUnder(host, path));
}

/** A path, and what a mounted app or a file system may make of it: no matrix variables, and no doubled slashes. */
function spellingsOf(path: readonly string[]): (readonly string[])[] {
  if (path.every((segment) => segment && !segment.includes(";"))) return [path];
  const names = path.map((segment) => segment.split(";", 1)[0]!);
  const collapsed = names.filter((name, index) => name || index === names.length - 1);
  return [path, names, collapsed];
}

function combine(included: Extent, excluded: Extent): Coverage["extent"] {
  if (excluded === "all") return "none";
  if (included === "none") return "hosted";
  return excluded === "none" ? included : "some";
}

export function createSelections(basePath: string, warn: (message: string) => void): Selections {
  const base = segmentsOf(basePath);
  const placements = new Map<Selection, Map<string, Placement>>();
  /** Patterns that match no route unless a host adds their start, which only a request can show. */
  const awaitingHost: Pattern[] = [];

  function place(selection: Selection, prefix: string): Placement {
    if (!placements.has(selection)) placements.set(selection, new Map());
    const byPrefix = placements.get(selection)!;
    if (!byPrefix.has(prefix)) byPrefix.set(prefix, { base, prefix: parseSegments(prefix, prefix), routes: [] });
    return byPrefix.get(prefix)!;
  }

  function compile(selection: Selection, placement: Placement, where: string): NonNullable<Placement["compiled"]> {
    const shared = placements.get(selection)!.size > 1;
    const excluded = parseAll(selection.exclude, where).flatMap(({ segments }) => withOwnPage(segments));
    return {
      inclusions: parseAll(selection.include || [], where).map(({ segments }) => compileInclusion(segments, placement)),
      exclusions: excluded.flatMap((segments) => compileExclusions(segments, placement, shared)),
    };
  }

  function warnOf({ source }: Pattern): void {
    warn(`An interceptor's include "${source}" matches no route of the app. Unless a host adds its start, correct it`);
  }

  function hostOf(prefix: string): string[] {
    const host = prefix.length > basePath.length ? segmentsOf(prefix.slice(0, prefix.length - basePath.length)) : [];
    const isAdded = ({ type, text }: Segment): boolean => type === "literal" ? host.includes(text) : host.length > 0;
    while (awaitingHost.length) {
      const pattern = awaitingHost.pop()!;
      if (!isAdded(pattern.segments[0]!)) warnOf(pattern);
    }
    return host;
  }

  return {
    add(selection, prefix, route) {
      if (selection?.include || selection?.exclude) place(selection, prefix).routes.push(route);
    },

    coverage(selection, prefix, route, where) {
      if (!selection.include && !selection.exclude) return EVERYWHERE;
      const placement = place(selection, prefix);
      placement.compiled ??= compile(selection, placement, where);
      const { inclusions, exclusions } = placement.compiled;
      const extentOf = (tests: readonly Pick<Exclusion, "extent">[]): Extent =>
        widest(tests.map((test) => route ? test.extent(route) : "some"));
      const included = selection.include
        ? extentOf(inclusions.flatMap(({ interpretations }) => interpretations))
        : "all";

      function applies({ prefix, segments }: Location): boolean {
        const host = hostOf(prefix);
        if (included === "none" && !host.length) return false;
        if (exclusions.some((exclusion) => exclusion.matches(host, segments))) return false;
        if (included === "all") return true;
        return spellingsOf(segments).some((path) => inclusions.some((inclusion) => includes(inclusion, host, path)));
      }
      return { extent: combine(included, extentOf(exclusions)), applies };
    },

    warnOfUnmatched() {
      for (const [{ include }, byPrefix] of placements) {
        const scopes = [...byPrefix.values()];
        for (const [index, pattern] of parseAll(include || [], "An interceptor").entries()) {
          const meetsRoute = (scope: Placement): boolean =>
            scope.compiled!.inclusions[index]!.interpretations.some((interpretation) =>
              routesMet(interpretation, scope).length
            );
          if (scopes.some(meetsRoute)) continue;
          if (scopes.some((scope) => suggestsHost(pattern.segments, scope))) awaitingHost.push(pattern);
          else warnOf(pattern);
        }
      }
    },
  };
}
