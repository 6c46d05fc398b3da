// The middle of a request: arguments, validators, the handler, `after`, and the written result.
import { compileArgs } from "../args/compile.ts";
import { type Compiled, refuse, type Scope } from "../args/site.ts";
import { mayHaveBody } from "../http/body.ts";
import { Failure, misdeclared } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { attempt, chain, isPromise, type MaybePromise } from "../http/maybe.ts";
import { isUnmodified, setValidators } from "../results/conditional.ts";
import { type Draft, headersOf, notModified } from "../results/draft.ts";
import { compileOfferCheck, createOutlet } from "../results/outlet.ts";
import { compileReturns } from "../results/returns.ts";
import { createWriter, discardResult } from "../results/write.ts";
import { type Endpoint, typesOf } from "./endpoints.ts";
import { runAfter, type Trip } from "./intercept.ts";

type Values = Record<string, unknown>;

/** What an endpoint does with its arguments. */
export type Call = (values: Values, exchange: Exchange) => unknown;

/** A `Failure` is returned and not thrown, as that is much faster. */
export type Stage = (exchange: Exchange, trip: Trip) => MaybePromise<Response | Failure>;

export function compileHandling(endpoint: Endpoint, scope: Scope, providers: readonly Compiled[], call: Call): Stage {
  const { name, spec, settings } = endpoint;
  const { status, validators, args = {} } = spec;
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status <= 599)) {
    misdeclared(name, `status must be 200 to 599, not ${status}`);
  }
  const inherited = scope.uses.length;
  const { resolve } = compileArgs(args, scope, providers);
  const reader = scope.bodiless && scope.uses.slice(inherited).find((use) => use.name in args);
  if (reader) refuse({ route: name, name: reader.name }, "a GET has no body. Use query(), or another method");

  const returns = spec.returns && compileReturns(spec.returns, settings.validateResults, name);
  const outlet = createOutlet(settings, { route: name, produces: typesOf(endpoint, "produces"), returns });
  const checkOffers = compileOfferCheck(outlet);
  const write = createWriter(outlet);
  const base: Draft = { status };

  function conclude(result: unknown, exchange: Exchange, trip: Trip, draft: Draft): MaybePromise<Response> {
    if (exchange.expired) discardResult(result);
    exchange.proceed();
    if (!trip.entered) return write(result, exchange, draft);
    const revised = attempt(() => runAfter(result, exchange, trip), (error) => {
      discardResult(result);
      throw error;
    });
    return chain(revised, (final) => write(final, exchange, draft));
  }

  function invoke(values: Values, exchange: Exchange, trip: Trip, draft: Draft): MaybePromise<Response> {
    exchange.proceed();
    const result = call(values, exchange);
    return isPromise(result)
      ? Promise.resolve(result).then((late) => conclude(late, exchange, trip, draft))
      : conclude(result, exchange, trip, draft);
  }

  function take(values: unknown, exchange: Exchange, trip: Trip): MaybePromise<Response | Failure> {
    if (values instanceof Failure) return values;
    if (!validators) return invoke(values as Values, exchange, trip, base);
    return chain(validators(values as Values, exchange), (state) => {
      const current = state && setValidators(new Headers(), state);
      const writes = mayHaveBody(exchange.request);
      // A read of what is not there is the handler's 404, whatever its conditions.
      if ((current || writes) && isUnmodified(exchange.request, current)) {
        return notModified(headersOf({ headers: current }, undefined, true));
      }
      // A write makes them stale.
      return invoke(values as Values, exchange, trip, writes ? base : { status, validators: current });
    });
  }

  return (exchange, trip) => {
    checkOffers?.(exchange);
    const values = resolve(exchange);
    return isPromise(values) ? values.then((late) => take(late, exchange, trip)) : take(values, exchange, trip);
  };
}
