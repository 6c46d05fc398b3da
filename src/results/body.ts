// A response body that keeps its request open: the cleanups wait until it ends, fails or loses its client.
import { type MaybePromise, noop } from "../common/maybe.ts";
import type { Exchange } from "../http/exchange.ts";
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

export interface StreamedBody {
  readonly stream: ReadableStream<Uint8Array>;
  /** Makes the request last as long as this body. A body that is never sent is closed with its request instead. */
  readonly onSend: () => void;
}

/** Lets the server send what came before a failure. */
const FLUSH_MS = 5;

/** A Response's one chunk and its end: a short body then ends, and the cleanups run, without waiting for the client. */
const READ_AHEAD = 2;

/** workerd drops a Content-Length header unless the stream itself declares it. */
function withLength(stream: ReadableStream<Uint8Array>, length: number | undefined): ReadableStream<Uint8Array> {
  const { FixedLengthStream } = globalThis as { FixedLengthStream?: new (length: number) => TransformStream };
  return FixedLengthStream && length ? stream.pipeThrough(new FixedLengthStream(length)) : stream;
}

/** Pulls one chunk at a time. A failure is reported, and breaks the body so that it never looks complete. */
export function toBody(chunks: Chunks, exchange: Exchange, options: BodyOptions): StreamedBody {
  const signal = exchange.lifetime.bodySignal;
  let left = options.length ?? Infinity;
  let first: BodyOptions["first"] | undefined = options.first;
  let closing: Promise<unknown> | undefined;
  let holding = false;
  let dropped = false;

  function close(): Promise<unknown> {
    closing ??= chunks.return().then(() => holding && exchange.lifetime.release());
    return closing;
  }

  function drop(): Promise<unknown> {
    dropped = true;
    return close();
  }

  async function nextChunk(): Promise<Uint8Array | void> {
    while (true) {
      const { value } = await (first ?? chunks.next());
      first = undefined;
      signal.throwIfAborted();
      if (value?.length !== 0) return value;
    }
  }

  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        const chunk = await (exchange.lifetime.aroundRead?.(nextChunk) ?? nextChunk());
        left -= chunk ? chunk.length : 0;
        const last = !chunk || left <= 0;
        if (last) await close();
        if (chunk) controller.enqueue(chunk);
        if (last) controller.close();
      } catch (error) {
        if (dropped) return;
        exchange.report(error);
        await close();
        await pause(FLUSH_MS);
        // Some servers show the message to the client.
        controller.error(new Error("The response broke off"));
      }
    },
    async cancel() {
      if (!closing) exchange.lifetime.abort();
      await drop();
    },
  }, { highWaterMark: options.ahead ?? 0 });

  exchange.lifetime.own(chunks, drop);
  if (signal.aborted) close();
  else signal.addEventListener("abort", close);

  return {
    stream: withLength(stream, options.length),
    onSend() {
      exchange.lifetime.resources.forget(chunks);
      holding = !closing;
      if (holding) exchange.lifetime.hold();
    },
  };
}

/** A Response's own body, as the one that is sent. */
export function relay(body: ReadableStream, exchange: Exchange): ReadableStream<Uint8Array> {
  const chunks = itemsOf(body, exchange) as Chunks;
  const first = chunks.next();
  // The body may be cancelled before it pulls.
  first.catch(noop);
  const { stream, onSend } = toBody(chunks, exchange, { first, ahead: READ_AHEAD });
  onSend();
  return stream;
}
