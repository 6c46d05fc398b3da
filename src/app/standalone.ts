// The app's own steps, for use without an app.
import type { Args, Values } from "../args/arg.ts";
import { body } from "../args/body.ts";
import { compileArgs } from "../args/compile.ts";
import { attempt, chain, type MaybePromise } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";
import { ArgumentError, Failure } from "../http/errors.ts";
import { createShared, Exchange } from "../http/exchange.ts";
import { Incoming } from "../http/incoming.ts";
import type { MatchedRoute, Routing } from "../http/routing.ts";
import { pathOf, segmentsOf } from "../http/target.ts";
import { parsePattern } from "../routing/pattern.ts";
import { select } from "../routing/select.ts";
import type { Schema } from "../schema/shape.ts";
import type { Surroundings } from "./app.ts";
import type { Config } from "./config.ts";
import type { Destination } from "./dispatch.ts";
import { type Handler, type HandlerEvent, type HandlerHost, hostOf } from "./handler_host.ts";
import { runRoute } from "./pipeline.ts";
import { type PlannedRoute, planRoute, scopeOf } from "./plan.ts";
import { planRefusal } from "./refusals.ts";
import type { Handle, Spec } from "./routes.ts";
import { extend, rootSettings, type Settings } from "./settings.ts";

type Params = Awaited<HandlerHost["params"]>;

export const REBUILD: unique symbol = /* @__PURE__ */ Symbol();

/** A stand-alone handler, which `override` can build again with more in `use`. */
export interface Rebuildable {
  readonly [REBUILD]: (added: readonly Config[]) => Handler;
}

/** Another router has matched the path, and tells its variables. */
function routingOf(route: MatchedRoute, { href }: Incoming, given: Params, vary: readonly string[] = []): Routing {
  const path = pathOf(href);
  const entries = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  const params = Object.fromEntries(entries.map(([name, value]) => [name, [value].flat().join("/")]));
  return {
    route,
    prefix: "",
    path,
    segments: segmentsOf(path),
    params,
    extension: undefined,
    vary,
    refusal: undefined,
  };
}

/**
 * One handler for anyone's router, which passes it a request or an event that holds one. It never throws or rejects.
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
): Handler {
  const name = "The handler";
  const settings = extend(rootSettings(), spec, "", name, true);
  const plan = planRoute({ name, spec: spec as Spec, settings }, (values) => handle(values as Values<A>));
  const refusal = planRefusal(name, settings);
  const candidates = [{ route: { ...plan, pattern: parsePattern("/*", name) } }];
  const shared = createShared(spec.report, spec.env);

  /** The handler's own plan, unless the request does not meet its `consumes`, `produces` or `when`. */
  function dispatch(incoming: Incoming, params: Params): Destination {
    const vary: string[] = [];
    try {
      select(candidates, { incoming, limits: settings.limits, vary });
    } catch (error) {
      return refuse(routingOf(plan.route, incoming, params, vary), error);
    }
    return { ...routingOf(plan.route, incoming, params, vary), plan };
  }

  function refuse(routing: Routing, error: unknown): Destination {
    return { ...routing, plan: refusal, refusal: { tag: "error", error } };
  }

  function answer(request: Request, host?: HandlerHost, locals?: object): MaybePromise<Response> {
    const incoming = new Incoming(request, shared);
    const destination = attempt(
      () => chain(host?.params as MaybePromise<Params>, (params) => dispatch(incoming, params)),
      (error) => refuse(routingOf(plan.route, incoming, {}), error),
    );
    const { env, executionContext } = host ?? {};
    const environment = { env, executionContext, attributes: locals && Object.entries(locals) };
    return chain(destination, (found) => runRoute(incoming, found, shared, environment));
  }

  const run: Handler = (input: Request | HandlerEvent, host?: HandlerHost) =>
    "headers" in input ? answer(input, host) : answer(input.request, hostOf(input), input.locals);
  const rebuild = (added: readonly Config[]): Handler =>
    handler({ ...spec, use: [...spec.use ?? [], ...added] }, handle);
  return Object.assign(run, { [REBUILD]: rebuild });
}

/** The settings that reading arguments takes. */
export type ReadOptions =
  & Pick<Config, "use" | "limits" | "resolvers" | "conversions" | "converters" | "advice">
  & HandlerHost;

async function exchangeFor(request: Request, settings: Settings, host: HandlerHost): Promise<Exchange> {
  const shared = createShared();
  const incoming = new Incoming(request, shared);
  const route: PlannedRoute = { pattern: "", produces: undefined, limits: settings.limits, settings };
  const { env, executionContext } = host;
  return new Exchange(incoming, routingOf(route, incoming, await host.params), shared, { env, executionContext });
}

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
  const within = from instanceof Exchange ? from : undefined;
  const outer = within ? (within.route as PlannedRoute).settings : rootSettings();
  const settings = extend(outer, options, "", name);
  const { resolve } = compileArgs(args, scopeOf({ name, spec: {}, settings }));
  const exchange = within ?? await exchangeFor(from as Request, settings, options);
  try {
    const values = await resolve(exchange);
    if (values instanceof Failure) throw new ArgumentError(values.issues);
    return values as Values<A>;
  } finally {
    if (!within) await exchange.end();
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
