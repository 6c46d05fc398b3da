// Bytes of a known size, whole or in ranges (RFC 9110, section 14).
import { encode } from "../http/charset.ts";
import { HttpError } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { pastLimit } from "../http/limits.ts";
import type { MaybePromise } from "../http/maybe.ts";
import { BYTES_TYPE } from "../http/media_type.ts";
import { UPLOADED } from "../http/part.ts";
import { meetsIfRange } from "./conditional.ts";
import { bodiless, type Draft, headersOf } from "./draft.ts";
import { chooseType, type Outlet } from "./outlet.ts";
import { iterate, openSource, toBody } from "./source.ts";
import type { ResourceOptions } from "./values.ts";

/** `end` is the last byte, as in the header. */
interface Slice {
  readonly start: number;
  readonly end: number;
}

/** Types that a browser shows without running anything in them. */
const PASSIVE =
  /^(image\/(png|jpeg|gif|webp|avif)|(audio|video)\/[\w.-]+|text\/(plain|csv)|application\/(pdf|json|zip))(;[^,]*)?$/;

function ownType(bytes: Blob | ResourceOptions): string {
  // A client never picks the label: an upload that calls itself HTML would run on this origin.
  return bytes.type && (!(UPLOADED in bytes) || PASSIVE.test(bytes.type)) ? bytes.type : BYTES_TYPE;
}

/** `undefined` where the whole is sent: a Range that is malformed, stale or of another unit is ignored. */
function slicesOf({ request, route: { limits } }: Exchange, size: number, headers: Headers): Slice[] | undefined {
  const header = request.headers.get("range");
  if (!header || !meetsIfRange(request, headers)) return;
  const ranges = /^bytes=(.*)/i.exec(header)?.[1]?.split(",").map((range) => range.trim()).filter(Boolean);
  if (!ranges?.length) return;
  const slices: Slice[] = [];
  for (const range of ranges) {
    const [, first, last] = /^(\d*)-(\d*)$/.exec(range) ?? [];
    if (!(first || last) || (first && last && +first > +last)) return;
    const start = first ? +first : Math.max(0, size - +last!);
    const end = Math.min(first && last ? +last : size, size - 1);
    if (start <= end) slices.push({ start, end });
  }
  const tooMany = ranges.length > limits.ranges;
  if (tooMany || !slices.length) {
    const detail = tooMany
      ? pastLimit(416, "The number of ranges", "ranges", limits).detail
      : `No range is within the ${size} bytes`;
    throw new HttpError(416, detail, { headers: { "content-range": `bytes */${size}` } });
  }
  // Overlapping ranges must not make the answer larger than the whole.
  return slices.reduce((sum, { start, end }) => sum + end - start + 1, 0) > size ? undefined : slices;
}

async function* read(
  bytes: Blob | ResourceOptions,
  pieces: readonly (Slice | Uint8Array)[],
): AsyncGenerator<Uint8Array> {
  for (const piece of pieces) {
    if (piece instanceof Uint8Array) {
      yield piece;
      continue;
    }
    let left = piece.end + 1 - piece.start;
    const opened =
      await (bytes instanceof Blob ? bytes.slice(piece.start, piece.end + 1) : bytes.open(piece.start, piece.end + 1));
    const iterator = opened instanceof Uint8Array
      ? [opened].values()
      : iterate(opened instanceof Blob ? opened.stream() : opened);
    try {
      while (left > 0) {
        const chunk = (await iterator.next()).value as Uint8Array | undefined;
        if (!chunk) throw new TypeError(`A resource ended ${left} bytes before its size`);
        yield chunk.subarray(0, left);
        left -= chunk.length;
      }
    } finally {
      await iterator.return?.();
    }
  }
}

async function send(chunks: AsyncGenerator<Uint8Array>, exchange: Exchange, init: ResponseInit): Promise<Response> {
  const source = openSource(chunks, exchange);
  // Opened before the answer is settled, so that a missing file gets a normal error answer.
  let first: IteratorResult<unknown> | undefined = await source.next();
  const pull = async (): Promise<Uint8Array | undefined> => {
    const result = first ?? await source.next();
    first = undefined;
    return result.value as Uint8Array | undefined;
  };
  return new Response(toBody(pull, source, exchange), init);
}

export function writeBytes(
  bytes: Blob | ResourceOptions,
  exchange: Exchange,
  draft: Draft,
  outlet: Outlet,
): MaybePromise<Response> {
  const { size } = bytes;
  const { produces } = outlet;
  const preset = draft.headers?.get("content-type");
  const negotiated = !preset && !!produces && !produces.includes(ownType(bytes));
  const type = preset ?? (negotiated ? chooseType(outlet, exchange, produces) : ownType(bytes));
  const headers = headersOf(draft, type, negotiated);
  const early = bodiless(exchange, draft, headers);
  if (early) return early;

  let { status = 200 } = draft;
  headers.set("x-content-type-options", "nosniff");
  if (status === 200) headers.set("accept-ranges", "bytes");
  const slices = status === 200 && exchange.method === "GET" ? slicesOf(exchange, size, headers) : undefined;
  let pieces: (Slice | Uint8Array)[] = slices ?? [{ start: 0, end: size - 1 }];
  const describe = ({ start, end }: Slice): string => `bytes ${start}-${end}/${size}`;
  if (slices) status = 206;
  if (slices?.length === 1) headers.set("content-range", describe(slices[0]!));
  else if (slices) {
    const boundary = crypto.randomUUID();
    const head = (slice: Slice): string =>
      `--${boundary}\r\nContent-Type: ${type}\r\nContent-Range: ${describe(slice)}\r\n\r\n`;
    pieces = slices.flatMap((slice, index) => [encode((index ? "\r\n" : "") + head(slice)), slice]);
    pieces.push(encode(`\r\n--${boundary}--\r\n`));
    headers.set("content-type", `multipart/byteranges; boundary=${boundary}`);
  }
  const length = pieces.reduce((sum, it) => sum + (it instanceof Uint8Array ? it.length : it.end - it.start + 1), 0);
  headers.set("content-length", `${length}`);

  if (exchange.method === "HEAD" || !length) return new Response(null, { status, headers });
  // A runtime can send a Blob without passing its bytes through JavaScript.
  if (bytes instanceof Blob && !slices && !exchange.hasCleanups) return new Response(bytes, { status, headers });
  return send(read(bytes, pieces), exchange, { status, headers });
}
