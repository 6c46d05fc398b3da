import { type Chooser, chooserFor } from "./accept.ts";
import type { Context, ExecutionContext, RouteInfo } from "./context.ts";
import { setCookieLine } from "./cookie.ts";
import { addVary } from "./headers.ts";
import type { Limits } from "./limits.ts";
import { buildLink } from "./link.ts";
import { attempt, each, isPromise, type MaybePromise, noop } from "./maybe.ts";
import { type MediaType, parseMediaType } from "./media_type.ts";
import { memo } from "./memo.ts";
import { queryOf } from "./url.ts";
import { type Field, parseQuery } from "./urlencoded.ts";

/** Receives each unexpected error, whole. */
export type Report = (error: unknown, context: Context) => unknown;

/** What all the requests of one app share. */
export interface Shared {
  readonly report: Report;
  readonly env: object | undefined;
  readonly chooserFor: (accept: string) => Chooser;
  readonly parseMediaType: (header: string) => MediaType;
}

export function createShared(report: Report = (error) => console.error(error), env?: object): Shared {
  return { report, env, chooserFor: memo(chooserFor), parseMediaType: memo(parseMediaType) };
}

export interface Target extends RouteInfo {
  readonly limits: Limits;
  readonly cache?: string;
  /** What stands in for `Accept` where the URL names a format. */
  readonly formatOf?: (exchange: Exchange) => string | undefined;
}

/**
 * The {@linkcode Context}, and the state behind it. It is a class so that everything a route does not
 * use is a getter on the prototype, and costs a request nothing.
 */
export class Exchange implements Context {
  readonly request: Request;
  /** The request's own, read once, as a runtime's getters are slow. */
  readonly method: string;
  readonly href: string;
  readonly shared: Shared;
  route: Target;
  env: unknown;
  executionContext: ExecutionContext | undefined;
  prefix = "";
  /** The normalised path after the prefix, still escaped. */
  path = "";
  /** The decoded segments that the route matched. */
  segments: readonly string[] = [];
  params: Record<string, string> = {};
  /** The path's extension, where the route took it for a format. */
  extension?: string;
  /** `headers`, once someone has asked for them. */
  addedHeaders?: Headers;
  sendHooks?: ((response: Response) => unknown)[];
  /** A response that user code made. It may be shared or immutable, so it is copied before any change. */
  foreign?: Response;
  /** The route's timeout has passed. */
  expired = false;
  /** Why no route answers: an error, or the headers for OPTIONS. */
  refusal?: unknown;

  #url?: URL;
  #query?: Field[];
  #contentType?: MediaType;
  #attributes?: Map<string, unknown>;
  #model?: Record<string, unknown>;
  #cache?: Map<object, unknown>;
  #controller?: AbortController;
  #overtime?: AbortController;
  #cleanups?: (() => unknown)[];
  /** The pipeline holds the exchange open, and so does a stream. */
  #holds = 1;

  constructor(request: Request, shared: Shared, route: Target, env?: unknown, executionContext?: ExecutionContext) {
    this.request = request;
    this.method = request.method;
    this.href = request.url;
    this.shared = shared;
    this.route = route;
    this.env = env;
    this.executionContext = executionContext;
  }

  get url(): URL {
    return this.#url ??= new URL(this.href);
  }

  get headers(): Headers {
    return this.addedHeaders ??= new Headers();
  }

  get attributes(): Map<string, unknown> {
    return this.#attributes ??= new Map();
  }

  get model(): Record<string, unknown> {
    return this.#model ??= Object.create(null);
  }

  get query(): Field[] {
    return this.#query ??= parseQuery(queryOf(this.href), this.route.limits);
  }

  get contentType(): MediaType {
    return this.#contentType ??= this.shared.parseMediaType(this.request.headers.get("content-type") ?? "");
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      const controller = this.#controller = new AbortController();
      const { signal } = this.request;
      // Deno also aborts the request's signal after a success.
      const relay = (): void => void (this.#holds && controller.abort(signal.reason));
      if (signal.aborted) relay();
      else signal.addEventListener("abort", relay, { once: true });
    }
    return this.#controller.signal;
  }

