import type { Context } from "../http/context.ts";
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

/** Error handlers by scope, the nearest first. */
export type ErrorScopes = readonly (readonly ErrorHandler[])[];

/** The handler of the nearest class, going up from a prototype and stopping before `until`. */
export function nearestHandler(
  handlers: readonly ErrorHandler[],
  start: object | null,
  until: object | null = null,
): ErrorHandler | undefined {
  for (let prototype = start; prototype && prototype !== until; prototype = Object.getPrototypeOf(prototype)) {
    const handler = handlers.find(({ type }) => type.prototype === prototype);
    if (handler) return handler;
  }
}

/** The handler for an error, and the error or cause that it is for. */
export function findHandler(
  scopes: ErrorScopes,
  error: unknown,
  bringsAnswer: boolean,
): { readonly handler: ErrorHandler; readonly cause: object } | undefined {
  const causes = new Set<object>();
  for (let cause = error; isObject(cause) && !causes.has(cause); cause = cause.cause) causes.add(cause);
  // A catch-all must not turn an error that brings its own answer into a 500.
  const until = bringsAnswer ? Error.prototype : null;
  for (const handlers of scopes) {
    for (const cause of causes) {
      const handler = nearestHandler(handlers, Object.getPrototypeOf(cause), until);
      if (handler) return { handler, cause };
    }
  }
}
