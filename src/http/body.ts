import { chain, type MaybePromise, noop } from "../common/maybe.ts";
import { needFidelity } from "./altered.ts";
import { HttpError } from "./errors.ts";
import { hasHeader } from "./headers.ts";
import { type Limits, pastLimit } from "./limits.ts";

export type Bytes = Uint8Array<ArrayBuffer>;
export type SizeLimit = "body" | "upload";

/** A client may send one byte at a time, and each chunk is an object of a hundred bytes or more. */
const MAX_LOOSE_CHUNKS = 4096;

/** The bytes stay with the request, so that the app and the stand-alone functions share one read. */
const READ = Symbol.for("handspring.body");
type Remembering = Request & { [READ]?: MaybePromise<Bytes> };

export function concat(chunks: readonly Uint8Array[]): Bytes {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

function brokenOff(cause: unknown): never {
  throw new HttpError(400, "The body broke off before its end", { cause });
}

function checkSize(size: number, limit: SizeLimit, limits: Limits): void {
  if (size > limits[limit]) throw pastLimit(413, "The body", limit, limits);
}

export function withinLimit(bytes: Bytes, limit: SizeLimit, limits: Limits): Bytes {
  checkSize(bytes.length, limit, limits);
  return bytes;
}

/** Refuses what can be refused before any byte is read. Tells whether a server holds the body to a known length. */
function admit(request: Request, limit: SizeLimit, limits: Limits): boolean {
  const { headers } = request;
  if (request.bodyUsed) throw new TypeError("The request's body was already read elsewhere: use rawBody() to share it");
  needFidelity(request, "fields");
  const length = Number(headers.get("content-length") ?? NaN);
  checkSize(length, limit, limits);
  // A request that was made in code has no Host, and nothing keeps its Content-Length true.
  return length >= 0 && hasHeader(headers, "host") && !hasHeader(headers, "transfer-encoding");
}

export function mayHaveBody({ method }: { readonly method: string }): boolean {
  return method !== "GET" && method !== "HEAD";
}

/** A body that is read chunk by chunk, and no further than its limit. */
export interface Chunks {
  next(): Promise<Uint8Array | undefined>;
  stop(): void;
}

/** Counts the bytes that pass, and stops `source` with a 413 past the limit. */
export function limited(source: Chunks, what: string, limit: SizeLimit, limits: Limits): Chunks {
  let size = 0;
  return {
    stop: source.stop,
    async next() {
      const chunk = await source.next();
      size += chunk?.length ?? 0;
      if (size <= limits[limit]) return chunk;
      source.stop();
      throw pastLimit(413, what, limit, limits);
    },
  };
}

export function openBody(request: Request, limit: SizeLimit, limits: Limits): Chunks {
  admit(request, limit, limits);
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const sent: Chunks = {
    async next() {
      reader ??= request.body?.getReader();
      const result = await reader?.read().catch(brokenOff);
      return result?.value;
    },
    stop: () => void reader?.cancel().catch(noop),
  };
  return limited(sent, "The body", limit, limits);
}

export async function collect(next: Chunks["next"]): Promise<Bytes> {
  const blocks: Uint8Array[] = [];
  let chunks: Uint8Array[] = [];
  for (let chunk = await next(); chunk; chunk = await next()) {
    if (chunks.length === MAX_LOOSE_CHUNKS) {
      blocks.push(concat(chunks));
      chunks = [];
    }
    chunks.push(chunk);
  }
  const only = chunks.length === 1 && !blocks.length ? chunks[0] : undefined;
  // A new buffer costs more than all the rest of a small request.
  if (only && only.length === only.buffer.byteLength) return only as Bytes;
  return concat([...blocks, ...chunks]);
}

/** The body's bytes, if someone has asked for them. */
export function bufferedBody(request: Remembering): MaybePromise<Bytes> | undefined {
  return request[READ];
}

/** Keeps a body's bytes for whoever asks next. */
export function remember(request: Remembering, bytes: Bytes): Bytes {
  request[READ] = bytes;
  return bytes;
}

/** One read is much faster than a stream. The size is checked again, as headers can be copied to another body. */
function readAtOnce(request: Remembering, limit: SizeLimit, limits: Limits): Promise<Bytes> {
  const keep = (buffer: ArrayBuffer): Bytes => remember(request, withinLimit(new Uint8Array(buffer), limit, limits));
  return request.arrayBuffer().then(keep, brokenOff);
}

async function readInChunks(request: Remembering, limit: SizeLimit, limits: Limits): Promise<Bytes> {
  return remember(request, await collect(openBody(request, limit, limits).next));
}

/** The whole body as it was sent, read once. No body is no bytes. */
export function readBytes(request: Remembering, limit: SizeLimit, limits: Limits): MaybePromise<Bytes> {
  const known = request[READ];
  // Whoever read it first may have had a higher limit.
  if (known) return chain(known, (bytes) => withinLimit(bytes, limit, limits));
  const hasLength = admit(request, limit, limits);
  const reading = hasLength ? readAtOnce(request, limit, limits) : readInChunks(request, limit, limits);
  request[READ] = reading;
  return reading;
}
