import type { MaybePromise } from "../common/maybe.ts";
import { ArgumentError, Failure } from "../http/errors.ts";
import type { Environment, Exchange } from "../http/exchange.ts";
import type { Written } from "../http/response.ts";
import type { Interceptor, Outcome } from "./interceptor.ts";
import type { RoutePlan, Values } from "./plan.ts";
import { createDeadline, type Deadline } from "./timeout.ts";

/** An interceptor whose `before` passed. */
export interface Entered {
  readonly hooks: Interceptor;
  readonly args: Values;
}

/** The error that a request ends with. */
export interface Fault {
  /** What was thrown, or a `Failure`. */
  error: unknown;
  handled: boolean;
  answer?: MaybePromise<Written>;
}

/** One request in the pipeline. Only this folder sees it. */
export interface RequestState {
  readonly exchange: Exchange;
  readonly plan: RoutePlan;
  /** The headers that a host router had set for the response, before the app added any. */
  readonly hostHeaders: Headers | undefined;
  /** When the first interceptor began, by `performance.now()`. Only taken where an interceptor is told the outcome. */
  readonly started: number;
  readonly deadline: Deadline | undefined;
  /** The latest first. */
  entered?: Entered[];
  /** What the route's `validators` gave. */
  validators?: Headers;
  fault?: Fault;
  /** Set once the interceptors have been told. */
  outcome?: Outcome;
}

/** An answer, or bad arguments. Those are returned and not thrown, as that is much faster. */
export type Attempt = Written | Failure;

export function createState(exchange: Exchange, plan: RoutePlan, environment: Environment): RequestState {
  return {
    exchange,
    plan,
    hostHeaders: environment.headers,
    started: plan.tellsOutcome ? performance.now() : 0,
    deadline: plan.timeout ? createDeadline(plan.timeout, exchange) : undefined,
  };
}

function asError(thrown: unknown): unknown {
  if (thrown instanceof Failure) return new ArgumentError(thrown.issues);
  // Otherwise `if (outcome.error)` would take a bare `Promise.reject()` for a success, and commit it.
  return thrown || new Error(`The request failed with ${JSON.stringify(String(thrown))} in place of an error`);
}

export function outcomeOf({ fault, started }: RequestState, response: Response): Outcome {
  return {
    response,
    duration: performance.now() - started,
    handled: fault?.handled ?? false,
    get error() {
      if (!fault) return undefined;
      fault.error = asError(fault.error);
      return fault.error;
    },
  };
}
