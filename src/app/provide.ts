import type { Arg } from "../args/arg.ts";
import { builtIn, COMPILE, type Site } from "../args/site.ts";
import { isObject, type Schema } from "../schema/shape.ts";
import type { Config } from "./config.ts";

/** A service's value may well have a `kind` of its own, so that alone does not make an argument. */
function isArgument(value: unknown, site: Site): value is Arg {
  if (!isObject(value) || !Object.hasOwn(value, "kind")) return false;
  if (Object.hasOwn(value, COMPILE) || Object.hasOwn(value, "remedy")) return true;
  return site.scope.settings.resolvers.some((resolver) => resolver.supports(value, site));
}

/**
 * Stands in for an argument wherever a scope uses it, for `use`. The value may be another argument, such as a `derive`.
 * Inside that, the replaced argument means what it would without this provision.
 *
 * @example
 * ```ts
 * import { createApp, derive, env, provide, type Route, service } from "handspring";
 *
 * declare const routes: Route[];
 *
 * const api = service<URL>("api");
 * const fromEnv = derive({ API_URL: env() }, ({ API_URL }) => new URL(API_URL));
 *
 * export default createApp({ use: [provide(api, fromEnv)], routes });
 * ```
 */
export function provide<T>(arg: Arg<T, string> | Schema<T>, value: NoInfer<T | Arg<T, string>>): Config {
  if (!isObject(arg) && typeof arg !== "function") {
    throw new TypeError("provide(): the first parameter is the argument to replace, such as a service(), not its name");
  }
  const constant = builtIn({ kind: "provided" }, () => () => value);
  return { provisions: [{ arg, standIn: (site) => isArgument(value, site as Site) ? value : constant }] };
}
