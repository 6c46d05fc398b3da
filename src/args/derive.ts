import { Failure } from "../http/errors.ts";
import { chain } from "../http/maybe.ts";
import type { Arg, Args, Values, Variables } from "./arg.ts";
import { compileArgs, gathering } from "./compile.ts";
import { builtIn, dependOn, type Resolve } from "./site.ts";

/**
 * A value computed from other arguments, at most once a request. It is not computed if one of them is bad.
 *
 * @example
 * ```ts
 * import { derive, header, HttpError } from "handspring";
 *
 * const token = derive({ authorization: header() }, ({ authorization }) => {
 *   if (!authorization.startsWith("Bearer ")) throw new HttpError(401, "Sign in first");
 *   return authorization.slice(7);
 * });
 * ```
 */
export function derive<A extends Args, T>(
  args: A,
  compute: (values: Values<A>) => T,
): Arg<Awaited<T>, NoInfer<Variables<A>>> {
  return builtIn({ kind: "derive", args }, (site, arg) => {
    const resolveArgs = dependOn(site, compileArgs(args, site.scope, [], true));
    const run: Resolve = (exchange) =>
      chain(resolveArgs(exchange), (values) => {
        return values instanceof Failure ? values : gathering(() => compute(values as Values<A>));
      });
    const resolve: Resolve = (exchange) => exchange.once(run, arg);
    if (!site.body) site.early.push(resolve);
    return resolve;
  });
}
