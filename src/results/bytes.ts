// A Blob or a resource: bytes of a known size, whole or in ranges.
import { encode, toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import type { MaybePromise } from "../http/maybe.ts";
import { BYTES_TYPE, essence } from "../http/media_type.ts";
import { UPLOADED } from "../http/part.ts";
import { type Chunks, toBody } from "./body.ts";
import { bodiless, type Draft, headersOf } from "./draft.ts";
import { chooseType, type Outlet } from "./outlet.ts";
import { contentRange, lengthOf, type Slice, slicesOf } from "./range.ts";
import { isStreamed, itemsOf } from "./source.ts";
import type { ResourceOptions } from "./values.ts";

type Sized = Blob | ResourceOptions;

/** A slice to read, or what stands between two. */
type Piece = Slice | Uint8Array;

/** Types that a browser shows without running anything in them. */
const PASSIVE =
  /^(image\/(png|jpeg|gif|webp|avif)|(audio|video)\/[\w.-]+|text\/(plain|csv)|application\/(pdf|json|zip))(;[^,]*)?$/;

function ownType(bytes: Sized): string {
  // A client never picks the label: an upload that calls itself HTML would run on this origin.
  return bytes.type && (!(UPLOADED in bytes) || PASSIVE.test(bytes.type)) ? bytes.type : BYTES_TYPE;
}

async function* readSlice(bytes: Sized, { start, length: left }: Slice, exchange: Exchange): Chunks {
  const opened = bytes instanceof Blob ? bytes.slice(start, start + left) : await bytes.open(start, start + left);
  const source = opened instanceof Blob ? opened.stream() : isStreamed(opened) ? opened : [opened].values();
  for await (const item of itemsOf(source as ReadableStream, exchange)) {
    const chunk = toBytes(item as Uint8Array).subarray(0, left);
    yield chunk;
    if (!(left -= chunk.length)) return;
  }
  throw new TypeError(`A resource ended ${left} bytes before its size`);
}

async function* read(bytes: Sized, pieces: readonly Piece[], exchange: Exchange): Chunks {
  let held: Uint8Array | undefined;
  for (const piece of pieces) {
    if (piece instanceof Uint8Array) held = piece;
    else {
      // A part's head waits for its first bytes, so that a failure to open is known before anything is sent.
      for await (const chunk of readSlice(bytes, piece, exchange)) {
        if (held) yield held;
        held = undefined;
        yield chunk;
      }
    }
  }
  if (held) yield held;
}

function toParts(slices: readonly Slice[], size: number, headers: Headers): Piece[] {
  const boundary = crypto.randomUUID();
  const head = `--${boundary}\r\nContent-Type: ${headers.get("content-type")}\r\nContent-Range: `;
  headers.set("content-type", `multipart/byteranges; boundary=${boundary}`);
  const parts = slices.flatMap((slice, index) => [
    encode(`${index ? "\r\n" : ""}${head}${contentRange(slice, size)}\r\n\r\n`),
    slice,
  ]);
  return [...parts, encode(`\r\n--${boundary}--\r\n`)];
}

export function writeBytes(bytes: Sized, exchange: Exchange, draft: Draft, outlet: Outlet): MaybePromise<Response> {
  const { size } = bytes;
  const { produces } = outlet;
  const preset = draft.headers?.get("content-type");
  const own = ownType(bytes);
  const negotiated = !preset && !!produces && !produces.some((offer) => essence(offer) === essence(own));
  const type = negotiated ? chooseType(outlet, exchange, produces) : preset || own;
  const headers = headersOf(draft, type, negotiated);
  const early = bodiless(exchange, draft, headers);
  if (early) return early;

  const { status = 200 } = draft;
  headers.set("x-content-type-options", "nosniff");
  if (status === 200) headers.set("accept-ranges", "bytes");
  const slices = status === 200 && exchange.method === "GET" ? slicesOf(exchange, size, headers) : undefined;
  const single = !slices ? { start: 0, length: size } : slices.length === 1 ? slices[0] : undefined;
  if (slices && single) headers.set("content-range", contentRange(single, size));
  const pieces = single ? [single] : toParts(slices!, size, headers);
  const length = lengthOf(pieces);
  headers.set("content-length", `${length}`);

  const respond = (body: BodyInit | null): Response => new Response(body, { status: slices ? 206 : status, headers });
  if (exchange.method === "HEAD" || !length) return respond(null);
  // A runtime can send a Blob without passing it through JavaScript. Node's adapter buffers one that has no type.
  if (bytes instanceof Blob && single && !exchange.hasCleanups) {
    return respond(bytes.slice(single.start, single.start + length, type));
  }
  const chunks = read(bytes, pieces, exchange);
  return chunks.next().then((first) => respond(toBody(chunks, exchange, { first, length })));
}
