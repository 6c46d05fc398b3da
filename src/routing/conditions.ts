// What a route asks of a request, beyond its path, and how closely a request fits that.
import type { Incoming } from "../http/incoming.ts";
import { coverage } from "../http/media_type.ts";
import type { FormatOf } from "../http/routing.ts";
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
  readonly formatOf?: FormatOf;
}

/** Higher is closer, and `none` does not fit at all. */
const METHOD_FIT = { none: 0, anyMethod: 1, headAsGet: 2, named: 3 };

/** These lie below every fit of a media range, which starts at 1. */
const TYPE_FIT = { none: 0, emptyBody: 0.25, anyType: 0.5 };

/** Among equally many expectations, one of a value is stricter than one of presence. */
const WEIGHTS = { presence: 1, value: 1.01 };

export function meets(expectations: Expectations = {}, read: (name: string) => unknown): boolean {
  return Object.entries(expectations).every(([name, expected]) => {
    const value = read(name);
    return typeof expected === "string" ? value === expected : (value != null) === expected;
  });
}

function describeOne([name, expected]: [string, string | boolean]): string {
  if (typeof expected === "string") return `${name}=${expected}`;
  return expected ? name : `no ${name}`;
}

export function describe(expectations: Expectations = {}): string {
  return Object.entries(expectations).map(describeOne).sort().join(" and ");
}

export function hasConditions({ consumes, produces, when }: Selectable): boolean {
  return Boolean(consumes || produces || when);
}

/** The same for two routes of one pattern and method that no request could tell apart. */
export function conditionKey(route: Selectable): string {
  if (!hasConditions(route)) return "";
  const { consumes, produces, when } = route;
  const headers = Object.entries(when?.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value] as const);
  const parts = [
    consumes?.toSorted(),
    produces?.toSorted(),
    describe(when?.params),
    describe(Object.fromEntries(headers)),
  ];
  return parts.some(Boolean) ? parts.join("|") : "";
}

export function methodFit({ methods }: Selectable, method: string): number {
  if (!methods) return METHOD_FIT.anyMethod;
  if (methods.includes(method)) return METHOD_FIT.named;
  return method === "HEAD" && methods.includes("GET") ? METHOD_FIT.headAsGet : METHOD_FIT.none;
}

export function strictness(expectations: Expectations = {}): number {
  const weights = Object.values(expectations).map((it) => typeof it === "string" ? WEIGHTS.value : WEIGHTS.presence);
  return weights.reduce((sum, weight) => sum + weight, 0);
}

export function typeFit({ consumes, checksType }: Selectable, incoming: Incoming): number {
  if (!consumes) return TYPE_FIT.anyType;
  const fit = Math.max(...consumes.map((range) => coverage(range, incoming.contentType.type)));
  if (fit || !checksType) return fit;
  const { headers } = incoming.request;
  const empty = !headers.has("content-type") || headers.get("content-length") === "0" || !incoming.request.body;
  return empty ? TYPE_FIT.emptyBody : TYPE_FIT.none;
}
