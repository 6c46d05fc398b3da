import { compileArgs } from "../args/compile.ts";
import type { Resolve, Scope } from "../args/site.ts";
import { Failure, misdeclared } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, each, type MaybePromise } from "../http/maybe.ts";
import { type Answer, isAnswer } from "../results/values.ts";
import { selects, type Verdict } from "../routing/coverage.ts";
import type { Endpoint } from "./endpoints.ts";
import type { Mishap } from "./errors.ts";
import type { Interceptor, Outcome } from "./interceptor.ts";

/** An interceptor whose `before` passed. */
interface Entered {
  readonly hooks: Interceptor;
  readonly args: Record<string, unknown>;
}

/** What one request has been through. */
export interface Trip extends Mishap {
  /** The latest first. */
  entered?: Entered[];
  /** Set once the interceptors have been told. */
  outcome?: Outcome;
}

export interface Link {
  readonly hooks: Interceptor;
  readonly applies: Exclude<Verdict, false>;
  readonly resolve: Resolve | undefined;
}

/** The interceptors that can run for an endpoint. */
export function compileChain({ settings, pattern, name }: Endpoint, scope: Scope): Link[] {
  return settings.interceptors.flatMap(([hooks, prefix]) => {
    if (typeof hooks !== "object" || !(hooks.before || hooks.after || hooks.complete || hooks.args)) {
      misdeclared(name, "an interceptor has no hook. Write it as { before(context) {} }");
    }
    const applies = selects(hooks, settings.basePath, prefix, pattern, name);
    return applies ? [{ hooks, applies, resolve: hooks.args && compileArgs(hooks.args, scope).resolve }] : [];
  });
}

function toAnswer(result: unknown): Answer | undefined {
  if (result === undefined || isAnswer(result)) return result;
  if (result instanceof Error) throw result;
  if (result === false) {
    throw new TypeError("An interceptor returned false. To refuse, throw an HttpError or return a reply");
  }
}

/** Gives an early answer, or the `Failure` of an interceptor's own arguments. */
export function runBefore(
  links: readonly Link[],
  exchange: Exchange,
  trip: Trip,
): MaybePromise<Answer | Failure | undefined> {
  const enter = (hooks: Interceptor, args: Record<string, unknown>): MaybePromise<Answer | undefined> => {
    exchange.proceed();
    return chain(hooks.before?.(exchange, args), (result) => {
      const answer = toAnswer(result);
      if (answer) return answer;
      // It passed after a timeout, and is still owed its `complete`.
      if (trip.outcome) exchange.safely(() => hooks.complete?.(exchange, trip.outcome!, args));
      else if (hooks.after || hooks.complete) (trip.entered ??= []).unshift({ hooks, args });
    });
  };
  return each(links, ({ hooks, applies, resolve }) => {
    if (applies !== true && !applies(exchange.segments)) return;
    if (!resolve) return enter(hooks, {});
    return chain<unknown, Answer | Failure | undefined>(resolve(exchange), (args) => {
      if (!(args instanceof Failure)) return enter(hooks, args as Record<string, unknown>);
      // Where no route fits there is no handler to guard, and the 404 or the preflight's answer says more.
      if (!exchange.refusal) return args;
    });
  });
}

export function runAfter(result: unknown, exchange: Exchange, { entered = [] }: Trip): unknown {
  const done = each(entered, ({ hooks, args }) =>
    hooks.after && chain(hooks.after(exchange, result, args), (given) => {
      result = toAnswer(given) ?? result;
    }));
  return chain(done, () => result);
}

export function runComplete(outcome: Outcome, exchange: Exchange, trip: Trip): unknown {
  trip.outcome = outcome;
  return each(
    trip.entered ?? [],
    ({ hooks, args }) => hooks.complete && exchange.safely(() => hooks.complete!(exchange, outcome, args)),
  );
}
