import { type Context, HttpError } from "../../mod.ts";

/** Keeps sessions on the server, as text by id. Whatever one of its functions throws becomes a 503. */
export interface SessionStore {
  /** The record, or nothing where there is none. */
  get(id: string): string | null | undefined | Promise<string | null | undefined>;
  /**
   * Keeps a record for `maxAge` seconds. With `existing`, it should write only over a record that is still there, and
   * else give `false`, so that a slow request cannot bring back a session that has ended.
   */
  set(
    id: string,
    record: string,
    options: { readonly maxAge: number; readonly existing: boolean; readonly previous?: string },
  ): unknown;
  /** Forgets a record. It should give `false` if there was none. */
  delete(id: string, condition?: { readonly previous: string }): unknown;
  /**
   * Says that `set` and `delete`, given `previous`, act only if the record is exactly that, in one step, and else give
   * `false`. Any other store is read again before each change, which leaves other processes a moment to come between.
   */
  readonly conditional?: boolean;
  /** For `exclusive`: waits until nobody else holds the id, and gives what lets it go. Rejects once `signal` aborts. */
  lock?(id: string, signal: AbortSignal): Promise<() => unknown>;
}

const RETRY = { "retry-after": "1" };

/** A store's failure must not pass for an absent session. */
export async function reach<T>(call: () => T): Promise<Awaited<T>> {
  try {
    return await call();
  } catch (cause) {
    throw new HttpError(503, "The session store is unavailable", { cause, headers: RETRY });
  }
}

/** Takes a session's lock, until the function that it gives is called or the request ends. That never rejects. */
export async function takeLock(
  store: SessionStore,
  id: string,
  timeout: number,
  context: Context,
): Promise<() => Promise<unknown>> {
  const { signal } = context;
  signal.throwIfAborted();
  const waiting = new AbortController();
  const leave = (): void => waiting.abort(signal.reason);
  signal.addEventListener("abort", leave);
  const timer = setTimeout(() => {
    const detail = `Another request holds the session past the "lockTimeout" limit of ${timeout} ms`;
    waiting.abort(new HttpError(503, detail, { headers: RETRY }));
  }, timeout);
  try {
    const unlock = await reach(() => store.lock!(id, waiting.signal));
    let unlocking: Promise<unknown> | undefined;
    const release = (): Promise<unknown> => {
      unlocking ??= Promise.resolve().then(unlock);
      return unlocking;
    };
    // A failure to unlock is reported from here, and does not spoil an answer whose session was saved.
    context.defer(release);
    return () => release().catch(() => {});
  } catch (error) {
    throw waiting.signal.aborted ? waiting.signal.reason : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", leave);
  }
}
