import { chain, type MaybePromise } from "../common/maybe.ts";
import { misdeclared } from "../common/messages.ts";
import { needFidelity } from "../http/altered.ts";
import { bufferedBody } from "../http/body.ts";
import type { Context } from "../http/context.ts";
import type { Exchange } from "../http/exchange.ts";
import { rawPath } from "../http/target.ts";

/** Runs a kind of foreign handler for `mount`. Both functions run when the app is built. */
export interface Adapter<T = unknown> {
  supports(target: unknown): boolean;
  /** Gives the function that each request runs. What that returns is written like any result. */
  compile(target: T): (request: Request, context: Context) => unknown;
}

export type Fetch = (request: Request, env: unknown, executionContext: unknown) => unknown;

const FETCH_ADAPTER: Adapter<Fetch | { fetch: Fetch }> = {
  supports: (target) => typeof target === "function" || typeof (target as { fetch?: unknown })?.fetch === "function",
  compile: (target) => (request, { env, executionContext }) =>
    "fetch" in target ? target.fetch(request, env, executionContext) : target(request, env, executionContext),
};

/** Escapes of letters, digits and `-._~`, which mean the same without them (RFC 3986, 6.2.2.2). */
const NEEDLESS = /%(2[de]|3\d|[46][1-9a-f]|[57][\da]|5f|7e)/gi;

/** The request with the path that the interceptors judged, and with its body again if one of them read that. */
function forward({ request, url }: Exchange): MaybePromise<Request> {
  needFidelity(request, "fields");
  const path = url.pathname.replace(NEEDLESS, decodeURIComponent);
  const read = bufferedBody(request);
  if (!read && path === rawPath(request.url)) return request;
  const { method, headers, signal } = request;
  return chain<BodyInit | null, Request>(
    read ?? request.body,
    (body) =>
      new Request(url.origin + path + url.search, { method, headers, signal, body, duplex: "half" } as RequestInit),
  );
}

export function adapt(target: unknown, adapters: readonly Adapter[], where: string): (exchange: Exchange) => unknown {
  const adapter = [...adapters, FETCH_ADAPTER as Adapter].find((it) => it.supports(target));
  if (!adapter) misdeclared(where, "no adapter supports its target. Give a fetch function, or add one to adapters");
  const run = adapter.compile(target);
  return (exchange) => chain(forward(exchange), (request) => run(request, exchange));
}
