// The app's own steps, for use without an app.
import type { Args, Values } from "../args/arg.ts";
import { body } from "../args/body.ts";
import { compileArgs } from "../args/compile.ts";
import type { Context, ExecutionContext } from "../http/context.ts";
import { ArgumentError, Failure } from "../http/errors.ts";
import { createShared, Exchange } from "../http/exchange.ts";
import { attempt, chain, type MaybePromise } from "../http/maybe.ts";
import { pathOf, segmentsOf } from "../http/url.ts";
import { parsePattern } from "../routing/pattern.ts";
import { select } from "../routing/select.ts";
import type { Schema } from "../schema/shape.ts";
import type { Surroundings } from "./app.ts";
import type { Config } from "./config.ts";
import { createPlan, type Plan, planRefusal, scopeOf } from "./plan.ts";
import type { Handle, Spec } from "./routes.ts";
import { DEFAULT_SETTINGS, extend } from "./settings.ts";

type Params = Readonly<Record<string, string | readonly string[] | undefined>>;

/** What another router passes to a {@linkcode handler} with a request. */
export interface HandlerHost {
  /** The path variables, decoded. A list is the segments of a catch-all. */
  readonly params?: Params | PromiseLike<Params>;
  /** The runtime's bindings. */
  readonly env?: unknown;
  readonly executionContext?: ExecutionContext;
}

function locate(exchange: Exchange, params: Params | undefined): void {
  exchange.path = pathOf(exchange.href);
  exchange.segments = segmentsOf(exchange.path);
  const given = Object.entries(params ?? {}).filter(([, value]) => value !== undefined);
  exchange.params = Object.fromEntries(given.map(([name, value]) => [name, [value].flat().join("/")]));
}

/**
 * One handler for anyone's router. It never throws or rejects.
 *
 * @example
 * ```ts
 * import { handler, path } from "handspring";
 *
 * export const GET = handler({ args: { id: path() } }, ({ id }) => ({ id }));
 * ```
 */
export function handler<A extends Args = Record<never, never>, R extends Schema | undefined = undefined>(
  spec: Spec<A, R> & Surroundings,
  handle: NoInfer<Handle<A, R>>,
): (request: Request, host?: HandlerHost) => Response | Promise<Response> {
  const name = "The handler";
  const settings = extend(DEFAULT_SETTINGS, spec, "", name, true);
  const plan = createPlan({ name, spec: spec as Spec, settings }, (values) => handle(values as Values<A>));
  const refusal = planRefusal(name, settings);
  const candidates = [{ route: { ...plan, pattern: parsePattern("/*", name) } }];
  const shared = createShared(spec.report, spec.env);

  return (request, host) => {
    const exchange = new Exchange(request, shared, plan.target, host?.env, host?.executionContext);
    const admit = (params: Params | undefined): Plan => {
      locate(exchange, params);
      return select(candidates, exchange).route;
    };
    const admitted = attempt(() => chain(host?.params as MaybePromise<Params | undefined>, admit), (error) => {
      exchange.refusal = error;
      return refusal;
    });
    return chain(admitted, ({ run }) => run(exchange));
  };
}

/** The settings that reading arguments takes. */
export type ReadOptions = Pick<Config, "limits" | "resolvers" | "conversions" | "converters" | "advice"> & HandlerHost;

/**
 * The values of some arguments. Bad ones throw an `ArgumentError`. The body is read once, whoever asks. Given a
 * {@linkcode Context}, it has that route's path variables, attributes and settings.
 */
export async function resolveArgs<A extends Args>(
  from: Request | Context,
  args: A,
  options: ReadOptions = {},
): Promise<Values<A>> {
  const name = "resolveArgs";
  const within = from instanceof Exchange ? from as Exchange & { route: Plan["target"] } : undefined;
  const settings = extend(within?.route.settings ?? DEFAULT_SETTINGS, options, "", name);
  const { resolve } = compileArgs(args, scopeOf({ name, spec: {}, settings }));
  const target = { pattern: "", produces: undefined, limits: settings.limits, settings };
  const exchange = within ??
    new Exchange(from as Request, createShared(), target, options.env, options.executionContext);
  if (!within) locate(exchange, await options.params);
  try {
    const values = await resolve(exchange);
    if (values instanceof Failure) throw new ArgumentError(values.issues);
    return values as Values<A>;
  } finally {
    if (!within) await exchange.release();
  }
}

/** A request's body, converted and validated. It throws the `HttpError` that the app would answer with. */
export async function readBody<T>(from: Request | Context, schema: Schema<T>, options?: ReadOptions): Promise<T> {
  return (await resolveArgs(from, { body: body(schema) }, options)).body;
}

/** Any result as a negotiated Response. Where it cannot be written, the Response is the problem that says why. */
export async function writeBody(
  request: Request,
  value: unknown,
  options: Omit<Spec, "args" | "consumes" | "when" | "validators"> & Surroundings = {},
): Promise<Response> {
  return await handler(options, () => value)(request);
}
