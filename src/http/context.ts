import type { LinkOptions } from "./link.ts";

/** The attributes of a cookie. It is `Path=/`, `HttpOnly`, `SameSite=Lax`, and `Secure` over HTTPS, unless set here. */
export interface CookieOptions {
  /** Seconds until it expires. */
  readonly maxAge?: number | undefined;
  readonly expires?: Date | undefined;
  readonly domain?: string | undefined;
  readonly path?: string | undefined;
  readonly secure?: boolean | undefined;
  readonly httpOnly?: boolean | undefined;
  readonly sameSite?: "lax" | "strict" | "none" | undefined;
  readonly partitioned?: boolean | undefined;
}

/** The third argument of an edge runtime's `fetch`. */
export interface ExecutionContext {
  /** Keeps the runtime alive for work that outlasts the response. */
  waitUntil(promise: Promise<unknown>): void;
}

/** What is known of the route that answers a request. */
export interface RouteInfo {
  /** With its groups' prefixes. Empty where no route matched, and in a stand-alone `handler`. */
  readonly pattern: string;
  /** The types that it declares in `produces`. */
  readonly produces: readonly string[] | undefined;
}

/** One request on its way to a response. Its functions work detached. */
export interface Context {
  /** The request as it arrived. */
  readonly request: Request;
  /** The request's URL, with its path normalised. */
  readonly url: URL;
  /** The matched route. */
  readonly route: RouteInfo;
  /** The decoded path variables. */
  readonly params: Readonly<Record<string, string | undefined>>;
  /** What stands before the app's own paths: the host router's prefix, then `basePath`. */
  readonly prefix: string;
  /** The runtime's bindings, as passed to `fetch`. */
  readonly env: unknown;
  /** The runtime's execution context, as passed to `fetch`. */
  readonly executionContext: ExecutionContext | undefined;
  /** Aborts when the client leaves or the route times out, and never after a success. */
  readonly signal: AbortSignal;
  /** Headers for the response, whichever way it comes about. */
  readonly headers: Headers;
  /** Values that live as long as the request. `attribute()` reads them. */
  readonly attributes: Map<string, unknown>;
  /** What model providers and handlers gather for a view. `model()` reads it. */
  readonly model: Record<string, unknown>;
  /** Adds a Set-Cookie line. The value is percent-encoded. */
  readonly setCookie: (name: string, value: string, options?: CookieOptions) => void;
  /** Expires a cookie. Give the `path` and `domain` that it was set with. */
  readonly deleteCookie: (name: string, options?: CookieOptions) => void;
  /** Fills a pattern and encodes the values. A path of the app's own gets the prefix. */
  readonly link: (to: string, options?: LinkOptions) => string;
  /** The offer that this request prefers, by `Accept` or by the configured `negotiation`. */
  readonly negotiate: (offers: readonly string[]) => string | undefined;
  /** Runs once the response is known, latest first, and may add `headers`. Its failure becomes the answer. */
  readonly beforeSend: (hook: (response: Response) => unknown) => void;
  /** Runs last and exactly once, latest first; for a stream, when it ends. Its failure is reported. */
  readonly defer: (cleanup: () => unknown) => void;
}
