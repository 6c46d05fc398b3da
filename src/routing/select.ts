import { HttpError, notAcceptable, unsupportedType } from "../http/errors.ts";
import type { Incoming } from "../http/incoming.ts";
import type { Limits } from "../http/limits.ts";
import { JSON_TYPE } from "../http/media_type.ts";
import { describe, hasConditions, meets, methodFit, type Selectable, strictness, typeFit } from "./conditions.ts";

export { conditionKey, type Selectable, type When } from "./conditions.ts";

export interface Candidate {
  readonly route: Selectable;
  readonly extension?: string;
}

export interface SelectionContext {
  readonly incoming: Incoming;
  /** The app's, as no route's apply yet. */
  readonly limits: Limits;
  /** Collects the names of the headers that the choice depends on. */
  readonly vary: string[];
}

function best<C>(candidates: C[], score: (candidate: C) => number): C[] {
  const top = Math.max(...candidates.map(score));
  return candidates.filter((candidate) => score(candidate) === top);
}

export function allowOf(candidates: readonly Candidate[]): string {
  const methods = new Set(candidates.flatMap(({ route }) => route.methods ?? []));
  if (methods.has("GET")) methods.add("HEAD");
  return [...methods.add("OPTIONS")].sort().join(", ");
}

function prefer(
  { route, extension }: Candidate,
  offers: readonly string[],
  context: SelectionContext,
): string | undefined {
  const { incoming, limits } = context;
  const named = route.formatOf?.(extension, () => incoming.query(limits));
  return incoming.prefer(offers, false, named);
}

/** Narrows the routes that match a path by each condition in turn. The first that leaves none gives the error. */
function narrow<C extends Candidate>(all: readonly C[], context: SelectionContext): C[] {
  const { incoming, limits, vary } = context;
  const { method, request: { headers } } = incoming;
  let left = all as C[];
  const keep = (fits: (route: Selectable, candidate: C) => unknown, fail: (routes: Selectable[]) => Error): void => {
    const kept = left.filter((candidate) => fits(candidate.route, candidate));
    if (!kept.length) throw fail(left.map(({ route }) => route));
    left = kept;
  };
  const queryValue = (name: string): unknown => incoming.query(limits).find((field) => field.name === name)?.value;
  const union = (routes: Selectable[], key: "consumes" | "produces"): string[] => [
    ...new Set(routes.flatMap((route) => route[key] ?? [])),
  ];

  keep(
    (route) => methodFit(route, method),
    () => new HttpError(405, `This path allows ${allowOf(all)}`, { headers: { allow: allowOf(all) } }),
  );
  for (const { route } of left) {
    vary.push(...Object.keys(route.when?.headers ?? {}));
    if (route.produces && left.length > 1) vary.push("Accept");
  }
  keep(
    (route) => typeFit(route, incoming),
    (routes) => unsupportedType(headers.get("content-type"), union(routes, "consumes")),
  );
  keep(
    ({ produces }, candidate) => !produces || prefer(candidate, produces, context),
    (routes) => notAcceptable(union(routes, "produces")),
  );
  keep(
    ({ when }) => meets(when?.params, queryValue),
    (routes) => new HttpError(400, `The query needs ${routes.map(({ when }) => describe(when?.params)).join(", or ")}`),
  );
  keep(
    ({ when }) => meets(when?.headers, (name) => headers.get(name)),
    () => new HttpError(404, "No route matches these headers"),
  );
  return left;
}

/** The usual case: one route has the most specific pattern and the method, and asks for nothing else. */
function unrivalled<C extends Candidate>(all: readonly C[], method: string): C | undefined {
  let first: C | undefined;
  for (const candidate of all) {
    const { route } = candidate;
    if (first && route.pattern.signature !== first.route.pattern.signature) break;
    if (!methodFit(route, method)) continue;
    if (first || hasConditions(route)) return;
    first = candidate;
  }
  return first;
}

/** The route that answers, of those whose pattern matches. They come most specific first. */
export function select<C extends Candidate>(all: readonly C[], context: SelectionContext): C {
  const { incoming } = context;
  const { method } = incoming;
  const only = unrivalled(all, method);
  if (only) return only;

  const fitting = narrow(all, context);
  const { route: { pattern }, extension } = fitting[0]!;
  let left = fitting.filter((it) => it.route.pattern.signature === pattern.signature && it.extension === extension);
  if (left.length === 1) return left[0]!;
  left = best(left, ({ route }) => strictness(route.when?.params));
  left = best(left, ({ route }) => strictness(route.when?.headers));
  left = best(left, ({ route }) => typeFit(route, incoming));
  left = best(left, ({ route }) => methodFit(route, method));
  // A route that declares nothing answers with JSON, and is the default among its fellows.
  const general = left.find(({ route }) => !route.produces);
  const offers = [...general ? [JSON_TYPE] : [], ...left.flatMap(({ route }) => route.produces ?? [])];
  const offer = prefer(left[0]!, offers, context);
  return left.find(({ route }) => route.produces?.includes(offer!)) ?? general ?? left[0]!;
}
