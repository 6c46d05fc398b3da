import { compileMatcher } from "./match.ts";
import { LITERAL, parsePattern, type Pattern, VARIABLE, WILDCARD } from "./pattern.ts";

/** Whether something holds for a route's paths: for all, for none, or by a test of each. */
export type Verdict = boolean | ((segments: readonly string[]) => boolean);

/** Decides when the app is built, wherever the two patterns allow it. */
function decide({ tokens }: Pattern, route: Pattern): boolean | undefined {
  let sure = true;
  for (let index = 0;; index++) {
    const own = tokens[index];
    const other = route.tokens[index];
    if (
      own?.kind === WILDCARD && index === tokens.length - 1 &&
      (!other || [LITERAL, VARIABLE, WILDCARD].includes(other.kind))
    ) {
      return other ? sure || undefined : false;
    }
    const single = [own, other].every((token) => !token || token.kind === LITERAL || token.kind === VARIABLE);
    if (!single) return;
    if (!own || !other) return own || other ? false : sure || undefined;
    if (own.kind === VARIABLE) {
      if (other.kind === LITERAL && !other.text) return false;
    } else if (other.kind === VARIABLE) sure = false;
    else if (own.text !== other.text) return false;
  }
}

function anyOf(sources: readonly string[], route: Pattern | undefined, where: string): Verdict {
  const patterns = sources.map((source) => parsePattern(source, where));
  const verdicts = patterns.map((pattern) => route && decide(pattern, route));
  if (verdicts.includes(true)) return true;
  const matchers = patterns.filter((_, index) => verdicts[index] !== false).map((it) => compileMatcher(it, where));
  return matchers.length > 0 && ((segments) => matchers.some((match) => match(segments)));
}

export interface Selection {
  readonly include?: string | readonly string[];
  readonly exclude?: string | readonly string[];
}

/** What a pattern can mean in a group, the outermost reading first: it may start at any segment of the prefixes. */
function readings(source: string, basePath: string, prefix: string): string[] {
  const scope = basePath + prefix;
  const starts = [...Array.from(scope.matchAll(/\//g), ({ index }) => index), scope.length];
  // A pattern that repeats a variable of some prefix has spelled that prefix out.
  const spelled = (head: string): boolean => !!head.match(/\/:\w+/g)?.some((name) => `${source}/`.includes(`${name}/`));
  return starts.map((start) => scope.slice(0, start)).filter((head) => !spelled(head)).map((head) => head + source)
    .filter((path) => `${path}/`.startsWith(`${basePath}/`))
    .map((path) => path.slice(basePath.length) || "/");
}

/** Which of a route's paths `include` and `exclude` select. `prefix` is that of the interceptor's group. */
export function selects(
  { include, exclude = [] }: Selection,
  basePath: string,
  prefix: string,
  route: Pattern | undefined,
  where: string,
): Verdict {
  const all = (source: string): string[] => source[0] === "/" ? readings(source, basePath, prefix) : [source];
  // A guard must rather run too often than too seldom: `/x/*` covers `/x`, and every reading of a pattern counts.
  const covered = (source: string): string[] => /.\/\*$/.test(source) ? [source, source.slice(0, -2)] : [source];
  const included = !include || anyOf([include].flat().flatMap(all).flatMap(covered), route, where);
  const within = (source: string): string => all(source).find((it) => `${it}/`.startsWith(`${prefix}/`)) ?? source;
  const excluded = anyOf([exclude].flat().map(within), route, where);
  if (!included || excluded === true) return false;
  if (!excluded) return included;
  return (segments) => (included === true || included(segments)) && !excluded(segments);
}
