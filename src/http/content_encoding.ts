// Undoes the codings that a request's Content-Encoding lists (RFC 9110, 8.4).
import { type MaybePromise, noop } from "../common/maybe.ts";
import { type Bytes, type Chunks, collect, concat, limited, type SizeLimit } from "./body.ts";
import { isCharset, isGzip } from "./charset.ts";
import { canDecompress, decompress, type Format } from "./decompress.ts";
import { HttpError, quote } from "./errors.ts";
import { hasHeader } from "./headers.ts";
import type { Limits } from "./limits.ts";

const FORMATS: Readonly<Record<string, Format>> = { gzip: "gzip", "x-gzip": "gzip", deflate: "deflate", br: "brotli" };
/** These change no byte. All but the first belong in other headers, and clients put them here by mistake. */
const NO_CODING = /^(identity|none|binary|[78]bit|chunked|)$/;
/** Each one is a decoder with a window of its own. */
const MAX_CODINGS = 3;
/** Enough to tell a format by its header. */
const HEAD_BYTES = 2;
/** How JSON, XML and multipart begin, and gzip never does. */
const PLAIN_START = /^[\s[{<-]/;

function unsupported(detail: string): HttpError {
  const accepted = canDecompress("brotli") ? "gzip, deflate, br" : "gzip, deflate";
  return new HttpError(415, `${detail}: send ${accepted} or none`, { headers: { "accept-encoding": accepted } });
}

/** The codings that a header lists, in the order that they are undone. */
function codingsOf(header: string): string[] {
  const names = header.toLowerCase().split(",").map((name) => name.trim());
  const codings = names.filter((name) => !NO_CODING.test(name));
  if (codings.length > MAX_CODINGS) throw unsupported(`Cannot undo more than ${MAX_CODINGS} content codings`);
  return codings.reverse().filter((name) => {
    if (Object.hasOwn(FORMATS, name) && canDecompress(FORMATS[name]!)) return true;
    if (isCharset(name)) return false;
    throw unsupported(`Cannot undo the Content-Encoding ${quote(name)}`);
  });
}

/** `deflate` means zlib's format (RFC 1950), but some clients leave its header out. */
function hasZlibHeader([method = 0, flags = 0]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && (method << 8 | flags) % 31 === 0;
}

/** Gives `first`, and then what is left of `rest`. */
function prepend(first: Uint8Array, rest?: Chunks): Chunks {
  const waiting = [first];
  return { next: async () => waiting.pop() ?? await rest?.next(), stop: rest?.stop ?? noop };
}

async function readHead(source: Chunks): Promise<Uint8Array> {
  let head: Uint8Array = new Uint8Array();
  while (head.length < HEAD_BYTES) {
    const chunk = await source.next();
    if (!chunk) break;
    head = head.length ? concat([head, chunk]) : chunk;
  }
  return head;
}

async function openDecoder(source: Chunks, coding: string): Promise<Chunks> {
  const head = await readHead(source);
  if (!head.length) return source;
  const whole = prepend(head, source);
  const format = FORMATS[coding]!;
  // A gateway or a middleware has decoded it, and left the header.
  if (format === "gzip" && PLAIN_START.test(String.fromCharCode(head[0]!))) return whole;
  return decompress(whole, format === "deflate" && !hasZlibHeader(head) ? "deflate-raw" : format, (cause) => {
    const detail = `The body is not valid ${coding}, which its Content-Encoding names: it is corrupt or cut short`;
    throw new HttpError(400, detail, { cause });
  });
}

function undo(source: Chunks, coding: string, limit: SizeLimit, limits: Limits): Chunks {
  let decoder: Chunks | undefined;
  const decoded: Chunks = {
    async next() {
      decoder ??= await openDecoder(source, coding);
      return decoder.next();
    },
    stop: () => (decoder ?? source).stop(),
  };
  return limited(decoded, "The decoded body", limit, limits);
}

/** A body with its codings undone, as it is read. Each step of the way is held to the limit. */
export function decodeChunks(sent: Chunks, { headers }: Request, limit: SizeLimit, limits: Limits): Chunks {
  return codingsOf(headers.get("content-encoding") ?? "")
    .reduce((source, coding) => undo(source, coding, limit, limits), sent);
}

export function isEncoded({ headers }: Request): boolean {
  return hasHeader(headers, "content-encoding");
}

export function decodeBytes(sent: Bytes, request: Request, limit: SizeLimit, limits: Limits): Promise<Bytes> {
  return collect(decodeChunks(prepend(sent), request, limit, limits).next);
}

/** Advice that gives other bytes may have decoded them itself. Only gzip shows whether it is still there. */
export function decodeReplaced(bytes: Bytes, limit: SizeLimit, limits: Limits): MaybePromise<Bytes> {
  if (!isGzip(bytes)) return bytes;
  return collect(undo(prepend(bytes), "gzip", limit, limits).next);
}
