// The one place where the Response that is sent gets built, with all its headers.
import type { Exchange } from "../http/exchange.ts";
import { mergeHeaders } from "../http/headers.ts";
import { createResponse, Outgoing, type OutgoingHeaders, type Written } from "../http/response.ts";
import { relay } from "../results/body.ts";
import { allowsBody } from "../results/response_head.ts";
import type { RequestState } from "./state.ts";

/** The route's `cache`, where it applies to this answer. */
function routeCache({ exchange, fault }: RequestState, status: number): string | undefined {
  const { cache } = exchange.route;
  const success = (status < 300 || status === 304) && !fault;
  return success || cache?.includes("no-store") ? cache : undefined;
}

/** The result's own header is the nearest, then what was set on the way, the route's `cache`, and a host's default. */
function finalHeaders(state: RequestState, own: OutgoingHeaders, status: number): Headers {
  const { exchange, hostHeaders } = state;
  const headers = new Headers(own);
  const ownCache = headers.has("cache-control");
  if (exchange.addedHeaders) mergeHeaders(headers, exchange.addedHeaders);

  const cache = routeCache(state, status);
  if (!cache || ownCache) return headers;
  const added = headers.get("cache-control");
  const isHostDefault = added === hostHeaders?.get("cache-control") && !added?.includes("no-store");
  if (added === null || isHostDefault) headers.set("cache-control", cache);
  return headers;
}

function addsHeaders(exchange: Exchange): boolean {
  return !!(exchange.addedHeaders || exchange.route.cache);
}

function sealOutgoing(state: RequestState, outgoing: Outgoing): Response {
  const { exchange } = state;
  const { status, preview } = outgoing;
  const own = preview?.headers ?? outgoing.headers;
  const headers = addsHeaders(exchange) ? finalHeaders(state, own, status) : own;
  if (exchange.method === "HEAD") return createResponse(null, status, headers);
  // A hook that cloned the preview has left it another stream.
  const body = preview && outgoing.onSend ? preview.body : outgoing.body;
  const response = createResponse(body, status, headers);
  outgoing.onSend?.();
  return response;
}

/** What Node's adapter calls any body that was given no headers. */
const GUESSED_TYPE = "text/plain; charset=UTF-8";

/** Before `body` is read, Node's adapter may not know a Blob's type. Afterwards it may have lost headers that were set. */
function headersOf(response: Response): Headers {
  const headers = new Headers(response.headers);
  if (headers.get("content-type") !== GUESSED_TYPE || !response.body) return headers;
  headers.set("content-type", response.headers.get("content-type") ?? GUESSED_TYPE);
  return headers;
}

function sealResponse(state: RequestState, response: Response): Response {
  const { exchange } = state;
  const { status } = response;
  const sendsBody = exchange.method !== "HEAD";
  if (sendsBody) exchange.lifetime.resources.forget(response);
  const untouched = sendsBody && !addsHeaders(exchange) && !exchange.lifetime.awaitsBody;
  if (untouched || status < 200) return response;

  const headers = finalHeaders(state, headersOf(response), status);
  const body = sendsBody && allowsBody(status) ? response.body : null;
  const relayed = body && !body.locked && exchange.lifetime.awaitsBody;
  const copy = new Response(relayed ? relay(body, exchange) : body, {
    status,
    statusText: response.statusText,
    headers,
  });
  // Node's adapter only works out the length of a short stream once `body` has been read.
  void copy.body;
  return copy;
}

export function seal(state: RequestState, written: Written): Response {
  return written instanceof Outgoing ? sealOutgoing(state, written) : sealResponse(state, written);
}
