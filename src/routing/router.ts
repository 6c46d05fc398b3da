import { decodeSegment, splitPath } from "../http/url.ts";
import type { Captures, Matcher } from "./match.ts";
import { compareSpecificity, LITERAL, type Pattern, VARIABLE } from "./pattern.ts";

export interface Routable {
  readonly pattern: Pattern;
  readonly match: Matcher;
  /** `;` starts a segment's matrix variables. */
  readonly matrix: boolean;
  /** The extensions that name a format, and are no part of the last segment. */
  readonly extensions: readonly string[];
}

export interface Match<R> {
  readonly route: R;
  /** The decoded segments, as this route sees them. */
  readonly segments: readonly string[];
  readonly captures: Captures;
  readonly extension: string | undefined;
}

interface Branch<R> {
  literals?: Map<string, Branch<R>>;
  variable?: Branch<R>;
  /** Routes whose pattern ends here. */
  ending?: R[];
  /** Routes whose pattern goes on with what a tree cannot index. */
  open?: R[];
}

/** The routes that see a path in one way. Most apps have only the plain one. */
interface View<R> {
  readonly root: Branch<R>;
  readonly matrix: boolean;
  readonly extensions: readonly string[];
}

function insert<R extends Routable>(root: Branch<R>, route: R): void {
  let branch = root;
  for (const { kind, text } of route.pattern.tokens) {
    if (kind === VARIABLE) branch = branch.variable ??= {};
    else if (kind === LITERAL) {
      const literals = branch.literals ??= new Map();
      if (!literals.has(text)) literals.set(text, {});
      branch = literals.get(text);
    } else {
      (branch.open ??= []).push(route);
      return;
    }
  }
  (branch.ending ??= []).push(route);
}

function collect<R extends Routable>(
  branch: Branch<R>,
  segments: readonly string[],
  at: number,
  extension: string | undefined,
  found: Match<R>[],
): void {
  const segment = segments[at];
  if (segment !== undefined) {
    const literal = branch.literals?.get(segment);
    if (literal) collect(literal, segments, at + 1, extension, found);
    if (branch.variable && segment) collect(branch.variable, segments, at + 1, extension, found);
  } else if (branch.ending) add(branch.ending, segments, extension, found);
  if (branch.open) add(branch.open, segments, extension, found);
}

function add<R extends Routable>(
  routes: R[],
  segments: readonly string[],
  extension: string | undefined,
  found: Match<R>[],
): void {
  for (const route of routes) {
    const captures = route.match(segments);
    if (captures) found.push({ route, segments, captures, extension });
  }
}

function search<R extends Routable>({ root, matrix, extensions }: View<R>, path: string, found: Match<R>[]): void {
  let segments = splitPath(path);
  if (matrix) segments = segments.map((segment) => segment.split(";", 1)[0]!);
  if (path.includes("%")) segments = segments.map(decodeSegment);
  let extension: string | undefined;
  if (extensions.length) {
    const last = segments.pop()!;
    extension = extensions.find((name) => last.endsWith(`.${name}`));
    if (!extension) return;
    segments.push(last.slice(0, -extension.length - 1));
  }
  // Taking something off a segment must not leave a dot segment that normalising never saw.
  if ((matrix || extension) && segments.some((segment) => segment === "." || segment === "..")) return;
  collect(root, segments, 0, extension, found);
}

/** Gives every route whose pattern matches a normalised path, the most specific first. */
export function createRouter<R extends Routable>(routes: readonly R[]): (path: string) => readonly Match<R>[] {
  const byKey = new Map<string, View<R>>();
  for (const route of routes) {
    const { matrix } = route;
    for (const extensions of route.extensions.length ? [route.extensions, []] : [[]]) {
      const key = `${matrix}${extensions}`;
      if (!byKey.has(key)) byKey.set(key, { root: {}, matrix, extensions });
      insert(byKey.get(key)!.root, route);
    }
  }
  const views = [...byKey.values()];
  const order = (a: Match<R>, b: Match<R>): number =>
    compareSpecificity(a.route.pattern, b.route.pattern) || +!a.extension - +!b.extension;

  // Only the paths that a route spells out are remembered, so clients cannot make this grow.
  const known = new Map<string, readonly Match<R>[] | null>();
  for (const { pattern } of routes) if (!pattern.variables.size) known.set(pattern.source, null);

  return (path) => {
    const remembered = known.get(path);
    if (remembered) return remembered;
    const found: Match<R>[] = [];
    for (const view of views) search(view, path, found);
    if (found.length > 1) found.sort(order);
    if (remembered === null) {
      for (const { captures } of found) Object.freeze(captures);
      known.set(path, found);
    }
    return found;
  };
}
