// Finds a route's chain of interceptors, when the app is built. `hooks.ts` runs it.
import type { Args } from "../args/arg.ts";
import { compileArgs } from "../args/compile.ts";
import type { Resolve, Scope } from "../args/site.ts";
import { misdeclared } from "../common/messages.ts";
import type { Coverage } from "../routing/coverage.ts";
import type { Endpoint } from "./endpoints.ts";
import type { Interceptor } from "./interceptor.ts";
import { interceptorsOf } from "./settings.ts";

const HOOKS = ["around", "before", "after", "complete", "args"] as const;

/** An interceptor, compiled for one route. */
export interface Link {
  readonly hooks: Interceptor;
  /** `undefined` where it runs for all the route's paths. */
  readonly applies: Coverage["applies"] | undefined;
  /** `undefined` where it has no arguments. */
  readonly resolve: Resolve | undefined;
}

/** Arguments that only a host's prefix brings to a route must neither shape it nor keep the app from starting. */
function compileOnDemand(args: Args, scope: Scope): Resolve {
  let resolve: Resolve | undefined;
  return (exchange) => {
    resolve ??= compileArgs(args, { ...scope, uses: [...scope.uses] }).resolve;
    return resolve(exchange);
  };
}

/** The interceptors that can run for an endpoint. */
export function compileChain({ settings, pattern, name }: Endpoint, scope: Scope): Link[] {
  return interceptorsOf(settings).flatMap(([hooks, prefix]): Link | Link[] => {
    if (typeof hooks !== "object" || !HOOKS.some((key) => hooks[key])) {
      misdeclared(name, "an interceptor has no hook. Write it as { before(context) {} }");
    }
    const coverage = settings.selections.coverage(hooks, prefix, pattern, name);
    if (coverage.extent === "none") return [];

    const applies = coverage.extent === "all" ? undefined : coverage.applies;
    const { args } = hooks;
    if (!args) return { hooks, applies, resolve: undefined };
    const resolve = coverage.extent === "hosted" ? compileOnDemand(args, scope) : compileArgs(args, scope).resolve;
    return { hooks, applies, resolve };
  });
}
