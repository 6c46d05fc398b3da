// The Range header (RFC 9110, section 14).
import { HttpError } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { pastLimit } from "../http/limits.ts";
import { meetsIfRange } from "./conditional.ts";

/** Some bytes of a whole. */
export interface Slice {
  readonly start: number;
  readonly length: number;
}

export function contentRange({ start, length }: Slice, size: number): string {
  return `bytes ${start}-${start + length - 1}/${size}`;
}

export function lengthOf(pieces: readonly { readonly length: number }[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

/** `undefined` where the whole is sent: a Range that is malformed, stale or of another unit is ignored. */
export function slicesOf(
  { request, route: { limits } }: Exchange,
  size: number,
  current: Headers,
): Slice[] | undefined {
  const ranges = /^bytes=(.*)/i.exec(request.headers.get("range") ?? "")?.[1]?.match(/[^,\s][^,]*/g);
  if (!ranges || !meetsIfRange(request, current)) return;
  const slices: Slice[] = [];
  for (const range of ranges) {
    const [, first, last] = /^(\d*)-(\d*)\s*$/.exec(range) ?? [];
    if (!first && !last) return;
    if (first && last && +first > +last) return;
    const start = first ? +first : Math.max(0, size - +last!);
    const end = first && last ? Math.min(+last + 1, size) : size;
    if (start < end) slices.push({ start, length: end - start });
  }
  const refuse = (detail?: string): never => {
    throw new HttpError(416, detail, { headers: { "content-range": `bytes */${size}` } });
  };
  if (ranges.length > limits.ranges) refuse(pastLimit(416, "The number of ranges", "ranges", limits).detail);
  if (!slices.length) refuse(`No range is within the ${size} bytes`);
  // Overlapping ranges must not make the answer larger than the whole.
  return lengthOf(slices) > size ? undefined : slices;
}
