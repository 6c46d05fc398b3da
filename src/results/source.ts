import type { Exchange } from "../http/exchange.ts";
import { attempt, type MaybePromise, noop } from "../http/maybe.ts";

export type Streamed = ReadableStream | AsyncIterable<unknown> | Generator;

export function isStreamed(value: object): value is Streamed {
  return Symbol.asyncIterator in value || value instanceof ReadableStream ||
    (typeof (value as Generator).next === "function" && Symbol.iterator in value);
}

export function iterate(source: Streamed): AsyncIterator<unknown> | Iterator<unknown> {
  if (!(source instanceof ReadableStream)) {
    return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source;
  }
  // A stream's own iterator would queue its cancel behind a read that may never end.
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** Lets go of a stream that nobody will read. */
export function discard(source: Streamed): void {
  attempt<unknown>(() => iterate(source).return?.(), noop);
}

/** A source that holds the exchange open until it ends, fails or is closed. */
export interface Source {
  /** Rejects, and does not wait on, once the exchange aborts. */
  next(): Promise<IteratorResult<unknown>>;
  close(): MaybePromise<unknown>;
}

export function openSource(streamed: Streamed, exchange: Exchange): Source {
  const iterator = iterate(streamed);
  const { signal } = exchange;
  let closed = false;
  let interrupt: ((reason: unknown) => void) | undefined;
  exchange.hold();

  async function close(ended?: boolean): Promise<void> {
    if (closed) return;
    closed = true;
    signal.removeEventListener("abort", leave);
    const waiting = interrupt;
    waiting?.(signal.reason);
    const returned = ended || exchange.safely(() => iterator.return?.());
    // A generator only closes after the `await` that it is in, which may never come.
    if (!waiting) await returned;
    await exchange.release();
  }
  const leave = (): void => void close();
  if (signal.aborted) leave();
  else signal.addEventListener("abort", leave);

  async function next(): Promise<IteratorResult<unknown>> {
    if (closed) throw signal.reason;
    try {
      const result = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
        interrupt = reject;
        Promise.resolve(iterator.next()).then(resolve, (error) => closed ? exchange.report(error) : reject(error));
      });
      interrupt = undefined;
      if (result.done) await close(true);
      return result;
    } catch (error) {
      await close(true);
      throw error;
    }
  }
  return { next, close: () => close() };
}

/** A body that pulls one chunk at a time. A failure is reported, and breaks it so that it never looks complete. */
export function toBody(
  pull: () => Promise<Uint8Array | undefined>,
  source: Source,
  exchange: Exchange,
  highWaterMark = 0,
): ReadableStream<Uint8Array> {
  let cancelled = false;
  return new ReadableStream({
    async pull(controller) {
      try {
        let chunk: Uint8Array | undefined;
        do chunk = await pull(); while (chunk?.length === 0);
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      } catch (error) {
        if (cancelled) return;
        exchange.report(error);
        await source.close();
        // A turn lets the server send what came before. Some servers show the message to the client.
        await new Promise((resolve) => setTimeout(resolve, 5));
        controller.error(new Error("The response broke off"));
      }
    },
    async cancel() {
      cancelled = true;
      exchange.abort();
      await source.close();
    },
  }, { highWaterMark });
}

/** The bytes of a source as they are, with its cleanups waiting for its end. */
export function relay(streamed: Streamed, exchange: Exchange, highWaterMark?: number): ReadableStream<Uint8Array> {
  const source = openSource(streamed, exchange);
  return toBody(async () => (await source.next()).value as Uint8Array | undefined, source, exchange, highWaterMark);
}
