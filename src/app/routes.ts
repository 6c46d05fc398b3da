// Declarations: plain data that `createApp` plans.
import type { Args, Values, Variables } from "../args/arg.ts";
import type { Context } from "../http/context.ts";
import type { MaybePromise } from "../http/maybe.ts";
import type { Validators } from "../results/conditional.ts";
import type { When } from "../routing/select.ts";
import type { Schema } from "../schema/shape.ts";
import type { Fetch } from "./adapters.ts";
import type { Config } from "./config.ts";
import type { Lacking, PatternVariables, Result } from "./inference.ts";

/** What a route declares. */
export interface Spec<A extends Args = Args, R extends Schema | undefined = Schema | undefined> extends Config {
  /** What the handler needs, by name. */
  readonly args?: A;
  /** Types a 2xx result, and drops the fields that it does not declare. For a stream, an item's or a list's. */
  readonly returns?: R;
  /** The status of a result that sets none. */
  readonly status?: number;
  /** The media types to offer, in order of preference. */
  readonly produces?: string | readonly string[];
  /** The media types or ranges that it reads. */
  readonly consumes?: string | readonly string[];
  /** What a request must have for this route to answer it. */
  readonly when?: When;
  /** Gives the resource's state before the handler runs, or `undefined` if there is none, for a 304 or a 412. */
  readonly validators?: (args: NoInfer<Values<A>>, context: Context) => MaybePromise<Validators | undefined>;
  /** For OpenAPI. */
  readonly summary?: string;
  /** For OpenAPI. */
  readonly description?: string;
  /** For OpenAPI. */
  readonly operationId?: string;
}

/** A plain function from a route's arguments to its result. */
export type Handle<A extends Args, R extends Schema | undefined> = (args: Values<A>) => MaybePromise<Result<R>>;

/** A route, a group or a mount. `Outer` names the path variables that it expects from the groups around it. */
export interface Route<Outer extends string = never> {
  readonly pattern: string;
  readonly spec: Spec;
  /** A route's. */
  readonly methods?: readonly string[];
  /** A route's function, or a mount's target. */
  readonly target?: unknown;
  /** A group's. */
  readonly routes?: readonly Route<string>[];
  /** Only for the type checker. */
  readonly "~outer"?: Outer;
}

type NoArgs = Record<never, never>;

/** Declares a route for one method. */
export interface Verb {
  (pattern: string, handle: Handle<NoArgs, undefined>): Route;
  <P extends string, A extends Args = NoArgs, R extends Schema | undefined = undefined, Outer extends string = never>(
    pattern: P,
    spec: Spec<A, R> & NoInfer<Lacking<Exclude<Variables<A>, PatternVariables<P> | Outer>>>,
    handle: NoInfer<Handle<A, R>>,
  ): Route<Outer>;
}

/** A route for any methods. */
export function route<
  P extends string,
  A extends Args = NoArgs,
  R extends Schema | undefined = undefined,
  Outer extends string = never,
>(
  methods: string | readonly string[],
  pattern: P,
  spec: Spec<A, R> & NoInfer<Lacking<Exclude<Variables<A>, PatternVariables<P> | Outer>>>,
  handle: NoInfer<Handle<A, R>>,
): Route<Outer> {
  return {
    methods: [methods].flat().map((method) => method.toUpperCase()),
    pattern,
    spec: spec as Spec,
    target: handle,
  };
}

function verb(method: string): Verb {
  const methods = [method];
  return (pattern: string, spec: object, target?: unknown): Route =>
    typeof spec === "function" && !target
      ? { methods, pattern, spec: {}, target: spec }
      : { methods, pattern, spec, target };
}

/** A route for GET, which also answers HEAD. */
export const get: Verb = /* @__PURE__ */ verb("GET");
/** A route for POST. */
export const post: Verb = /* @__PURE__ */ verb("POST");
/** A route for PUT. */
export const put: Verb = /* @__PURE__ */ verb("PUT");
/** A route for PATCH. */
export const patch: Verb = /* @__PURE__ */ verb("PATCH");
/** A route for DELETE. */
export const del: Verb = /* @__PURE__ */ verb("DELETE");

/** Routes that share a prefix and settings. Among them, the pattern `/` is the prefix itself. */
export function group<P extends string, Outer extends string = never>(
  prefix: P,
  config: Config,
  routes: readonly Route<NoInfer<Outer | PatternVariables<P>>>[],
): Route<Outer> {
  return { pattern: prefix, spec: config, routes };
}

/** A foreign handler for every method, behind the same interceptors and error handlers. It gets the whole path. */
export function mount(pattern: string, target: Fetch | NonNullable<unknown>, config: Config = {}): Route {
  return { pattern, spec: config, target };
}
