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
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
}

/** Which of a route's paths `include` and `exclude` select. On a group, a pattern may leave out the `prefix`. */
export function selects(
  { include, exclude = [] }: Selection,
  prefix: string,
  route: Pattern | undefined,
  where: string,
): Verdict {
  const full = (source: string): string => `${source}/`.startsWith(`${prefix}/`) ? source : prefix + source;
  // A guard must rather run too often than too seldom: `/x/*` covers `/x`, and both readings of a pattern count.
  const included = !include || anyOf(
    [...new Set([...include, ...include.map(full)])].flatMap((source) => {
      return /.\/\*$/.test(source) ? [source, source.slice(0, -2)] : [source];
    }),
    route,
    where,
  );
  const excluded = anyOf(exclude.map(full), route, where);
  if (!included || excluded === true) return false;
  if (!excluded) return included;
  return (segments) => (included === true || included(segments)) && !excluded(segments);
}
