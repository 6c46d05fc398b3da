// What the route table says to a preflight.
import type { Destination, RoutablePlan } from "../app/dispatch.ts";
import { CORS } from "../app/filter_roles.ts";
import type { Interceptor } from "../app/interceptor.ts";
import type { Context } from "../http/context.ts";
import type { Exchange } from "../http/exchange.ts";
import { hasConditions, methodFit } from "../routing/conditions.ts";

function filterOf({ settings }: RoutablePlan): Interceptor | undefined {
  return settings.filters.map(([filter]) => filter).find((filter) => CORS in filter);
}

/** The routes that could answer a method. A route with conditions may leave the request to a less specific one. */
function reachable(routes: readonly RoutablePlan[], method: string): RoutablePlan[] {
  const fitting = routes.filter((route) => methodFit(route, method));
  const certain = fitting.findIndex((route) => !hasConditions(route));
  if (certain < 0) return fitting;
  const { signature } = fitting[certain]!.pattern;
  return fitting.filter((route, index) => index < certain || route.pattern.signature === signature);
}

/** A preflight must not open a route that has no CORS, or that another `cors` speaks for. */
function speaksFor(filter: Interceptor, routes: readonly RoutablePlan[], method: string): boolean {
  const filters = reachable(routes, method).map(filterOf);
  return !filters.length || (filters[0] === filter && filters.every(Boolean));
}

function destinationOf(context: Context): Destination {
  return (context as Exchange).routing as Destination;
}

/** The router's error, where no route has the request's path. */
export function missingPath(context: Context): unknown {
  const { matches, refusal } = destinationOf(context);
  return matches?.length === 0 && refusal?.tag === "error" ? refusal.error : undefined;
}

/** The methods that a filter may allow at the request's path, or `undefined` where it may not allow the requested one. */
export function allowedMethods(filter: Interceptor, context: Context, requested: string): string[] | undefined {
  const { matches } = destinationOf(context);
  // A stand-alone handler takes whatever its router sends it.
  if (!matches) return [...new Set(["OPTIONS", requested])].sort();

  const routes = matches.map(({ route }) => route);
  if (!speaksFor(filter, routes, requested)) return;
  const methods = new Set(routes.flatMap((route) => route.methods ?? [requested]));
  if (methods.has("GET")) methods.add("HEAD");
  methods.add("OPTIONS");
  return [...methods].filter((method) => speaksFor(filter, routes, method)).sort();
}
