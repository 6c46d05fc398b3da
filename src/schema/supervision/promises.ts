import { noop } from "../../common/maybe.ts";

/** Continues at once unless there is a real promise: a user's value may have a `then` of its own. */
export function andThen<T, U>(value: T | Promise<T>, next: (value: T) => U): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** A library may drop a promise, as when another one rejects first. Whoever awaits it still gets the rejection. */
export function markHandled<T>(value: T): T {
  if (value instanceof Promise) value.catch(noop);
  return value;
}

/** Makes a rejection of a throw, at which a library would drop the promises that it has already started. */
export function rejecting<Args extends unknown[], T>(run: (...args: Args) => T): (...args: Args) => T | Promise<never> {
  return (...args) => {
    try {
      return markHandled(run(...args));
    } catch (error) {
      return markHandled(Promise.reject(error));
    }
  };
}

export function isAsyncFunction(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object AsyncFunction]";
}
