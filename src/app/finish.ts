// What happens to every response, however it came about.
import { ArgumentError, Failure } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { mergeHeaders } from "../http/headers.ts";
import { attempt, chain, each, isPromise, type MaybePromise, noop } from "../http/maybe.ts";
import { relay } from "../results/body.ts";
import { allowsBody } from "../results/draft.ts";
import { discardResult } from "../results/write.ts";
import { answerError, type Recover } from "./errors.ts";
import { runComplete, type Trip } from "./intercept.ts";
import type { Outcome } from "./interceptor.ts";

/** Adds what was set on the way. A response that user code made may be shared or immutable, so it is copied. */
function seal(response: Response, exchange: Exchange, trip: Trip): Response {
  const { addedHeaders, route: { cache } } = exchange;
  const foreign = response === exchange.foreign;
  const head = exchange.method === "HEAD";
  if (!addedHeaders && !cache && !head && !(foreign && exchange.watched)) return response;
  const { status } = response;
  if (status < 200) return response;
  if (head && response.body) {
    discardResult(response);
    response = new Response(null, response);
  } else if (foreign) {
    const body = allowsBody(status) ? response.body : null;
    response = new Response(body && !body.locked && exchange.watched ? relay(body, exchange) : body, response);
  }
  const { headers } = response;
  if (addedHeaders) mergeHeaders(headers, addedHeaders);
  if (cache && !headers.has("cache-control")) {
    const success = (status < 300 || status === 304) && !("error" in trip);
    if (success || cache.includes("no-store")) headers.set("cache-control", cache);
  }
  return response;
}

function outcomeOf(response: Response, trip: Trip): Outcome {
  return {
    response,
    handled: !!trip.handled,
    get error() {
      return trip.error instanceof Failure ? trip.error = new ArgumentError(trip.error.issues) : trip.error;
    },
  };
}

function close(given: Response, exchange: Exchange, trip: Trip): MaybePromise<Response> {
  let response: Response;
  try {
    response = seal(given, exchange, trip);
  } catch (error) {
    // Such as a shared Response whose body is used up.
    response = seal(answerError(trip.error = error, exchange, trip), exchange, trip);
  }
  const completed = (trip.entered || exchange.expired) && runComplete(outcomeOf(response, trip), exchange, trip);
  const released = isPromise(completed) ? completed.then(() => exchange.release()) : exchange.release();
  return isPromise(released) ? released.then(() => response) : response;
}

/** Runs the send hooks, then `complete`, then the cleanups. It never throws. */
export function finish(response: Response, exchange: Exchange, trip: Trip, recover: Recover): MaybePromise<Response> {
  const hooks = exchange.sendHooks;
  if (!hooks) return close(response, exchange, trip);
  // A hook, or an error handler after one, may add another.
  exchange.sendHooks = undefined;
  const done = each(hooks.reverse(), (hook) =>
    attempt(() => chain(hook(response), noop), (error) => {
      discardResult(response);
      return chain(recover(error, exchange, trip), (answer) => void (response = answer));
    }));
  return chain(done, () => finish(response, exchange, trip, recover));
}
