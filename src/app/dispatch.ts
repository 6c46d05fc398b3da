// From a request to the plan that answers it: a route's, or a refusal's where no route fits.
import type { ExecutionContext } from "../http/context.ts";
import { HttpError } from "../http/errors.ts";
import type { Incoming } from "../http/incoming.ts";
import type { Refusal, Routing } from "../http/routing.ts";
import { afterSegments, pathOf, segmentsOf } from "../http/target.ts";
import { methodFit } from "../routing/conditions.ts";
import { toParams } from "../routing/match.ts";
import { createRouter, type Match, type Routable } from "../routing/router.ts";
import { allowOf, select } from "../routing/select.ts";
import { CORS, preflightMethod } from "./filter_roles.ts";
import type { RoutePlan } from "./plan.ts";
import type { Refusals } from "./refusals.ts";
import type { Settings } from "./settings.ts";

/** What the app made of a request's path. */
export interface RouteMatch {
  /** Those after `basePath`: decoded, and without matrix variables or an extension that names a format. */
  readonly segments: readonly string[];
  readonly params: Readonly<Record<string, string>>;
}

/** What another router passes on with a request. */
export interface Host {
  readonly env?: unknown;
  readonly executionContext?: ExecutionContext;
  /** The start of the path, which that router has matched. */
  readonly prefix?: string;
  /** The pattern by which it matched that, such as `/:tenant/api`. It names the route in traces. */
  readonly prefixPattern?: string;
  /** The request's first attributes. */
  readonly attributes?: Iterable<readonly [string, unknown]>;
  /** Headers already set for the response. */
  readonly headers?: Headers;
  /** May answer in a route's place, as where that router's own guards would have judged the path otherwise. */
  readonly divert?: (match: RouteMatch) => Response | undefined;
  /** Whether a POST may be taken for this method, as `methodOverride` asks. That router's guards saw only the POST. */
  readonly allowsMethod?: (method: string) => boolean;
  /** Answers in the app's place where no pattern matches. */
  readonly fallback?: () => Response | Promise<Response>;
}

export type RoutablePlan = RoutePlan & Routable;

export interface Destination extends Routing {
  readonly plan: RoutePlan;
  /** Every route whose pattern matches. A stand-alone handler has no route table. */
  readonly matches?: Search["matches"];
  readonly prefixPattern?: Host["prefixPattern"];
}

interface HostAnswer {
  readonly hostAnswer: Response | Promise<Response>;
}

export type Dispatcher = (incoming: Incoming, host: Host) => Destination | HostAnswer;

/** How far the search for a route has come. A refusal is told by what was found until then. */
interface Search {
  readonly prefix: string;
  readonly prefixPattern: string | undefined;
  /** After the prefix, where the request's path starts with that. */
  path: string;
  isUnderPrefix: boolean;
  /** The routes whose pattern matches, the most specific first. */
  matches: readonly Match<RoutablePlan>[];
  readonly vary: string[];
}

/** The route that a CORS preflight asks about, if that has `cors`. No route that takes OPTIONS comes before it. */
function preflightTarget({ matches }: Search, { method, request }: Incoming): RoutePlan | undefined {
  const requested = method === "OPTIONS" && preflightMethod(request);
  if (!requested) return;
  const target = matches.find(({ route }) => methodFit(route, requested))?.route;
  return target?.settings.filters.some(([filter]) => CORS in filter) ? target : undefined;
}

function refusedTo(plan: RoutePlan, { prefix, path, matches, vary }: Search, refusal: Refusal): Destination {
  const segments = matches[0]?.segments ?? segmentsOf(path);
  return { plan, route: plan.route, prefix, path, segments, params: {}, extension: undefined, vary, refusal, matches };
}

export function createDispatcher(plans: readonly RoutablePlan[], refusals: Refusals, settings: Settings): Dispatcher {
  const { basePath, limits } = settings;
  const findMatches = createRouter(plans);
  const base = segmentsOf(basePath);

  function matchPath(search: Search, href: string, hostPrefix: string): void {
    search.path = pathOf(href);
    const prefix = hostPrefix ? [...segmentsOf(hostPrefix), ...base] : base;
    const rest = prefix.length ? afterSegments(search.path, prefix) : search.path;
    if (rest === undefined) return;
    search.path = rest;
    search.isUnderPrefix = true;
    search.matches = findMatches(rest);
  }

  function selectRoute({ prefix, prefixPattern, path, matches, vary }: Search, incoming: Incoming): Destination {
    const { route: plan, segments, captures, extension } = select(matches, { incoming, limits, vary });
    const { route } = plan;
    const params = toParams(captures);
    return { plan, route, prefix, path, segments, params, extension, vary, refusal: undefined, matches, prefixPattern };
  }

  function refuse(search: Search, { method }: Incoming, error: unknown): Destination {
    const { path, isUnderPrefix, matches } = search;
    const asksForMethods = method === "OPTIONS" && (error as HttpError).status === 405;
    const refusal: Refusal = asksForMethods ? { tag: "options", allow: allowOf(matches) } : { tag: "error", error };
    const nearest = matches.find(({ route }) => route.methods?.includes(method)) ?? matches[0];
    const plan = nearest
      ? refusals.forRoute(nearest.route.settings)
      : refusals.forPath(isUnderPrefix ? path : undefined);
    return refusedTo(plan, search, refusal);
  }

  function chooseAmongMatches(search: Search, incoming: Incoming, host: Host): Destination {
    const target = preflightTarget(search, incoming);
    if (target) {
      return refusedTo(refusals.forRoute(target.settings), search, { tag: "options", allow: allowOf(search.matches) });
    }
    const destination = selectRoute(search, incoming);
    const response = host.divert?.(destination);
    if (!response) return destination;
    return refusedTo(refusals.forDiversion(destination.plan.settings), search, { tag: "diverted", response });
  }

  return (incoming, host) => {
    const hostPrefix = host.prefix?.replace(/\/$/, "") ?? "";
    const search: Search = {
      prefix: hostPrefix + basePath,
      prefixPattern: host.prefixPattern,
      path: "",
      isUnderPrefix: false,
      matches: [],
      vary: [],
    };
    try {
      matchPath(search, incoming.href, hostPrefix);
      if (search.matches.length) return chooseAmongMatches(search, incoming, host);
    } catch (error) {
      return refuse(search, incoming, error);
    }
    if (host.fallback) return { hostAnswer: host.fallback() };
    return refuse(search, incoming, new HttpError(404, "No route matches this path"));
  };
}
