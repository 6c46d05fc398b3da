import { HttpError } from "./errors.ts";
import { type Limits, pastLimit } from "./limits.ts";
import { chain, type MaybePromise, noop } from "./maybe.ts";

export type Bytes = Uint8Array<ArrayBuffer>;
type SizeLimit = "body" | "upload";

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

/** Refuses what can be refused before any byte is read. Tells whether a server holds the body to a known length. */
function admit(request: Request, limit: SizeLimit, limits: Limits): boolean {
  const { headers } = request;
  if (request.bodyUsed) throw new TypeError("The request's body was already read elsewhere: use rawBody() to share it");
  const length = Number(headers.get("content-length") ?? NaN);
  checkSize(length, limit, limits);
  // A request that was made in code has no Host, and nothing keeps its Content-Length true.
  return length >= 0 && headers.has("host") && !headers.has("transfer-encoding");
}

export function mayHaveBody({ method }: { readonly method: string }): boolean {
  return method !== "GET" && method !== "HEAD";
}

/** A body that is read chunk by chunk, and no further than its limit. */
export interface Chunks {
  next(): Promise<Uint8Array | undefined>;
  stop(): void;
}

export function openBody(request: Request, limit: SizeLimit, limits: Limits): Chunks {
  admit(request, limit, limits);
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let size = 0;
  const stop = (): void => void reader?.cancel().catch(noop);
  return {
    stop,
    async next() {
      reader ??= request.body?.getReader();
      const chunk = (await reader?.read().catch(brokenOff))?.value;
      size += chunk?.length ?? 0;
      if (size > limits[limit]) stop();
      checkSize(size, limit, limits);
      return chunk;
    },
  };
}

export async function collect(next: Chunks["next"]): Promise<Bytes> {
  const chunks: Uint8Array[] = [];
  for (let chunk; (chunk = await next());) chunks.push(chunk);
  const [first] = chunks;
  // A new buffer costs more than all the rest of a small request.
  return chunks.length === 1 && first!.length === first!.buffer.byteLength ? first as Bytes : concat(chunks);
}

/** The body's bytes, if someone has asked for them. */
export function bufferedBody(request: Remembering): MaybePromise<Bytes> | undefined {
  return request[READ];
}

/** The whole body, read once. No body is no bytes. */
export function readBytes(request: Remembering, limit: SizeLimit, limits: Limits): MaybePromise<Bytes> {
  const known = request[READ];
  // Whoever read it first may have had a higher limit.
  if (known) return chain(known, (bytes) => (checkSize(bytes.length, limit, limits), bytes));
  // One read is much faster than a stream. The size is checked again, as headers can be copied to another body.
  return request[READ] = admit(request, limit, limits)
    ? request.arrayBuffer().then((buffer) => {
      checkSize(buffer.byteLength, limit, limits);
      return request[READ] = new Uint8Array(buffer);
    }, brokenOff)
    : collect(openBody(request, limit, limits).next);
}
