import { each, type MaybePromise } from "../common/maybe.ts";
import type { ExecutionContext } from "./context.ts";
import { type Close, Resources } from "./resources.ts";

type Cleanup = () => unknown;

/** The request whose lifetime it is. */
interface Owner {
  readonly request: Request;
  readonly executionContext: ExecutionContext | undefined;
  /** Runs what must not fail the request. */
  safely(run: () => unknown): MaybePromise<void>;
}

/** How long a request lasts: its abort signal, its timeout, and what must be closed or run when it ends. */
export class Lifetime {
  readonly resources: Resources = new Resources();
  /** Runs around each read of a streamed body, which the server makes from outside every `around`. */
  aroundRead?: <T>(read: () => Promise<T>) => Promise<T>;
  readonly #owner: Owner;
  /** The pipeline holds a request open, and so does a streamed body. At zero it has ended. */
  #holds: number;
  #timedOut = false;
  #controller?: AbortController;
  /** For the body of the answer to a timeout, which must not itself be cut off by that timeout. */
  #afterTimeout?: AbortController;
  #cleanups?: Cleanup[];

  constructor(owner: Owner, hasEnded: boolean) {
    this.#owner = owner;
    this.#holds = hasEnded ? 0 : 1;
  }

  get timedOut(): boolean {
    return this.#timedOut;
  }

  get hasCleanups(): boolean {
    return !!this.#cleanups;
  }

  /** Whether anything must wait for the end of the response's body. */
  get awaitsBody(): boolean {
    if (this.#controller) return !this.#controller.signal.aborted;
    return this.hasCleanups || this.resources.anyOpen;
  }

  get signal(): AbortSignal {
    this.#controller ??= this.#followRequest();
    return this.#controller.signal;
  }

  /** The signal for a response body that starts now. */
  get bodySignal(): AbortSignal {
    if (!this.#timedOut || !this.#holds) return this.signal;
    this.#afterTimeout ??= new AbortController();
    return this.#afterTimeout.signal;
  }

  abort(reason?: unknown): void {
    this.#controller ??= new AbortController();
    (this.#afterTimeout ?? this.#controller).abort(reason);
  }

  timeOut(reason: unknown): void {
    this.#timedOut = true;
    this.abort(reason);
  }

  /** Whether an error is only the echo of this request's own abort. */
  isAbort(error: unknown): boolean {
    const signal = this.#controller?.signal;
    if (!signal?.aborted) return false;
    return error === signal.reason || (error as Error | undefined)?.name === "AbortError";
  }

  /** Runs a cleanup when the request ends, or at once if it has ended. */
  defer(cleanup: Cleanup): void {
    if (this.#holds) this.#keepAlive().push(cleanup);
    else this.#owner.safely(cleanup);
  }

  /** Sees that a resource is closed when the request ends, or at once if it has ended. */
  own(resource: object, close: Close): void {
    this.resources.add(resource, close);
    if (!this.#holds) this.close(resource);
  }

  /** Closes a resource before the request ends. */
  close(resource: object): MaybePromise<void> {
    const closed = this.#owner.safely(() => this.resources.close(resource));
    if (closed) this.#owner.executionContext?.waitUntil?.(closed);
    return closed;
  }

  /** Keeps the request open for one more `release`. */
  hold(): void {
    this.#holds++;
    this.#keepAlive();
  }

  /** The one way out. The last release closes what the request opened, and then runs its cleanups. */
  release(): MaybePromise<unknown> {
    this.#holds--;
    if (this.#holds) return;
    // Nothing waits for these, as a source that is stuck may never close.
    for (const resource of this.resources.latestFirst()) this.close(resource);
    const cleanups = this.#cleanups;
    if (!cleanups) return;
    this.#cleanups = undefined;
    return each(cleanups.reverse(), (cleanup) => this.#owner.safely(cleanup));
  }

  #followRequest(): AbortController {
    const controller = new AbortController();
    const { signal } = this.#owner.request;
    const relay = (): void => {
      // Deno also aborts the request's signal after a success.
      if (this.#holds) controller.abort(signal.reason);
    };
    if (signal.aborted) relay();
    else signal.addEventListener("abort", relay, { once: true });
    return controller;
  }

  /** The cleanups. An edge runtime drops a request whose client has left, unless it is told to wait for the last. */
  #keepAlive(): Cleanup[] {
    if (this.#cleanups) return this.#cleanups;
    const cleanups: Cleanup[] = [];
    this.#cleanups = cleanups;
    this.#owner.executionContext?.waitUntil?.(new Promise<void>((resolve) => cleanups.push(resolve)));
    return cleanups;
  }
}
