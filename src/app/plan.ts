// Everything that can be decided of a route is decided here, once.
import { compileProviders } from "../args/providers.ts";
import type { Scope } from "../args/site.ts";
import { Failure } from "../http/errors.ts";
import type { Exchange, Target } from "../http/exchange.ts";
import { chain, isPromise, type MaybePromise } from "../http/maybe.ts";
import type { Write } from "../results/negotiated.ts";
import { nameFormats } from "../results/negotiation.ts";
import { createOutlet } from "../results/outlet.ts";
import { createWriter } from "../results/write.ts";
import type { Selectable } from "../routing/select.ts";
import { type Endpoint, typesOf } from "./endpoints.ts";
import { compileRecovery } from "./errors.ts";
import { finish } from "./finish.ts";
import { type Call, compileHandling, type Stage } from "./handling.ts";
import { compileChain, runBefore, type Trip } from "./intercept.ts";
import type { Settings } from "./settings.ts";
import { withTimeout } from "./timeout.ts";

/** A route, ready to run. */
export interface Plan extends Omit<Selectable, "pattern"> {
  readonly name: string;
  readonly target: Target & { readonly settings: Settings };
  readonly matrix: boolean;
  readonly extensions: readonly string[];
  /** It never throws or rejects. */
  readonly run: (exchange: Exchange) => MaybePromise<Response>;
}

export function scopeOf(endpoint: Endpoint): Scope {
  const { name, settings, pattern, methods } = endpoint;
  const bodiless = methods?.every((method) => method === "GET" || method === "HEAD");
  return {
    route: name,
    settings,
    variables: pattern?.variables,
    consumes: typesOf(endpoint, "consumes"),
    bodiless,
    uses: [],
  };
}

export function createPlan(endpoint: Endpoint, call: Call): Plan {
  const { name, spec, settings, methods } = endpoint;
  const { limits, cache, timeout, negotiation } = settings;
  const scope = scopeOf(endpoint);
  const produces = typesOf(endpoint, "produces");
  // The providers come first, so that an interceptor can ask for the model too.
  const providers = compileProviders(settings.model, scope);
  const links = compileChain(endpoint, scope);
  const handle = compileHandling(endpoint, scope, providers, call);
  const formats = negotiation && nameFormats(negotiation, settings.converters, produces);

  // Most routes never write an error's result or an early answer.
  let lenient: Write | undefined;
  const writeAside: Write = (value, exchange, draft) =>
    (lenient ??= createWriter(createOutlet(settings, { route: name, lenient: true })))(value, exchange, draft);
  const recover = compileRecovery(settings.errors, writeAside);

  const intercepted: Stage = !links.length
    ? handle
    : (exchange, trip) =>
      chain(runBefore(links, exchange, trip), (early) => {
        if (!early) return handle(exchange, trip);
        return early instanceof Failure ? early : writeAside(early, exchange, {});
      });
  const answer: Stage = !timeout
    ? intercepted
    : (exchange, trip) => withTimeout(intercepted(exchange, trip), timeout, exchange);

  const fail = (error: unknown, exchange: Exchange, trip: Trip): MaybePromise<Response> => {
    const response = recover(error, exchange, trip);
    return isPromise(response)
      ? response.then((late) => finish(late, exchange, trip, recover))
      : finish(response, exchange, trip, recover);
  };
  const settle = (result: Response | Failure, exchange: Exchange, trip: Trip): MaybePromise<Response> =>
    result instanceof Failure ? fail(result, exchange, trip) : finish(result, exchange, trip, recover);

  function run(exchange: Exchange): MaybePromise<Response> {
    const trip: Trip = {};
    let result: MaybePromise<Response | Failure>;
    try {
      result = answer(exchange, trip);
    } catch (error) {
      return fail(error, exchange, trip);
    }
    return isPromise(result)
      ? result.then((late) => settle(late, exchange, trip), (error) => fail(error, exchange, trip))
      : settle(result, exchange, trip);
  }

  const formatOf = formats?.formatOf;
  return {
    name,
    target: { pattern: endpoint.pattern?.source ?? "", produces, limits, cache, formatOf, settings },
    methods,
    produces,
    formatOf,
    consumes: scope.consumes,
    when: spec.when,
    checksType: !!scope.checksType,
    matrix: !!scope.matrix,
    extensions: formats?.extensions ?? [],
    run,
  };
}

/** Answers `exchange.refusal` where no route fits, through the interceptors and error handlers of some settings. */
export function planRefusal(name: string, settings: Settings): Plan {
  return createPlan({ name, spec: {}, settings: { ...settings, model: {} } }, (_, { refusal }) => {
    if (refusal instanceof Headers) return refusal;
    throw refusal;
  });
}