  /** The signal for a stream that starts now. The answer to a timeout is not itself cut off by it. */
  get lifeline(): AbortSignal {
    return this.expired ? (this.#overtime ??= new AbortController()).signal : this.signal;
  }

  get setCookie(): Context["setCookie"] {
    return (name, value, options = {}) =>
      this.headers.append("set-cookie", setCookieLine(name, value, options, this.href.startsWith("https:")));
  }

  get deleteCookie(): Context["deleteCookie"] {
    return (name, options) => this.setCookie(name, "", { ...options, maxAge: 0 });
  }

  get link(): Context["link"] {
    return (to, options = {}) => buildLink(to, options, this.prefix, this.params);
  }

  get negotiate(): Context["negotiate"] {
    return (offers) => {
      addVary(this.headers, "Accept");
      return this.prefer(offers);
    };
  }

  get beforeSend(): Context["beforeSend"] {
    return (hook) => void (this.sendHooks ??= []).push(hook);
  }

  get defer(): Context["defer"] {
    return (cleanup) => {
      if (this.#holds) this.#keepAlive().push(cleanup);
      else this.safely(cleanup);
    };
  }

  get hasCleanups(): boolean {
    return !!this.#cleanups;
  }

  /** Whether anyone still waits to learn how the response ends. */
  get watched(): boolean {
    return this.#controller ? !this.#controller.signal.aborted : !!this.#cleanups;
  }

  /** See {@linkcode Chooser} for `open`. */
  prefer(offers: readonly string[], open?: boolean, formatOf = this.route.formatOf): string | undefined {
    const accept = formatOf?.(this) ?? this.request.headers.get("accept");
    if (!accept || accept === "*/*" || accept === offers[0]) return offers[0];
    return this.shared.chooserFor(accept)(offers, open);
  }

  /** Keeps work that outlived the timeout from going on to its next step. */
  proceed(): void {
    if (this.expired) throw this.signal.reason;
  }

  /** Computes a value at most once a request. */
  once<T>(compute: (exchange: Exchange) => T, key: object = compute): T {
    const cache = this.#cache ??= new Map();
    if (!cache.has(key)) cache.set(key, compute(this));
    return cache.get(key) as T;
  }

  report(error: unknown): void {
    if (!this.isAbort(error)) attempt(() => this.shared.report(error, this), noop);
  }

  /** Runs what must not fail the request. */
  safely(run: () => unknown): MaybePromise<void> {
    const result = attempt(run, (error) => this.report(error));
    if (isPromise(result)) return result.then(noop);
  }

  abort(reason?: unknown): void {
    (this.#overtime ?? (this.#controller ??= new AbortController())).abort(reason);
  }

  /** Whether an error is only the echo of this exchange's own abort. */
  isAbort(error: unknown): boolean {
    const signal = this.#controller?.signal;
    return !!signal?.aborted && (error === signal.reason || (error as Error | undefined)?.name === "AbortError");
  }

  /** Keeps the cleanups waiting for one more `release`. */
  hold(): void {
    this.#holds++;
    this.#keepAlive();
  }

  release(): MaybePromise<unknown> {
    const cleanups = this.#cleanups;
    if (--this.#holds || !cleanups) return;
    this.#cleanups = undefined;
    return each(cleanups.reverse(), (cleanup) => this.safely(cleanup));
  }

  /** The cleanups. An edge runtime drops a request whose client has left, unless it is told to wait for the last. */
  #keepAlive(): (() => unknown)[] {
    if (this.#cleanups) return this.#cleanups;
    const cleanups: (() => unknown)[] = this.#cleanups = [];
    this.executionContext?.waitUntil?.(new Promise<void>((resolve) => cleanups.push(resolve)));
    return cleanups;
  }
}
