import { type App, createApp } from "./app.ts";
import type { Config } from "./config.ts";
import { REBUILD, type Rebuildable } from "./standalone.ts";

function overriding(config: Config): Config {
  return {
    ...config,
    use: config.use?.map(overriding),
    provisions: config.provisions?.map((provision) => ({ ...provision, overrides: true })),
  };
}

/**
 * A new app, or stand-alone `handler`, in which these provisions outrank all others. The first is unchanged.
 *
 * @example
 * ```ts
 * import { type App, type Arg, override, provide } from "handspring";
 *
 * declare const app: App;
 * declare const me: Arg<{ id: number }>;
 *
 * const signedIn = override(app, [provide(me, { id: 1 })]);
 * ```
 */
export function override(app: App, provisions: readonly Config[]): App;
export function override<H extends (request: never) => unknown>(handler: H, provisions: readonly Config[]): H;
export function override(target: object, provisions: readonly Config[]): unknown {
  const added = provisions.map(overriding);
  const { declaration, [REBUILD]: rebuild } = target as Partial<App & Rebuildable>;
  if (rebuild) return rebuild(added);
  if (!declaration) throw new TypeError("override(): give it what createApp or handler gave");
  return createApp({ ...declaration, use: [...declaration.use ?? [], ...added] });
}
