// The body as bytes, parts or fields. Each is worked out once a request, whoever asks.
import { type Bytes, mayHaveBody, readBytes } from "../http/body.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, type MaybePromise } from "../http/maybe.ts";
import { MULTIPART_TYPE } from "../http/media_type.ts";
import { parseMultipart, type Part } from "../http/multipart.ts";
import { partField } from "../http/part.ts";
import { type Field, parseForm } from "../http/urlencoded.ts";
import type { ArgSettings, Scope } from "./site.ts";

/** The larger `upload` limit holds only where a route really reads multipart, or the label alone would raise it. */
export function bytesOf(exchange: Exchange, { uses, settings }: Scope): MaybePromise<Bytes> {
  if (!mayHaveBody(exchange)) return new Uint8Array();
  const upload = exchange.contentType.type === MULTIPART_TYPE &&
    uses.some(({ use }) => use === "form" || use === "fields");
  return readBytes(exchange.request, upload ? "upload" : "body", settings.limits);
}

export function partsOf(exchange: Exchange, bytes: Bytes, { limits }: ArgSettings): Part[] {
  return exchange.once(() => parseMultipart(bytes, exchange.contentType, limits), bytes);
}

/** For a body whose type is one of the two form types. */
export function fieldsOf(exchange: Exchange, bytes: Bytes, settings: ArgSettings): Field[] {
  const { type, parameters: { charset } } = exchange.contentType;
  if (!bytes.length) return [];
  if (type !== MULTIPART_TYPE) return exchange.once(() => parseForm(bytes, charset, settings.limits), bytes);
  const parts = partsOf(exchange, bytes, settings);
  return exchange.once(() => parts.map((part) => partField(part, charset)), parts);
}

export function withBytes<T>(
  exchange: Exchange,
  scope: Scope,
  use: (bytes: Bytes) => MaybePromise<T>,
): MaybePromise<T> {
  return chain(bytesOf(exchange, scope), use);
}
