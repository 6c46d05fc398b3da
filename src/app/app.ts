import { misdeclared } from "../common/messages.ts";
import type { ExecutionContext } from "../http/context.ts";
import { createShared, type Report } from "../http/exchange.ts";
import { compileMatcher } from "../routing/match.ts";
import { conditionKey } from "../routing/select.ts";
import { adapt } from "./adapters.ts";
import type { Config } from "./config.ts";
import { createDispatcher, type Host, type RoutablePlan } from "./dispatch.ts";
import { type Endpoint, endpointsOf, type Group, toPrefix } from "./endpoints.ts";
import { respond } from "./pipeline.ts";
import { planRoute, type RoutePlan } from "./plan.ts";
import { planRefusals, type Refusals } from "./refusals.ts";
import type { Route } from "./routes.ts";
import { extend, rootSettings, type Settings } from "./settings.ts";

/** What an app and a stand-alone `handler` take from their surroundings. */
export interface Surroundings {
  /** Where `env()` looks after the runtime's bindings, such as `process.env`. */
  readonly env?: object;
  /** Receives each unexpected error. Default `console.error`. */
  readonly report?: Report;
}

/** What {@linkcode createApp} takes. */
export interface AppConfig extends Config, Surroundings {
  /** In any order: the most specific one that fits answers. */
  readonly routes: readonly Route[];
  /** A literal path that stands before every route's. */
  readonly basePath?: string | undefined;
}

/** An application, fit for `export default`, `Deno.serve`, `Bun.serve` and @hono/node-server. */
export interface App {
  /** Answers a request. It works detached from its object, and never throws or rejects. */
  readonly fetch: (
    request: Request,
    env?: unknown,
    executionContext?: ExecutionContext,
  ) => Response | Promise<Response>;
  /** As `fetch`, under another router. `toHono` is built on it. */
  readonly dispatch: (request: Request, host: Host) => Response | Promise<Response>;
  /** What it was built from. */
  readonly declaration: AppConfig;
}

/** `methodOverride` takes the place of `respond`, since it reads the body before a route is chosen. */
export interface MethodOverride extends NonNullable<Settings["methodOverride"]> {
  readonly responderFor: (refusals: Refusals) => typeof respond;
}

function planHandler(endpoint: Endpoint): RoutePlan {
  const handle = endpoint.target as (values: unknown) => unknown;
  return planRoute(endpoint, (values) => handle(values));
}

/** A mounted handler gets the path as it is, extension and all. */
function planMount(endpoint: Endpoint): RoutePlan {
  const forward = adapt(endpoint.target, endpoint.settings.adapters, endpoint.name);
  return { ...planRoute(endpoint, (_, exchange) => forward(exchange)), extensions: [] };
}

function planEndpoint(endpoint: Endpoint): RoutablePlan {
  const pattern = endpoint.pattern!;
  const plan = endpoint.methods ? planHandler(endpoint) : planMount(endpoint);
  return Object.assign(plan, { pattern, match: compileMatcher(pattern, endpoint.name) });
}

function refuseTwins(routes: readonly RoutablePlan[]): void {
  const seen = new Map<string, RoutablePlan>();
  for (const route of routes) {
    for (const method of route.methods ?? [""]) {
      const key = `${method} ${route.pattern.signature} ${conditionKey(route)}`;
      const twin = seen.get(key);
      if (twin) {
        misdeclared(route.name, `nothing tells it from ${twin.name}. Remove one, or add when, consumes or produces`);
      }
      seen.set(key, route);
    }
  }
}

export function appSettings(config: AppConfig): Settings {
  const basePath = toPrefix(config.basePath ?? "", "The app's basePath");
  return extend(rootSettings(basePath), config, "", "The app");
}

/**
 * Builds an app. A mistake in a declaration throws here, and names the route and the remedy.
 *
 * @example
 * ```ts
 * import { createApp, get, query } from "handspring";
 *
 * export default createApp({
 *   routes: [get("/hello", { args: { name: query() } }, ({ name }) => `Hello, ${name}`)],
 * });
 * ```
 */
export function createApp(config: AppConfig): App {
  const settings = appSettings(config);
  const groups: Group[] = [];
  const endpoints = endpointsOf(config.routes, settings, groups);
  // The routes come first, so that a mistake which they share with the refusals is told by a route's name.
  const routes = endpoints.map(planEndpoint);
  const refusals = planRefusals(settings, groups, endpoints);
  refuseTwins(routes);
  settings.selections.warnOfUnmatched();

  const dispatcher = createDispatcher(routes, refusals, settings);
  const shared = createShared(config.report, config.env);
  const override = routes.find((route) => route.settings.methodOverride)?.settings.methodOverride;
  const answer = (override as MethodOverride | undefined)?.responderFor(refusals) ?? respond;
  return {
    fetch: (request, env, executionContext) => answer(request, { env, executionContext }, dispatcher, shared),
    dispatch: (request, host) => answer(request, host, dispatcher, shared),
    declaration: config,
  };
}
