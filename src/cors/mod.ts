/**
 * Lets pages on other origins call an app. It sets the CORS headers, and answers preflights from the route table.
 *
 * @module
 */
import type { Config } from "../app/config.ts";
import { CORS, mayRefuse } from "../app/filter_roles.ts";
import type { Interceptor } from "../app/interceptor.ts";
import { createFilter } from "./filter.ts";
import { checkOptions, type CorsOptions } from "./options.ts";

export type { CorsOptions } from "./options.ts";

/** The filter replaces an outer scope's, and stands before every filter that could refuse a request. */
function insert(filter: Interceptor, inherited: readonly Interceptor[]): readonly Interceptor[] {
  const others = inherited.filter((other) => !(CORS in other));
  const firstGuard = others.findIndex(mayRefuse);
  return firstGuard < 0 ? [...others, filter] : others.toSpliced(firstGuard, 0, filter);
}

/**
 * CORS for an app, a group, a route or a stand-alone `handler`. It runs before every guard, and the nearest one wins.
 *
 * @example
 * ```ts
 * import { createApp, get } from "handspring";
 * import { cors } from "handspring/cors";
 *
 * export default createApp({
 *   use: [cors({ origin: ["https://app.example"], credentials: true })],
 *   routes: [get("/ping", () => "pong")],
 * });
 * ```
 */
export function cors(options: CorsOptions = {}): Config {
  checkOptions(options);
  const filter = createFilter(options);
  return { filters: (inherited) => insert(filter, inherited) };
}
