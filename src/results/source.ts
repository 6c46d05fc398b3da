// Reading what a handler streams, so that no wait outlasts the request.
import type { Exchange } from "../http/exchange.ts";
import { attempt, chain, type MaybePromise, noop } from "../http/maybe.ts";

export type Streamed = ReadableStream | AsyncIterable<unknown> | Generator;

type Step = { readonly done?: boolean; readonly value?: unknown };

/** Stands among a source's items where it has been silent for a while. */
export const QUIET: unique symbol = /* @__PURE__ */ Symbol();

export function isStreamed(value: object): value is Streamed {
  return Symbol.asyncIterator in value || value instanceof ReadableStream ||
    (typeof (value as Generator).next === "function" && Symbol.iterator in value);
}

function iterate(source: Streamed): { next(): MaybePromise<Step>; return?(value?: undefined): unknown } {
  if (!(source instanceof ReadableStream)) {
    return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source;
  }
  // A stream's own iterator would queue its cancel behind a read that may never end.
  const reader = source.getReader();
  return { next: () => reader.read(), return: () => reader.cancel() };
}

/** Lets go of a stream that nobody will read. */
export function discard(source: Streamed): void {
  attempt<unknown>(() => iterate(source).return?.(), noop);
}

/** Waits until the function that `share` gets is called, or for `ms` if that comes first. */
export function pause(ms: number | undefined, share: (wake: () => void) => unknown = noop): Promise<void> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    // First, since Deno may run pending promise callbacks inside a process's first `setTimeout`.
    share(() => resolve(clearTimeout(timer)));
    if (ms) timer = setTimeout(resolve, ms);
  });
}

/**
 * A source's items, with {@linkcode QUIET} after each `patience` ms of silence. It throws as soon as the exchange
 * aborts, even while the source is waiting. A source that is left before its end is closed, once.
 */
export async function* itemsOf(source: Streamed, exchange: Exchange, patience?: number): AsyncGenerator<unknown> {
  const signal = exchange.lifeline;
  const iterator = iterate(source);
  let step: Promise<Step> | undefined;
  let waiting = false;
  let open = true;
  let wake = noop;
  const interrupt = (): void => wake();
  const arrive = (): void => {
    waiting = false;
    wake();
  };
  signal.addEventListener("abort", interrupt);
  try {
    while (true) {
      signal.throwIfAborted();
      step = Promise.resolve(iterator.next());
      // One reaction for the whole wait: racing the same promise again and again would leak.
      step.then(arrive, arrive);
      for (waiting = true; waiting && !signal.aborted;) {
        await pause(patience, (resume) => wake = resume);
        if (waiting && !signal.aborted) yield QUIET;
      }
      signal.throwIfAborted();
      // A source that fails or ends has closed itself.
      open = false;
      const { done, value } = await step;
      if (done) return;
      open = true;
      yield value;
    }
  } finally {
    signal.removeEventListener("abort", interrupt);
    if (open) {
      step?.catch((error) => exchange.report(error));
      const closed = exchange.safely(() => iterator.return?.());
      if (closed) exchange.executionContext?.waitUntil?.(closed);
      // A generator only closes after the `await` that it is in, which may never end. It gets one turn.
      await pause(waiting ? 1 : undefined, (resume) => chain(closed, resume));
    }
  }
}
