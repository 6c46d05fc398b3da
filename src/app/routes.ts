// Declarations: plain data that `createApp` plans.
import type { Args, Values } from "../args/arg.ts";
import type { Capture, Undescribed } from "../args/description.ts";
import type { MaybePromise } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";
import type { Validators } from "../results/conditional.ts";
import type { When } from "../routing/select.ts";
import type { Schema } from "../schema/shape.ts";
import type { Fetch } from "./adapters.ts";
import type { Config } from "./config.ts";
import type { CheckedPattern, PatternVariables, Result } from "./inference.ts";
import type { DescribeGroup, DescribeRoute, MethodTag } from "./operation.ts";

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

/**
 * A route, a group or a mount. `Outer` names the path variables that it expects from the groups around it.
 * `Description` is for the client, which therefore knows nothing of a list that is annotated as `Route[]`.
 */
export interface Route<Outer extends string = never, Description = Undescribed> {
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
  /** Only for the type checker. */
  readonly "~description"?: Description;
}

type NoArgs = Record<never, never>;

/** Declares a route for one method. */
export interface Verb<Method extends string = never> {
  <P extends string, Handler extends Handle<NoArgs, undefined> = Handle<NoArgs, undefined>>(
    pattern: P,
    handle: Handler,
  ): Route<never, Undescribed | DescribeRoute<MethodTag<Method>, P, NoArgs, NoArgs, undefined, Handler>>;
  <
    P extends string,
    A extends Args = NoArgs,
    R extends Schema | undefined = undefined,
    Outer extends string = never,
    const Declared extends object = object,
    Handler extends Handle<A, R> = Handle<A, R>,
  >(
    pattern: CheckedPattern<P, A, Outer>,
    spec: Spec<A, R> | Capture<Declared>,
    handle: Handler,
  ): Route<Outer, Undescribed | DescribeRoute<MethodTag<Method>, P, Declared, A, R, Handler>>;
}

/** A route for any methods. */
export function route<
  P extends string,
  A extends Args = NoArgs,
  R extends Schema | undefined = undefined,
  Outer extends string = never,
  const Declared extends object = object,
  Handler extends Handle<A, R> = Handle<A, R>,
  Method extends string = string,
>(
  methods: Method | readonly Method[],
  pattern: CheckedPattern<P, A, Outer>,
  spec: Spec<A, R> | Capture<Declared>,
  handle: Handler,
): Route<Outer, Undescribed | DescribeRoute<MethodTag<Uppercase<Method>>, P, Declared, A, R, Handler>> {
  return {
    methods: [methods as string | readonly string[]].flat().map((method) => method.toUpperCase()),
    pattern,
    spec: spec as Spec,
    target: handle,
  };
}

function verb<Method extends string>(method: Method): Verb<Method> {
  const methods = [method];
  return (pattern: string, spec: object, target?: unknown): Route =>
    typeof spec === "function" && !target
      ? { methods, pattern, spec: {}, target: spec }
      : { methods, pattern, spec, target };
}

/** A route for GET, which also answers HEAD. */
export const get: Verb<"GET"> = /* @__PURE__ */ verb("GET");
/** A route for POST. */
export const post: Verb<"POST"> = /* @__PURE__ */ verb("POST");
/** A route for PUT. */
export const put: Verb<"PUT"> = /* @__PURE__ */ verb("PUT");
/** A route for PATCH. */
export const patch: Verb<"PATCH"> = /* @__PURE__ */ verb("PATCH");
/** A route for DELETE. */
export const del: Verb<"DELETE"> = /* @__PURE__ */ verb("DELETE");

/** Routes that share a prefix and settings. Among them, the pattern `/` is the prefix itself. */
export function group<
  P extends string,
  Outer extends string = never,
  const Settings extends object = object,
  const Routes extends object = object,
>(
  prefix: P,
  config: Config | Capture<Settings>,
  routes: readonly Route<NoInfer<Outer | PatternVariables<P>>>[] | Capture<Routes>,
): Route<Outer, Undescribed | DescribeGroup<P, Settings, Routes>> {
  return { pattern: prefix, spec: config, routes };
}

/** A foreign handler for every method, behind the same interceptors and error handlers. It gets the whole path. */
export function mount(pattern: string, target: Fetch | NonNullable<unknown>, config: Config = {}): Route {
  return { pattern, spec: config, target };
}
