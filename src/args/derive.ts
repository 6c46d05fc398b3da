import { chain } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import type { Arg, Args, Values, Variables } from "./arg.ts";
import { compileArgs } from "./compile.ts";
import type { Contract } from "./contract.ts";
import type { Capture, Undescribed, Uses } from "./description.ts";
import { gathering } from "./lookup.ts";
import { builtIn, dependOn, type Resolve } from "./site.ts";

/**
 * A value computed from other arguments, at most once a request. It is not computed if one of them is bad.
 *
 * @example
 * ```ts
 * import { bearer, derive, problem } from "handspring";
 *
 * declare function userFor(token: string): Promise<{ id: number } | undefined>;
 *
 * const SignedOut = problem(401, "/problems/signed-out", { title: "Sign in first" });
 *
 * const me = derive({ token: bearer() }, async ({ token }) => {
 *   const user = await userFor(token);
 *   if (!user) throw new SignedOut();
 *   return user;
 * }, { throws: [SignedOut] });
 * ```
 */
export function derive<A extends Args, T, const Options extends object = object>(
  args: A,
  compute: (values: Values<A>) => T,
  options?: Contract | Capture<Options>,
): Arg<Awaited<T>, NoInfer<Variables<A>>, Undescribed | Uses<A, Options>> {
  return builtIn({ kind: "derive", args, options }, (site, arg) => {
    const resolveArgs = dependOn(site, compileArgs(args, site.scope, { nested: true }));
    const run: Resolve = (exchange) =>
      chain(resolveArgs(exchange), (values) => {
        return values instanceof Failure ? values : gathering(() => compute(values as Values<A>));
      });
    const resolve: Resolve = (exchange) => exchange.once(run, arg);
    if (!site.body) site.early.push(resolve);
    return resolve;
  });
}
