// A Blob or a resource: bytes of a known size, whole or in ranges.
import type { MaybePromise } from "../common/maybe.ts";
import { encode, toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { BYTES_TYPE, essence } from "../http/media_type.ts";
import { UPLOADED } from "../http/multipart/fields.ts";
import { Outgoing } from "../http/response.ts";
import { type Chunks, toBody } from "./body.ts";
import { chooseType, type ResponsePlan } from "./plan.ts";
import { contentRange, lengthOf, type Slice, slicesOf } from "./range.ts";
import { bodiless, headersOf, type ResponseHead } from "./response_head.ts";
import { isStreamed, itemsOf, type Streamed } from "./source.ts";
import type { ResourceOptions } from "./values.ts";

type Sized = Blob | ResourceOptions;

/** A slice to read, or what stands between two. */
type Piece = Slice | Uint8Array;

/** Types that a browser shows without running anything in them. */
const PASSIVE =
  /^(image\/(png|jpeg|gif|webp|avif)|(audio|video)\/[\w.-]+|text\/(plain|csv)|application\/(pdf|json|zip))(;[^,]*)?$/;

function ownType(bytes: Sized): string {
  if (!bytes.type) return BYTES_TYPE;
  // A client never picks the label: an upload that calls itself HTML would run on this origin.
  const mayRun = UPLOADED in bytes && !PASSIVE.test(bytes.type);
  return mayRun ? BYTES_TYPE : bytes.type;
}

function toStreamed(opened: Awaited<ReturnType<ResourceOptions["open"]>>): Streamed {
  if (opened instanceof Blob) return opened.stream();
  return isStreamed(opened) ? opened : [opened].values();
}

async function* readSlice(bytes: Sized, { start, length }: Slice, exchange: Exchange): Chunks {
  const end = start + length;
  const opened = bytes instanceof Blob ? bytes.slice(start, end) : await bytes.open(start, end);
  let left = length;
  for await (const item of itemsOf(toStreamed(opened), exchange)) {
    const chunk = toBytes(item as Uint8Array).subarray(0, left);
    yield chunk;
    left -= chunk.length;
    if (!left) return;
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
  const partHead = `--${boundary}\r\nContent-Type: ${headers.get("content-type")}\r\nContent-Range: `;
  headers.set("content-type", `multipart/byteranges; boundary=${boundary}`);
  const parts = slices.flatMap((slice, index) => [
    encode(`${index ? "\r\n" : ""}${partHead}${contentRange(slice, size)}\r\n\r\n`),
    slice,
  ]);
  return [...parts, encode(`\r\n--${boundary}--\r\n`)];
}

export function writeBytes(
  bytes: Sized,
  exchange: Exchange,
  head: ResponseHead,
  plan: ResponsePlan,
): MaybePromise<Outgoing> {
  const { size } = bytes;
  const { produces } = plan;
  const preset = head.headers?.get("content-type");
  const own = ownType(bytes);
  const negotiated = !preset && !!produces && !produces.some((offer) => essence(offer) === essence(own));
  const type = negotiated ? chooseType(plan, exchange, produces) : preset || own;
  const headers = headersOf(head, type, negotiated);
  const early = bodiless(exchange, head, headers);
  if (early) return early;

  const { status = 200 } = head;
  headers.set("x-content-type-options", "nosniff");
  if (status === 200) headers.set("accept-ranges", "bytes");
  const slices = status === 200 && exchange.method === "GET" ? slicesOf(exchange, size, headers) : undefined;
  const parts = slices ?? [{ start: 0, length: size }];
  const single = parts.length === 1 ? parts[0] : undefined;
  if (slices && single) headers.set("content-range", contentRange(single, size));
  const pieces = single ? [single] : toParts(parts, size, headers);
  const length = lengthOf(pieces);
  headers.set("content-length", `${length}`);

  const sentStatus = slices ? 206 : status;
  if (exchange.method === "HEAD" || !length) return new Outgoing(sentStatus, headers);
  // A runtime can send a Blob without passing it through JavaScript. Node's adapter buffers one that has no type.
  if (bytes instanceof Blob && single && !exchange.lifetime.hasCleanups) {
    return new Outgoing(sentStatus, headers, bytes.slice(single.start, single.start + length, type));
  }
  const chunks = read(bytes, pieces, exchange);
  return chunks.next().then((first) => {
    const { stream, onSend } = toBody(chunks, exchange, { first, length });
    return new Outgoing(sentStatus, headers, stream, onSend);
  });
}
