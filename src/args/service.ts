import type { Arg } from "./arg.ts";
import { builtIn, refuse } from "./site.ts";

/**
 * Something that the app is given, such as a database. An app that uses one and has no `provide` for it is not built.
 * The name is only for messages: a service is told by its identity.
 *
 * @example
 * ```ts
 * import { createApp, get, provide, service } from "handspring";
 *
 * const clock = service<() => Date>("clock");
 *
 * export default createApp({
 *   use: [provide(clock, () => new Date())],
 *   routes: [get("/now", { args: { clock } }, ({ clock }) => ({ now: clock() }))],
 * });
 * ```
 */
export function service<T>(name: string): Arg<T> {
  return builtIn({ kind: "service" }, (site) => {
    refuse(site, `nobody provides the service "${name}". Add provide(${name}, value) to use`);
  });
}
