// Marks on the filters of `cors` and `telemetry`, by which the router and each other know them.
import type { Interceptor } from "./interceptor.ts";

/** The filter answers CORS preflights for the routes in its scope. */
export const CORS: unique symbol = /* @__PURE__ */ Symbol();

/** The filter traces requests. Its `around` never refuses one. */
export const TELEMETRY: unique symbol = /* @__PURE__ */ Symbol();

export function mayRefuse(filter: Interceptor): boolean {
  if (TELEMETRY in filter) return false;
  return [filter.before, filter.around, filter.args].some(Boolean);
}

/** The method that a CORS preflight asks about, or `undefined` for any other request. */
export function preflightMethod({ method, headers }: Request): string | undefined {
  if (method !== "OPTIONS" || !headers.has("origin")) return;
  return headers.get("access-control-request-method") || undefined;
}
