// Everything that can be decided of a route is decided here, once. `pipeline.ts` runs the result for each request.
import { compileArgs } from "../args/compile.ts";
import { compileProviders } from "../args/providers.ts";
import { type Compiled, refuse, type Resolve, type Scope } from "../args/site.ts";
import { misdeclared } from "../common/messages.ts";
import type { Exchange } from "../http/exchange.ts";
import type { MatchedRoute } from "../http/routing.ts";
import { nameFormats } from "../results/negotiation.ts";
import { compileOfferCheck, planResponse } from "../results/plan.ts";
import type { Write } from "../results/representation.ts";
import { compileReturns } from "../results/returns.ts";
import { createWriter } from "../results/write.ts";
import type { Selectable } from "../routing/select.ts";
import { compileChain, type Link } from "./chain.ts";
import { type Endpoint, typesOf } from "./endpoints.ts";
import type { Spec } from "./routes.ts";
import type { Settings } from "./settings.ts";

/** Arguments' values, by name. */
export type Values = Record<string, unknown>;

/** What an endpoint does with its arguments. */
export type Call = (values: Values, exchange: Exchange) => unknown;

/** A route as its requests see it. `resolveArgs` finds the settings here. */
export interface PlannedRoute extends MatchedRoute {
  readonly settings: Settings;
}

/** A route, ready to be chosen and run. */
export interface RoutePlan extends Omit<Selectable, "pattern"> {
  /** For messages: `GET /players/:id`. */
  readonly name: string;
  readonly route: PlannedRoute;
  readonly settings: Settings;
  /** An argument reads matrix variables, so `;` ends a segment's name. */
  readonly matrix: boolean;
  /** How its arguments read the body. */
  readonly bodyUses: Scope["uses"];
  /** The extensions that name a format. */
  readonly extensions: readonly string[];
  /** In milliseconds. */
  readonly timeout: number | undefined;
  readonly interceptors: readonly Link[];
  /** An interceptor has `around` or `complete`. */
  readonly tellsOutcome: boolean;
  readonly checkOffers: ((exchange: Exchange) => void) | undefined;
  readonly resolveArguments: Resolve;
  readonly validators: Spec["validators"];
  readonly call: Call;
  readonly status: number | undefined;
  readonly hasReturns: boolean;
  /** Writes the handler's result, by the route's `returns` and `produces`. */
  readonly writeResult: Write;
  /** Writes what an interceptor or an error handler answers, which never becomes a 406. */
  readonly writeAnswer: Write;
}

/** Timers take no more than this, and fire at once past it. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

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

function checkStatus({ name, spec: { status } }: Endpoint): void {
  if (status === undefined) return;
  const isValid = Number.isInteger(status) && status >= 200 && status <= 599;
  if (!isValid) misdeclared(name, `status must be 200 to 599, not ${status}`);
}

function compileHandlerArgs({ name, spec: { args = {} } }: Endpoint, scope: Scope, providers: Compiled[]): Resolve {
  const inherited = scope.uses.length;
  const { resolve } = compileArgs(args, scope, { first: providers });
  const bodyReader = scope.uses.slice(inherited).find((use) => use.name in args);
  if (scope.bodiless && bodyReader) {
    refuse({ route: name, name: bodyReader.name }, "a GET has no body. Use query(), or another method");
  }
  return resolve;
}

/** Most routes never write an early answer or an error handler's result, so this writer is made when first needed. */
function lazyAnswerWriter({ name, settings }: Endpoint): Write {
  let write: Write | undefined;
  return (answer, exchange, head) => {
    write ??= createWriter(planResponse(settings, { route: name, lenient: true }));
    return write(answer, exchange, head);
  };
}

export function planRoute(endpoint: Endpoint, call: Call): RoutePlan {
  const { name, spec, settings, methods, pattern } = endpoint;
  const { limits, cache, timeout, negotiation } = settings;
  const scope: Scope = { ...scopeOf(endpoint), timed: !!timeout };
  const produces = typesOf(endpoint, "produces");
  checkStatus(endpoint);

  // The providers come first, so that an interceptor can ask for the model too.
  const providers = compileProviders(settings.model, scope);
  const interceptors = compileChain(endpoint, scope);
  const resolveArguments = compileHandlerArgs(endpoint, scope, providers);

  const returns = spec.returns && compileReturns(spec.returns, settings.validateResults, name);
  const response = planResponse(settings, { route: name, produces, returns });
  const formats = negotiation && nameFormats(negotiation, settings.converters, produces);
  const formatOf = formats?.formatOf;

  return {
    name,
    route: { pattern: pattern?.source ?? "", produces, limits, cache, formatOf, settings },
    settings,
    methods,
    consumes: scope.consumes,
    produces,
    when: spec.when,
    formatOf,
    checksType: !!scope.checksType,
    matrix: !!scope.matrix,
    bodyUses: scope.uses,
    extensions: formats?.extensions ?? [],
    timeout: timeout && timeout <= LONGEST_TIMEOUT_MS ? timeout : undefined,
    interceptors,
    tellsOutcome: interceptors.some(({ hooks }) => hooks.around || hooks.complete),
    checkOffers: compileOfferCheck(response),
    resolveArguments,
    validators: spec.validators,
    call,
    status: spec.status,
    hasReturns: !!returns,
    writeResult: createWriter(response),
    writeAnswer: lazyAnswerWriter(endpoint),
  };
}
