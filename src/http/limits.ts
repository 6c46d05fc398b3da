import { HttpError } from "./errors.ts";

/** Bounds on what a client may send. `Infinity` lifts one. */
export interface Limits {
  /** Bytes of a buffered body. Default 4 MiB. */
  readonly body: number;
  /** Bytes of a multipart or streamed body. Default 32 MiB. */
  readonly upload: number;
  /** Fields of a query or a form, or parts. Default 10,000. */
  readonly fields: number;
  /** The highest list index in a field's name. Default 9,999. */
  readonly index: number;
  /** Nesting of keys, JSON or XML. Default 64. */
  readonly depth: number;
  /** Ranges in one `Range` header. Default 16. */
  readonly ranges: number;
}

export const DEFAULT_LIMITS: Limits = {
  body: 4 << 20,
  upload: 32 << 20,
  fields: 10_000,
  index: 9_999,
  depth: 64,
  ranges: 16,
};

export function pastLimit(status: number, what: string, name: keyof Limits, limits: Limits): HttpError {
  const unit = name === "body" || name === "upload" ? " bytes" : "";
  return new HttpError(status, `${what} is past the "${name}" limit of ${limits[name]}${unit}`);
}
