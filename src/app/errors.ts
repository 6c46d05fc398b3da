import type { Context } from "../http/context.ts";
import { ArgumentError, Failure, HttpError } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { mergeHeaders } from "../http/headers.ts";
import { attempt, chain, type MaybePromise } from "../http/maybe.ts";
import { problem } from "../http/problem.ts";
import type { Write } from "../results/negotiated.ts";
import { isResponse } from "../results/values.ts";
import { isObject } from "../schema/shape.ts";

type ErrorClass<E = unknown> = abstract new (...args: never[]) => E;

/** An entry of `errors`, as {@linkcode onError} makes it. */
export interface ErrorHandler {
  readonly type: ErrorClass;
  readonly handle: (error: never, context: Context) => unknown;
}

/**
 * Answers the errors of a class, also where one is the `cause` of another. Unless the result sets a status, it has
 * the `HttpError`'s, else 500.
 *
 * @example
 * ```ts
 * import { createApp, onError, reply } from "handspring";
 *
 * class SoldOut extends Error {}
 *
 * createApp({ routes: [], errors: [onError(SoldOut, ({ message }) => reply({ message }, { status: 409 }))] });
 * ```
 */
export function onError<E>(type: ErrorClass<E>, handle: (error: E, context: Context) => unknown): ErrorHandler {
  return { type, handle };
}

/** An error, and whether it was dealt with. `error` may be a `Failure`. */
export interface Mishap {
  error?: unknown;
  handled?: boolean;
}

function ownResponse(error: unknown): (() => Response) | undefined {
  if (error instanceof HttpError || !isObject(error)) return;
  if (isResponse(error)) return () => error;
  if (typeof error.getResponse === "function") return () => (error.getResponse as () => Response)();
}

function nearest(
  handlers: readonly ErrorHandler[],
  prototype: object | null,
  deliberate?: unknown,
): ErrorHandler | undefined {
  // A catch-all must not turn an error that brings its own answer into a 500.
  for (; prototype && !(deliberate && prototype === Error.prototype); prototype = Object.getPrototypeOf(prototype)) {
    const handler = handlers.find(({ type }) => type.prototype === prototype);
    if (handler) return handler;
  }
}

function find(scopes: readonly (readonly ErrorHandler[])[], error: unknown): [ErrorHandler, unknown] | undefined {
  const causes = new Set<object>();
  for (let cause = error; isObject(cause) && !causes.has(cause); cause = cause.cause) causes.add(cause);
  for (const handlers of scopes) {
    for (const cause of causes) {
      const handler = nearest(handlers, Object.getPrototypeOf(cause), ownResponse(error));
      if (handler) return [handler, cause];
    }
  }
}

/** The answer to an error that no handler took. It never throws. */
export function answerError(error: unknown, exchange: Exchange, mishap: Mishap): Response {
  try {
    mishap.handled = true;
    if (error instanceof Failure) return problem(error);
    const own = ownResponse(error)?.();
    if (isResponse(own)) return exchange.foreign = own;
    if (error instanceof HttpError) {
      if (error.status >= 500 && error.cause !== undefined) exchange.report(error);
      return exchange.foreign = error.getResponse();
    }
    if (exchange.isAbort(error)) return problem({ status: 400, detail: "The client left before the answer" });
  } catch (second) {
    error = second;
  }
  mishap.handled = false;
  exchange.report(error);
  return problem({ status: 500 });
}

export type Recover = (error: unknown, exchange: Exchange, mishap: Mishap) => MaybePromise<Response>;

export function compileRecovery(scopes: readonly (readonly ErrorHandler[])[], write: Write): Recover {
  if (!scopes.length) return (error, exchange, mishap) => answerError(mishap.error = error, exchange, mishap);
  const wantsArguments = scopes.some((handlers) => nearest(handlers, ArgumentError.prototype));

  return (thrown, exchange, mishap) => {
    const error = mishap.error = thrown instanceof Failure && wantsArguments
      ? new ArgumentError(thrown.issues)
      : thrown;
    const answer = (): MaybePromise<Response> => {
      const found = error instanceof Failure ? undefined : find(scopes, error);
      if (!found) return answerError(error, exchange, mishap);
      const [handler, cause] = found;
      const deliberate = [cause, error].find((it) => it instanceof HttpError);
      return chain(handler.handle(cause as never, exchange), (result) => {
        if (deliberate?.headers) mergeHeaders(exchange.headers, new Headers(deliberate.headers));
        mishap.handled = true;
        return write(result, exchange, { status: deliberate?.status ?? 500 });
      });
    };
    // What an error handler throws goes to no other, so that they cannot loop.
    return attempt(answer, (second) => {
      if (second !== error && !(second instanceof HttpError || error instanceof HttpError)) exchange.report(error);
      return answerError(second, exchange, mishap);
    });
  };
}
