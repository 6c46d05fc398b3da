// Reading what a handler streams, so that no wait outlasts the request.
import { attempt, chain, type MaybePromise, noop } from "../common/maybe.ts";
import type { Exchange } from "../http/exchange.ts";

export type Streamed = ReadableStream | AsyncIterable<unknown> | Iterator<unknown>;

/** What is used of a `Readable` from Node's streams. */
interface NodeStream extends AsyncIterable<unknown> {
  readonly readableObjectMode?: boolean;
  on(event: "error", listener: () => void): unknown;
  destroy(): unknown;
}

interface Step {
  readonly done?: boolean;
  readonly value?: unknown;
}

interface Reader {
  next(): MaybePromise<Step>;
  close(): unknown;
}

/** Stands among a source's items where it has been silent for a while. */
export const QUIET: unique symbol = /* @__PURE__ */ Symbol();

/** A generator only closes after the `await` that it is in, which may never end. It gets one turn of the event loop. */
const CLOSING_MS = 1;

export function isStreamed(value: object): value is Streamed {
  if (Symbol.asyncIterator in value || value instanceof ReadableStream) return true;
  return typeof (value as Generator).next === "function" && Symbol.iterator in value;
}

export function isNodeStream(source: object): source is NodeStream {
  const { on, destroy } = source as Partial<NodeStream>;
  return typeof on === "function" && typeof destroy === "function";
}

/** A stream's own iterator would queue its closing behind a read that may never end, so streams are closed directly. */
function openReader(source: Streamed): Reader {
  if (source instanceof ReadableStream) {
    const reader = source.getReader();
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  if (isNodeStream(source)) return openNodeReader(source);
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source;
  return { next: () => iterator.next(), close: () => iterator.return?.() };
}

function openNodeReader(stream: NodeStream): Reader {
  const iterator = stream[Symbol.asyncIterator]();
  let destroyed = false;
  return {
    next: () =>
      iterator.next().catch((error) => {
        // Destroying a stream fails the read that waits on it.
        if (destroyed) return { done: true };
        throw error;
      }),
    close() {
      destroyed = true;
      stream.destroy();
    },
  };
}

/** Closes a stream that was never read. One that has failed, or that another reader has locked, needs no closing. */
export function closeUnread(source: Streamed): unknown {
  return attempt(() => openReader(source).close(), noop);
}

export function trackStream(source: Streamed, exchange: Exchange): void {
  if (exchange.lifetime.resources.has(source)) return;
  // An error with no listener ends the process. Whoever reads the stream later still gets it.
  if (isNodeStream(source)) source.on("error", noop);
  exchange.lifetime.own(source, () => closeUnread(source));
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
 * aborts, even while the source is waiting. A source that is left before its end is closed then, and not later.
 */
export async function* itemsOf(source: Streamed, exchange: Exchange, patience?: number): AsyncGenerator<unknown> {
  const signal = exchange.lifetime.bodySignal;
  trackStream(source, exchange);
  signal.throwIfAborted();
  const reader = openReader(source);
  exchange.lifetime.own(source, reader.close);

  let step: Promise<Step> | undefined;
  let waiting = false;
  let ended = false;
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
      step = Promise.resolve(reader.next());
      // One reaction for the whole wait: racing the same promise again and again would leak.
      step.then(arrive, arrive);
      waiting = true;
      while (waiting && !signal.aborted) {
        await pause(patience, (resume) => {
          wake = resume;
        });
        if (waiting && !signal.aborted) yield QUIET;
      }
      signal.throwIfAborted();
      // A source that fails or ends has closed itself.
      ended = true;
      const { done, value } = await step;
      if (done) return;
      ended = false;
      yield value;
    }
  } finally {
    signal.removeEventListener("abort", interrupt);
    if (ended) exchange.lifetime.resources.forget(source);
    else {
      step?.catch((error) => exchange.report(error));
      const closed = exchange.lifetime.close(source);
      await pause(waiting ? CLOSING_MS : undefined, (resume) => chain(closed, resume));
    }
  }
}
