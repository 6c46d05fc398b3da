// Every result passes here as it appears, so that what it holds open is closed however the request ends.
import { chain, type MaybePromise } from "../common/maybe.ts";
import type { Exchange } from "../http/exchange.ts";
import { isObject } from "../schema/shape.ts";
import { closeUnread, isStreamed, trackStream } from "./source.ts";
import { isReply, isResponse } from "./values.ts";

export function trackResponse(response: Response, exchange: Exchange): Response {
  // Its body is only looked at if it is not sent, since that look slows Node's adapter.
  if (!exchange.lifetime.resources.has(response)) {
    exchange.lifetime.own(response, () => response.body && closeUnread(response.body));
  }
  return response;
}

/** Registers a result's stream, and waits for a promise inside a `reply`, whose rejection would else go unhandled. */
export function receive(result: unknown, exchange: Exchange): MaybePromise<unknown> {
  if (!isObject(result)) return result;
  if (isReply(result)) {
    const value = chain(result.value, (inner) => receive(inner, exchange));
    return chain(value, (settled) => settled === result.value ? result : { ...result, value: settled });
  }
  if (isResponse(result)) trackResponse(result, exchange);
  else if (isStreamed(result)) trackStream(result, exchange);
  return result;
}

/** The error that a result is, also inside replies. */
export function errorIn(result: unknown): Error | undefined {
  if (isReply(result)) return errorIn(result.value);
  return result instanceof Error ? result : undefined;
}
