// From anything that was thrown to an answer. Neither exported function throws or rejects.
import { attempt, chain, type MaybePromise } from "../common/maybe.ts";
import { ArgumentError, Failure, HttpError } from "../http/errors.ts";
import { mergeHeaders } from "../http/headers.ts";
import { detailsOf, errorAnswer, PENDING, type ProblemInit, writeProblem } from "../http/problem.ts";
import type { Outgoing, Written } from "../http/response.ts";
import { trackResponse } from "../results/receive.ts";
import { isSuccess } from "../results/response_head.ts";
import { type Answer, isAnswer, isReply, isResponse } from "../results/values.ts";
import { isObject } from "../schema/shape.ts";
import { findHandler, nearestHandler } from "./on_error.ts";
import type { Fault, RequestState } from "./state.ts";

const CLIENT_LEFT: ProblemInit = { status: 400, detail: "The client left before the answer" };

/** Answers by the error handler that fits, or else by default. */
export function recover(state: RequestState, thrown: unknown): MaybePromise<Written> {
  // A timeout reaches each `around` that is still running.
  if (state.fault?.answer && state.fault.error === thrown) return state.fault.answer;
  const fault: Fault = { error: thrown, handled: true };
  state.fault = fault;
  fault.answer = attempt(() => answerFault(state, fault), (second) => {
    return attempt(() => answerSecondError(state, second), (third) => recoverUnexpected(state, third));
  });
  return fault.answer;
}

/** Reports an error, and gives the 500 that says nothing of it. */
export function recoverUnexpected(state: RequestState, error: unknown): MaybePromise<Outgoing> {
  state.fault ??= { error, handled: false };
  state.fault.handled = false;
  state.exchange.report(error);
  return attempt(() => answerProblem(state, { status: 500 }), (second) => {
    // The error format itself is broken.
    state.exchange.report(second);
    return writeProblem({ status: 500 });
  });
}

function answerFault(state: RequestState, fault: Fault): MaybePromise<Written> {
  const scopes = state.plan.settings.errors;
  if (fault.error instanceof Failure) {
    // An `ArgumentError` has a stack trace, which is only worth its cost for a handler that takes it.
    const isWanted = scopes.some((handlers) => nearestHandler(handlers, ArgumentError.prototype));
    if (!isWanted) return answerProblem(state, fault.error);
    fault.error = new ArgumentError(fault.error.issues);
  }
  return scopes.length ? answerByHandler(state, fault.error) : answerByDefault(state, fault.error);
}

function answerByHandler(state: RequestState, error: unknown): MaybePromise<Written> {
  const { plan, exchange } = state;
  const bringsAnswer = isAnswer(error) || (hasGetResponse(error) && !(error instanceof HttpError));
  const found = findHandler(plan.settings.errors, error, bringsAnswer);
  if (!found) return answerByDefault(state, error);

  const { handler, cause } = found;
  const deliberate = [cause, error].find((it) => it instanceof HttpError);
  return chain(handler.handle(cause as never, exchange), (result) => {
    const written = plan.writeAnswer(result, exchange, { status: deliberate?.status ?? 500 });
    if (deliberate?.headers) mergeHeaders(exchange.headers, new Headers(deliberate.headers));
    return written;
  });
}

function answerByDefault(state: RequestState, error: unknown): MaybePromise<Written> {
  const { exchange } = state;
  if (error instanceof Failure) return answerProblem(state, error);
  if (isAnswer(error)) return writeThrownAnswer(state, error);

  const isHttpError = error instanceof HttpError;
  if (isHttpError && error.status >= 500 && error.cause !== undefined) exchange.report(error);
  const own = ownResponse(error);
  if (own) return trackResponse(own, exchange);
  // A declared problem's members may still be on their way through an async schema.
  if (isHttpError) return chain((error as { [PENDING]?: unknown })[PENDING], () => answerProblem(state, error));
  if (exchange.lifetime.isAbort(error)) return answerProblem(state, CLIENT_LEFT);
  return recoverUnexpected(state, error);
}

/** What fails while an error is answered goes to no error handler, so that they cannot loop. */
function answerSecondError(state: RequestState, second: unknown): MaybePromise<Written> {
  const first = state.fault?.error;
  const isLost = second !== first && ![first, second].some(isDeliberate);
  if (isLost) state.exchange.report(first);
  return answerByDefault(state, second);
}

/** Throwing a success is no way round `returns`. */
function writeThrownAnswer({ plan, exchange }: RequestState, answer: Answer): MaybePromise<Written> {
  const isFiltered = plan.hasReturns && isReply(answer) && isSuccess(answer);
  if (isFiltered) return plan.writeResult(answer, exchange, { status: plan.status });
  return plan.writeAnswer(answer, exchange, {});
}

/** Writes problem details, or the scope's `errorFormat` in their place. */
function answerProblem({ plan, exchange }: RequestState, given: ProblemInit): MaybePromise<Outgoing> {
  const { errorFormat: format, translator } = plan.settings;
  const isInvalid = given instanceof Failure || given instanceof ArgumentError;
  const restated = format && isInvalid ? { ...given, status: format.invalid } : given;
  const problem = translator?.for(exchange).problem(restated) ?? restated;
  if (!format) return writeProblem(problem);
  return chain(format.write(detailsOf(problem), exchange), (text) => errorAnswer(problem, format.type, text));
}

function isDeliberate(error: unknown): boolean {
  return error instanceof HttpError || error instanceof Failure || isAnswer(error);
}

function hasGetResponse(error: unknown): error is { getResponse(): unknown } {
  return isObject(error) && typeof error.getResponse === "function";
}

/** The Response of an error such as Hono's, or of an `HttpError` that writes its own. */
function ownResponse(error: unknown): Response | undefined {
  if (!hasGetResponse(error) || error.getResponse === HttpError.prototype.getResponse) return;
  const response = error.getResponse();
  return isResponse(response) ? response : undefined;
}
