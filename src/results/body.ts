// A response body that keeps its exchange open: the cleanups wait until it ends, fails or loses its client.
import type { Exchange } from "../http/exchange.ts";
import { type MaybePromise, noop } from "../http/maybe.ts";
import { itemsOf, pause } from "./source.ts";

export type Chunks = AsyncGenerator<Uint8Array, void>;

interface BodyOptions {
  /** The chunk that was already asked for. */
  readonly first: MaybePromise<IteratorResult<Uint8Array, void>>;
  /** The Content-Length. A client that has all of it may hang up, and that is a success. */
  readonly length?: number;
  /** How many chunks to read before the client asks for them. */
  readonly ahead?: number;
}

/** Pulls one chunk at a time. A failure is reported, and breaks the body so that it never looks complete. */
export function toBody(chunks: Chunks, exchange: Exchange, options: BodyOptions): ReadableStream<Uint8Array> {
  const signal = exchange.lifeline;
  let { length: left = Infinity } = options;
  let first: BodyOptions["first"] | undefined = options.first;
  let closing: Promise<unknown> | undefined;
  let cancelled = false;
  const close = (): Promise<unknown> => closing ??= chunks.return().then(() => exchange.release());
  exchange.hold();
  if (signal.aborted) close();
  else signal.addEventListener("abort", close);

  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        let chunk: Uint8Array | void;
        do {
          chunk = (await (first ?? chunks.next())).value;
          first = undefined;
          signal.throwIfAborted();
        } while (chunk?.length === 0);
        const last = !chunk || (left -= chunk.length) <= 0;
        if (last) await close();
        if (chunk) controller.enqueue(chunk);
        if (last) controller.close();
      } catch (error) {
        if (cancelled) return;
        exchange.report(error);
        await close();
        // A turn lets the server send what came before. Some servers show the message to the client.
        await pause(5);
        controller.error(new Error("The response broke off"));
      }
    },
    async cancel() {
      cancelled = true;
      if (!closing) exchange.abort();
      await close();
    },
  }, { highWaterMark: options.ahead ?? 0 });
  // workerd drops a Content-Length header unless the stream itself declares it.
  const { FixedLengthStream } = globalThis as { FixedLengthStream?: new (length: number) => TransformStream };
  return FixedLengthStream && options.length ? body.pipeThrough(new FixedLengthStream(options.length)) : body;
}

/** A Response's own body. Reading ahead lets a short one end, and the cleanups run, without waiting for the client. */
export function relay(body: ReadableStream, exchange: Exchange): ReadableStream<Uint8Array> {
  const chunks = itemsOf(body, exchange) as Chunks;
  const first = chunks.next();
  // The body may be cancelled before it pulls.
  first.catch(noop);
  return toBody(chunks, exchange, { first, ahead: 2 });
}
