// This folder holds HTTP's grammars, its errors, and the `Exchange` that every floor above it is handed.
import { attempt, isPromise, type MaybePromise, noop } from "../common/maybe.ts";
import type { Context, ExecutionContext } from "./context.ts";
import { setCookieLine } from "./cookie.ts";
import { addVary } from "./headers.ts";
import { createHeaderParsers, type HeaderParsers, type Incoming } from "./incoming.ts";
import { Lifetime } from "./lifetime.ts";
import { buildLink } from "./link.ts";
import type { MediaType } from "./media_type.ts";
import type { MatchedRoute, Routing } from "./routing.ts";
import type { Field } from "./urlencoded.ts";

/** Receives each unexpected error, whole. */
export type Report = (error: unknown, context: Context) => unknown;

/** What all the requests of one app share. */
export interface Shared extends HeaderParsers {
  readonly report: Report;
  readonly env: object | undefined;
}

export function createShared(report: Report = (error) => console.error(error), env?: object): Shared {
  return { report, env, ...createHeaderParsers() };
}

/** What the runtime, or another router, passes with a request. */
export interface Environment {
  readonly env?: unknown;
  readonly executionContext?: ExecutionContext;
  /** The request's first attributes. */
  readonly attributes?: Iterable<readonly [string, unknown]>;
  /** Headers already set for the response. */
  readonly headers?: Headers;
}

export type SendHook = (response: Response) => unknown;

/** What a request gathers on its way. Most gather nothing. */
interface Gathered {
  headers?: Headers;
  sendHooks?: SendHook[];
  attributes?: Map<string, unknown>;
  model?: Record<string, unknown>;
  computed?: Map<object, unknown>;
}

/**
 * The {@linkcode Context} that users get. Its parts own their state: `incoming` what was read from the request,
 * `routing` the router's decision, and `lifetime` the abort signal and the cleanups. Whatever a route may not need is
 * made by a getter, and so costs the other routes nothing.
 */
export class Exchange implements Context {
  readonly request: Request;
  readonly route: MatchedRoute;
  readonly prefix: string;
  readonly params: Readonly<Record<string, string>>;
  readonly env: unknown;
  readonly executionContext: ExecutionContext | undefined;
  readonly incoming: Incoming;
  readonly routing: Routing;
  readonly shared: Shared;
  #gathered?: Gathered;
  #lifetime?: Lifetime;
  #hasEnded = false;

  constructor(incoming: Incoming, routing: Routing, shared: Shared, environment: Environment) {
    this.request = incoming.request;
    this.route = routing.route;
    this.prefix = routing.prefix;
    this.params = routing.params;
    this.env = environment.env;
    this.executionContext = environment.executionContext;
    this.incoming = incoming;
    this.routing = routing;
    this.shared = shared;
    if (environment.attributes) this.#own.attributes = new Map(environment.attributes);
    if (environment.headers) this.#own.headers = new Headers(environment.headers);
    if (routing.vary.length) addVary(this.headers, routing.vary.join());
  }

  get #own(): Gathered {
    this.#gathered ??= {};
    return this.#gathered;
  }

  // The rest of `Context`.

  get url(): URL {
    return this.incoming.url;
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get headers(): Headers {
    this.#own.headers ??= new Headers();
    return this.#own.headers;
  }

  get attributes(): Map<string, unknown> {
    this.#own.attributes ??= new Map();
    return this.#own.attributes;
  }

  get model(): Record<string, unknown> {
    this.#own.model ??= Object.create(null) as Record<string, unknown>;
    return this.#own.model;
  }

  get setCookie(): Context["setCookie"] {
    return (name, value, options = {}) => {
      const isSecure = this.incoming.href.startsWith("https:");
      const line = setCookieLine(name, value, options, isSecure, (error) => this.report(error));
      this.headers.append("set-cookie", line);
    };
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
    return (hook) => {
      this.#own.sendHooks ??= [];
      this.#own.sendHooks.push(hook);
    };
  }

  get defer(): Context["defer"] {
    return (cleanup) => this.lifetime.defer(cleanup);
  }

  // The request, as its route reads it.

  get method(): string {
    return this.incoming.method;
  }

  get contentType(): MediaType {
    return this.incoming.contentType;
  }

  get query(): Field[] {
    return this.incoming.query(this.route.limits);
  }

  /** The `Accept` header, unless the URL names a format. */
  get accept(): string {
    return this.route.formatOf?.(this.routing.extension, () => this.query) ?? this.incoming.accept;
  }

  /** The offer that the request prefers. With `open`, JSON also stands for any `+json` type that it names. */
  prefer(offers: readonly string[], open?: boolean): string | undefined {
    return this.incoming.prefer(offers, open, this.accept);
  }

  /** Computes a value at most once a request. */
  once<T>(compute: (exchange: Exchange) => T, key: object = compute): T {
    this.#own.computed ??= new Map();
    const { computed } = this.#own;
    if (!computed.has(key)) computed.set(key, compute(this));
    return computed.get(key) as T;
  }

  // What was gathered for the response.

  /** `headers`, if anyone has asked for them. */
  get addedHeaders(): Headers | undefined {
    return this.#gathered?.headers;
  }

  /** The `beforeSend` hooks that have been added since the last call. */
  takeSendHooks(): SendHook[] | undefined {
    const hooks = this.#gathered?.sendHooks;
    if (hooks) this.#own.sendHooks = undefined;
    return hooks;
  }

  // Failures, and the end.

  get lifetime(): Lifetime {
    this.#lifetime ??= new Lifetime(this, this.#hasEnded);
    return this.#lifetime;
  }

  get timedOut(): boolean {
    return this.#lifetime?.timedOut ?? false;
  }

  /** Keeps work that outlived the timeout from going on to its next step. */
  throwIfTimedOut(): void {
    if (this.timedOut) throw this.signal.reason;
  }

  report(error: unknown): void {
    if (!this.#lifetime?.isAbort(error)) attempt(() => this.shared.report(error, this), noop);
  }

  /** Runs what must not fail the request. */
  safely(run: () => unknown): MaybePromise<void> {
    const result = attempt(run, (error) => this.report(error));
    if (isPromise(result)) return result.then(noop);
  }

  /** Says that the answer is made. A streamed body may still hold the request open. */
  end(): MaybePromise<unknown> {
    this.#hasEnded = true;
    return this.#lifetime?.release();
  }
}
