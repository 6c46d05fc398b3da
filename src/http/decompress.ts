// Drives a DecompressionStream so that every runtime decodes no more than is asked for, and notices a missing end.
import { noop } from "../common/maybe.ts";
import type { Bytes, Chunks } from "./body.ts";

export type Format = "gzip" | "deflate" | "deflate-raw" | "brotli";

/** Deno and workerd decode at once all that they are given. Deflate grows a thousandfold, and brotli a millionfold. */
const SLICE_BYTES = 4096;
const BROTLI_SLICE_BYTES = 64;
/** The shortest raw deflate stream, and one byte more. */
const PAST_END = [3, 0, 0];

function createDecoder(format: Format): DecompressionStream {
  return new DecompressionStream(format as CompressionFormat);
}

export function canDecompress(format: Format): boolean {
  try {
    createDecoder(format);
    return true;
  } catch {
    return false;
  }
}

/** Node and Bun decode only what is read, and tiny slices would cost them dearly. No probe can tell this safely. */
function decodesLazily(): boolean {
  return /^(Node\.js|Bun)\//.test(globalThis.navigator?.userAgent);
}

function succeeds(pending: Promise<unknown>): Promise<boolean> {
  return pending.then(() => true, () => false);
}

/** Deno takes deflate data for whole wherever it stops, even before its first byte. */
function overlooksTruncation(format: Format): Promise<boolean> {
  const { readable, writable } = createDecoder(format);
  return succeeds(Promise.all([readable.getReader().read(), writable.close()]));
}

/** Whether an error is the one that this runtime gives for a byte after the end of a stream. */
async function isPastEnd(error: unknown): Promise<boolean> {
  const decoded = new Blob([Uint8Array.from(PAST_END)]).stream().pipeThrough(createDecoder("deflate-raw"));
  return await decoded.getReader().read().then(() => false, (expected) => String(expected) === String(error));
}

/**
 * workerd has no backpressure: it takes every write at once, and answers a read only when its own event loop turns.
 * Reading a body turns it, and costs the other runtimes far less than a timer would.
 */
function letDecoderAnswer(): Promise<unknown> {
  return new Response("-").arrayBuffer();
}

/** Decodes `source` as it is read. Data that is corrupt or cut short fails with `corrupt`'s error. */
export function decompress(source: Chunks, format: Format, corrupt: (cause?: unknown) => never): Chunks {
  const { readable, writable } = createDecoder(format);
  const reader: ReadableStreamDefaultReader<Uint8Array> = readable.getReader();
  const writer = writable.getWriter();
  const sliceBytes = format === "brotli" && !decodesLazily() ? BROTLI_SLICE_BYTES : SLICE_BYTES;
  let state: "open" | "probing" | "closed" = "open";
  let unfed: Uint8Array = new Uint8Array();
  let feeding = Promise.resolve();

  /** A write that fails also fails the read, which is where the error is handled. */
  async function write(bytes: Uint8Array): Promise<void> {
    const taken = await succeeds(writer.write(bytes as Bytes));
    if (!taken) state = "closed";
  }

  async function finish(): Promise<void> {
    state = "closed";
    if (!await overlooksTruncation(format)) return writer.close().catch(noop);
    // Such a decoder still refuses a byte after the end. If it takes one more, it had not reached the end.
    state = "probing";
    if (await succeeds(writer.write(new Uint8Array(1)))) corrupt();
  }

  async function feedSlice(): Promise<void> {
    const bytes = unfed.length ? unfed : await source.next();
    if (!bytes) return finish();
    unfed = bytes.subarray(sliceBytes);
    await write(bytes.subarray(0, sliceBytes));
  }

  async function feedWhile(isWaiting: () => boolean): Promise<void> {
    const isHungry = (): boolean => state === "open" && isWaiting();
    while (isHungry()) {
      await letDecoderAnswer();
      if (isHungry()) await feedSlice();
    }
  }

  async function read(): Promise<Uint8Array | undefined> {
    try {
      return (await reader.read()).value;
    } catch (cause) {
      const wasWhole = state === "probing" && await isPastEnd(cause);
      if (!wasWhole) corrupt(cause);
    }
  }

  function stop(): void {
    state = "closed";
    reader.cancel().catch(noop);
    source.stop();
  }

  async function next(): Promise<Uint8Array | undefined> {
    let waiting = true;
    const output = read().finally(() => {
      waiting = false;
    });
    feeding = feeding.then(() => feedWhile(() => waiting));
    try {
      return await Promise.race([output, feeding.then(() => output)]);
    } catch (error) {
      stop();
      throw error;
    }
  }

  return { next, stop };
}
