// This folder holds the few helpers that both `http` and `schema` need, so that neither imports the other.
//
// `await` always costs a promise. These helpers keep a request synchronous until one really appears.

/** A value, or a promise of it. */
export type MaybePromise<T> = T | Promise<T>;

/** True for any thenable, since query builders are often not real promises. */
export function isPromise<T>(value: MaybePromise<T>): value is Promise<T> {
  return typeof value === "object" && typeof (value as Promise<T> | undefined)?.then === "function";
}

export function chain<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `try` and `catch`, for a throw and a rejection alike. */
export function attempt<T>(run: () => MaybePromise<T>, rescue: (error: unknown) => MaybePromise<T>): MaybePromise<T> {
  try {
    const result = run();
    return isPromise(result) ? Promise.resolve(result).catch(rescue) : result;
  } catch (error) {
    return rescue(error);
  }
}

/** Visits the items one after another, and stops at the first for which `visit` gives something. */
export function each<T, U>(
  items: readonly T[],
  visit: (item: T) => MaybePromise<U | void>,
  from = 0,
): MaybePromise<U | undefined> {
  for (let index = from; index < items.length; index++) {
    const result = visit(items[index]!);
    if (isPromise(result)) return chain(result, (found) => found ?? each(items, visit, index + 1));
    if (result !== undefined) return result;
  }
}

/** Passes a value through each step. A step that gives `undefined` leaves it as it was. */
export function refine<T>(value: T, steps: readonly ((value: T) => MaybePromise<T | void>)[]): MaybePromise<T> {
  const keep = (next: T | void): void => {
    if (next !== undefined) value = next;
  };
  return chain(each(steps, (step) => chain(step(value), keep)), () => value);
}

export function noop(): void {}
