// This folder turns declarations into an app. `plan.ts` decides what it can of a route once, when the app is built.
// This file takes one request through that plan, from `fetch` to the Response, and reads from top to bottom.
import { chain, isPromise, type MaybePromise } from "../common/maybe.ts";
import { mayHaveBody } from "../http/body.ts";
import { Failure } from "../http/errors.ts";
import { type Environment, Exchange, type Shared } from "../http/exchange.ts";
import { Incoming } from "../http/incoming.ts";
import { Outgoing, type Written } from "../http/response.ts";
import { isUnmodified, setValidators } from "../results/conditional.ts";
import { errorIn, receive } from "../results/receive.ts";
import { headersOf, notModified } from "../results/response_head.ts";
import { isPlain } from "../results/values.ts";
import type { Destination, Dispatcher, Host } from "./dispatch.ts";
import { intercept, runAfterHooks, runCompleteHooks, runSendHooks } from "./hooks.ts";
import type { Values } from "./plan.ts";
import { recover, recoverUnexpected } from "./recovery.ts";
import { seal } from "./seal.ts";
import { type Attempt, createState, type RequestState } from "./state.ts";

// 1. Find the route.

/** What `fetch` does. It never throws or rejects. */
export function respond(request: Request, host: Host, dispatch: Dispatcher, shared: Shared): MaybePromise<Response> {
  const incoming = new Incoming(request, shared);
  const destination = dispatch(incoming, host);
  if ("hostAnswer" in destination) return destination.hostAnswer;
  return runRoute(incoming, destination, shared, host);
}

// 2. Run its interceptors around the handler's steps, within its timeout.

export function runRoute(
  incoming: Incoming,
  destination: Destination,
  shared: Shared,
  environment: Environment,
): MaybePromise<Response> {
  const exchange = new Exchange(incoming, destination, shared, environment);
  const state = createState(exchange, destination.plan, environment);
  let attempt: MaybePromise<Attempt>;
  try {
    attempt = intercept(state, runHandlerSteps);
  } catch (error) {
    return fail(state, error);
  }
  if (!isPromise(attempt)) return conclude(state, attempt);
  const timely = state.deadline?.race(attempt) ?? attempt;
  return timely.then((late) => conclude(state, late), (error) => fail(state, error));
}

// 3. The handler's steps.

/** Each step gets what the one before it gave, and passes that on where it has nothing to do. */
const HANDLER_STEPS: readonly ((state: RequestState, input: never) => unknown)[] = [
  refuseUnacceptable,
  resolveArguments,
  checkPreconditions,
  callHandler,
  receiveResult,
  runAfterHooks,
  writeResult,
];

/** Stays synchronous until a step gives a promise. Bad arguments or a finished answer skip the steps that are left. */
function runHandlerSteps(state: RequestState, from = 0, input?: unknown): MaybePromise<Attempt> {
  for (let index = from; index < HANDLER_STEPS.length; index++) {
    const output = HANDLER_STEPS[index]!(state, input as never);
    if (output === input) continue;
    if (isFinal(output)) return output;
    if (isPromise(output)) {
      return Promise.resolve(output).then((late) => isFinal(late) ? late : runHandlerSteps(state, index + 1, late));
    }
    input = output;
  }
  return input as Written;
}

function isFinal(output: unknown): output is Failure | Outgoing {
  return output instanceof Outgoing || output instanceof Failure;
}

/** Gives the 406 before any work is done, where `returns` already tells what the route can answer with. */
function refuseUnacceptable({ plan, exchange }: RequestState): void {
  plan.checkOffers?.(exchange);
}

/** Gives the arguments' values, or one `Failure` with the issues of all. */
function resolveArguments({ plan, exchange }: RequestState): unknown {
  return plan.resolveArguments(exchange);
}

/** Answers 304 or throws 412 by the route's `validators`, so that the handler need not run. */
function checkPreconditions(state: RequestState, values: Values): MaybePromise<Values | Outgoing> {
  const { plan, exchange } = state;
  if (!plan.validators) return values;
  return chain(plan.validators(values, exchange), (found) => {
    const current = found && setValidators(new Headers(), found);
    const writes = mayHaveBody(exchange);
    // A read of what is not there is the handler's 404, whatever its conditions.
    if ((current || writes) && isUnmodified(exchange.request, current)) {
      return notModified(headersOf({ headers: current }, undefined, true));
    }
    // A write makes them stale.
    if (!writes) state.validators = current;
    return values;
  });
}

function callHandler({ plan, exchange }: RequestState, values: Values): unknown {
  exchange.throwIfTimedOut();
  return plan.call(values, exchange);
}

/** Registers what the result holds open. A returned error is a failure, just as a thrown one is. */
function receiveResult(state: RequestState, result: unknown): unknown {
  if (isPlain(result)) return result;
  const { plan, exchange } = state;
  return chain(receive(result, exchange), (received) => {
    const error = errorIn(received);
    if (!error) return received;
    const hasResultHandler = !exchange.timedOut && plan.settings.results.some((it) => it.supports(error, exchange));
    if (!hasResultHandler) throw error;
    state.fault = { error, handled: true };
    return received;
  });
}

/** Applies `returns`, negotiates, and has a converter write the body. */
function writeResult({ plan, exchange, validators }: RequestState, result: unknown): MaybePromise<Written> {
  return plan.writeResult(result, exchange, { status: plan.status, validators });
}

// 4. Turn a failure into an answer.

function conclude(state: RequestState, attempt: Attempt): MaybePromise<Response> {
  return attempt instanceof Failure ? fail(state, attempt) : send(state, attempt);
}

function fail(state: RequestState, error: unknown): MaybePromise<Response> {
  return chain(recover(state, error), (answer) => send(state, answer));
}

// 5. Run the `beforeSend` hooks, and build the Response with all its headers.

function send(state: RequestState, answer: Written): MaybePromise<Response> {
  const hooks = state.exchange.takeSendHooks();
  // A hook, or an error handler after one, may add another.
  if (hooks) return chain(runSendHooks(state, hooks, answer), (next) => send(state, next));

  let response: Response;
  try {
    response = seal(state, answer);
  } catch (error) {
    // Such as a shared Response whose body is used up.
    state.fault = { error, handled: false };
    return chain(recoverUnexpected(state, error), (problem) => end(state, seal(state, problem)));
  }
  return end(state, response);
}

// 6. Run the `complete` hooks, close what the request opened, and run its cleanups.

function end(state: RequestState, response: Response): MaybePromise<Response> {
  const { exchange } = state;
  const completed = runCompleteHooks(state, response);
  const released = isPromise(completed) ? completed.then(() => exchange.end()) : exchange.end();
  return isPromise(released) ? released.then(() => response) : response;
}
