import type { ExecutionContext } from "../http/context.ts";
import { HttpError, misdeclared } from "../http/errors.ts";
import { createShared, Exchange, type Report } from "../http/exchange.ts";
import type { MaybePromise } from "../http/maybe.ts";
import { afterSegments, pathOf, segmentsOf } from "../http/url.ts";
import { compileMatcher, toParams } from "../routing/match.ts";
import { createRouter, type Match, type Routable } from "../routing/router.ts";
import { allowOf, conditionKey, select } from "../routing/select.ts";
import { adapt } from "./adapters.ts";
import type { Config } from "./config.ts";
import { type Endpoint, endpointsOf, toPrefix } from "./endpoints.ts";
import { createPlan, type Plan, planRefusal } from "./plan.ts";
import type { Route } from "./routes.ts";
import { DEFAULT_SETTINGS, extend, type Settings } from "./settings.ts";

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

/** What another router passes on with a request. */
export interface Host {
  readonly env?: unknown;
  readonly executionContext?: ExecutionContext;
  /** The start of the path, which that router has matched. */
  readonly prefix?: string;
  /** The request's first attributes. */
  readonly attributes?: Iterable<readonly [string, unknown]>;
  /** Headers already set for the response. */
  readonly headers?: Headers;
  /** Answers in the app's place where no pattern matches. */
  readonly fallback?: () => Response | Promise<Response>;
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

type Routed = Plan & Routable;

function planRoute(endpoint: Endpoint): Routed {
  const { name, methods, target, settings } = endpoint;
  const pattern = endpoint.pattern!;
  const foreign = !methods && adapt(target, settings.adapters, name);
  const handle = target as (values: unknown) => unknown;
  const plan = createPlan(endpoint, foreign ? (_, exchange) => foreign(exchange) : (values) => handle(values));
  return { ...plan, pattern, match: compileMatcher(pattern, name), extensions: foreign ? [] : plan.extensions };
}

function refuseTwins(routes: readonly Routed[]): void {
  const seen = new Map<string, Routed>();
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
  return extend({ ...DEFAULT_SETTINGS, basePath }, config, "", "The app");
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
  const { basePath } = settings;
  const base = segmentsOf(basePath);
  const routes = endpointsOf(config.routes, settings).map(planRoute);
  refuseTwins(routes);
  const find = createRouter(routes);
  const shared = createShared(config.report, config.env);
  const unrouted = planRefusal("The app", settings);

  function refuse(exchange: Exchange, refusal: unknown, matches: readonly Match<Routed>[]): MaybePromise<Response> {
    exchange.extension = undefined;
    exchange.segments = matches[0]?.segments ?? segmentsOf(exchange.path);
    const asksAllow = exchange.method === "OPTIONS" && (refusal as HttpError).status === 405;
    exchange.refusal = asksAllow ? new Headers({ allow: allowOf(matches) }) : refusal;
    return unrouted.run(exchange);
  }

  /** `prefix` is the host's. */
  function answer(exchange: Exchange, prefix: string, fallback?: Host["fallback"]): MaybePromise<Response> {
    let matches: readonly Match<Routed>[] = [];
    let route: Routed | undefined;
    try {
      let path: string | undefined = exchange.path = pathOf(exchange.href);
      exchange.prefix = prefix + basePath;
      if (exchange.prefix) path = afterSegments(path, prefix ? [...segmentsOf(prefix), ...base] : base);
      if (path !== undefined) matches = find(exchange.path = path);
      if (matches.length) {
        const match = select(matches, exchange);
        exchange.params = toParams(match.captures);
        exchange.segments = match.segments;
        exchange.extension = match.extension;
        route = match.route;
      }
    } catch (error) {
      return refuse(exchange, error, matches);
    }
    if (!route) {
      return fallback ? fallback() : refuse(exchange, new HttpError(404, "No route matches this path"), matches);
    }
    exchange.route = route.target;
    return route.run(exchange);
  }

  return {
    fetch: (request, env, executionContext) =>
      answer(new Exchange(request, shared, unrouted.target, env, executionContext), ""),
    dispatch(request, host) {
      const exchange = new Exchange(request, shared, unrouted.target, host.env, host.executionContext);
      for (const [name, value] of host.attributes ?? []) exchange.attributes.set(name, value);
      if (host.headers) exchange.addedHeaders = new Headers(host.headers);
      return answer(exchange, host.prefix?.replace(/\/$/, "") ?? "", host.fallback);
    },
    declaration: config,
  };
}
