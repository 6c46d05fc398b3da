// This folder finds the route for a request. This file gives the routes whose pattern matches a path, `select.ts` picks
// one of them by method and conditions, and `coverage.ts` tells which interceptors run for it.
import { decodeSegment, splitPath } from "../http/target.ts";
import type { Captures, Matcher } from "./match.ts";
import { compareSpecificity, isSingle, type Pattern, type Segment } from "./pattern.ts";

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

function childOf<R>(branch: Branch<R>, { type, text }: Segment): Branch<R> {
  if (type === "variable") {
    branch.variable ??= {};
    return branch.variable;
  }
  branch.literals ??= new Map();
  if (!branch.literals.has(text)) branch.literals.set(text, {});
  return branch.literals.get(text)!;
}

function insert<R extends Routable>(root: Branch<R>, route: R): void {
  let branch = root;
  for (const segment of route.pattern.segments) {
    if (!isSingle(segment)) {
      branch.open ??= [];
      branch.open.push(route);
      return;
    }
    branch = childOf(branch, segment);
  }
  branch.ending ??= [];
  branch.ending.push(route);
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

function isDotSegment(segment: string): boolean {
  return segment === "." || segment === "..";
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
  const isShortened = matrix || extension !== undefined;
  if (isShortened && segments.some(isDotSegment)) return;
  collect(root, segments, 0, extension, found);
}

function viewsOf<R extends Routable>(routes: readonly R[]): View<R>[] {
  const views = new Map<string, View<R>>();
  const file = (route: R, extensions: readonly string[]): void => {
    const { matrix } = route;
    const key = `${matrix}${extensions}`;
    if (!views.has(key)) views.set(key, { root: {}, matrix, extensions });
    insert(views.get(key)!.root, route);
  };
  for (const route of routes) {
    if (route.extensions.length) file(route, route.extensions);
    file(route, []);
  }
  return [...views.values()];
}

/** Among equal patterns, a match that takes the extension for a format comes first. */
function bySpecificity(a: Match<Routable>, b: Match<Routable>): number {
  return compareSpecificity(a.route.pattern, b.route.pattern) || Number(!a.extension) - Number(!b.extension);
}

/** Gives every route whose pattern matches a normalised path, the most specific first. */
export function createRouter<R extends Routable>(routes: readonly R[]): (path: string) => readonly Match<R>[] {
  const views = viewsOf(routes);
  // Only the paths that a route spells out are remembered, so clients cannot make this grow.
  const fixedPaths = new Set(routes.flatMap(({ pattern }) => pattern.variables.size ? [] : pattern.source));
  const remembered = new Map<string, readonly Match<R>[]>();

  return (path) => {
    const known = remembered.get(path);
    if (known) return known;
    const found: Match<R>[] = [];
    for (const view of views) search(view, path, found);
    if (found.length > 1) found.sort(bySpecificity);
    if (fixedPaths.has(path)) {
      for (const { captures } of found) Object.freeze(captures);
      remembered.set(path, found);
    }
    return found;
  };
}
