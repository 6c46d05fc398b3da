import { HttpError, notAcceptable, unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { addVary } from "../http/headers.ts";
import { coverage, JSON_TYPE } from "../http/media_type.ts";
import { queryOf } from "../http/url.ts";
import { type Field, parseQuery } from "../http/urlencoded.ts";
import type { Pattern } from "./pattern.ts";

/** By name: a value to equal, `true` for present, or `false` for absent. */
type Expectations = Readonly<Record<string, string | boolean>>;

/** What a request must have for a route to answer it. */
export interface When {
  /** In the query. If no route fits, it is a 400. */
  readonly params?: Expectations;
  /** If no route fits, it is a 404. */
  readonly headers?: Expectations;
}

export interface Selectable {
  readonly pattern: Pattern;
  /** `undefined` for a mounted handler, which takes any. */
  readonly methods: readonly string[] | undefined;
  readonly consumes: readonly string[] | undefined;
  readonly produces: readonly string[] | undefined;
  readonly when: When | undefined;
  /** It has an argument that checks `consumes` against a body that is really there. */
  readonly checksType: boolean;
  readonly formatOf?: (exchange: Exchange) => string | undefined;
}

export interface Candidate {
  readonly route: Selectable;
  readonly extension?: string;
}

function meets(expectations: Expectations = {}, read: (name: string) => unknown): boolean {
  return Object.entries(expectations).every(([name, expected]) =>
    typeof expected === "string" ? read(name) === expected : (read(name) != null) === expected
  );
}

function describe(expectations: Expectations = {}): string {
  const one = ([name, value]: [string, string | boolean]): string =>
    typeof value === "string" ? `${name}=${value}` : value ? name : `no ${name}`;
  return Object.entries(expectations).map(one).sort().join(" and ");
}

/** The same for two routes of one pattern and method that no request could tell apart. */
export function conditionKey({ consumes, produces, when }: Selectable): string {
  if (!consumes && !produces && !when) return "";
  const headers = Object.entries(when?.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value] as const);
  const parts = [
    consumes?.toSorted(),
    produces?.toSorted(),
    describe(when?.params),
    describe(Object.fromEntries(headers)),
  ];
  return parts.some(Boolean) ? parts.join("|") : "";
}

function methodRank({ methods }: Selectable, method: string): number {
  if (!methods) return 1;
  return methods.includes(method) ? 3 : method === "HEAD" && methods.includes("GET") ? 2 : 0;
}

function strictness(expectations: Expectations = {}): number {
  return Object.values(expectations).reduce((sum: number, value) => sum + (typeof value === "string" ? 1.01 : 1), 0);
}

function typeRank({ consumes, checksType }: Selectable, exchange: Exchange): number {
  if (!consumes) return 0.5;
  const rank = Math.max(...consumes.map((range) => coverage(range, exchange.contentType.type)));
  if (rank || !checksType) return rank;
  const { headers } = exchange.request;
  const empty = !headers.has("content-type") || headers.get("content-length") === "0" || !exchange.request.body;
  return empty ? 0.25 : 0;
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

function prefer({ route, extension }: Candidate, offers: readonly string[], exchange: Exchange): string | undefined {
  exchange.extension = extension;
  return exchange.prefer(offers, false, route.formatOf);
}

/** Narrows the routes that match a path by each condition in turn. The first that leaves none gives the error. */
function narrow<C extends Candidate>(all: readonly C[], exchange: Exchange): C[] {
  const { method, request: { headers } } = exchange;
  let left = all as C[];
  const keep = (fits: (route: Selectable, candidate: C) => unknown, fail: (routes: Selectable[]) => Error): void => {
    const kept = left.filter((candidate) => fits(candidate.route, candidate));
    if (!kept.length) throw fail(left.map(({ route }) => route));
    left = kept;
  };
  // Not `exchange.query`, which would keep what was read under the app's limits and not the route's.
  let query: Field[] | undefined;
  const queryValue = (name: string): unknown =>
    (query ??= parseQuery(queryOf(exchange.href), exchange.route.limits)).find((field) => field.name === name)?.value;
  const union = (routes: Selectable[], key: "consumes" | "produces"): string[] => [
    ...new Set(routes.flatMap((route) => route[key] ?? [])),
  ];

  keep(
    (route) => methodRank(route, method),
    () => new HttpError(405, `This path allows ${allowOf(all)}`, { headers: { allow: allowOf(all) } }),
  );
  for (const { route } of left) {
    const names = Object.keys(route.when?.headers ?? {});
    if (route.produces && left.length > 1) names.push("Accept");
    if (names.length) addVary(exchange.headers, names.join());
  }
  keep(
    (route) => typeRank(route, exchange),
    (routes) => unsupportedType(headers.get("content-type"), union(routes, "consumes")),
  );
  keep(
    ({ produces }, candidate) => !produces || prefer(candidate, produces, exchange),
    (routes) => notAcceptable(union(routes, "produces")),
  );
  keep(
    ({ when }) => meets(when?.params, (name) => queryValue(name)),
    (routes) => new HttpError(400, `The query needs ${routes.map(({ when }) => describe(when?.params)).join(", or ")}`),
  );
  keep(
    ({ when }) => meets(when?.headers, (name) => headers.get(name)),
    () => new HttpError(404, "No route matches these headers"),
  );
  return left;
}

/** The route that answers, of those whose pattern matches. They come most specific first. */
export function select<C extends Candidate>(all: readonly C[], exchange: Exchange): C {
  const { method } = exchange;
  let only: C | undefined;
  let conditional = false;
  for (const candidate of all) {
    const { route } = candidate;
    if (only && route.pattern.signature !== only.route.pattern.signature) break;
    if (!methodRank(route, method)) continue;
    conditional ||= !!(only || route.consumes || route.produces || route.when);
    only ??= candidate;
  }
  if (only && !conditional) return only;

  const fitting = narrow(all, exchange);
  const { route: { pattern }, extension } = fitting[0]!;
  let left = fitting.filter((it) => it.route.pattern.signature === pattern.signature && it.extension === extension);
  if (left.length === 1) return left[0]!;
  left = best(left, ({ route }) => strictness(route.when?.params));
  left = best(left, ({ route }) => strictness(route.when?.headers));
  left = best(left, ({ route }) => typeRank(route, exchange));
  left = best(left, ({ route }) => methodRank(route, method));
  // A route that declares nothing answers with JSON, and is the default among its fellows.
  const general = left.find(({ route }) => !route.produces);
  const offers = [...general ? [JSON_TYPE] : [], ...left.flatMap(({ route }) => route.produces ?? [])];
  const offer = prefer(left[0]!, offers, exchange);
  return left.find(({ route }) => route.produces?.includes(offer!)) ?? general ?? left[0]!;
}
