// The body as bytes, parts or fields. Each is worked out once a request, whoever asks.
import type { ValidationContext } from "../binding/context.ts";
import { roundingOf } from "../binding/json/rounding.ts";
import type { Translation } from "../binding/translation.ts";
import { chain, type MaybePromise } from "../common/maybe.ts";
import { type Bytes, mayHaveBody, readBytes, type SizeLimit, withinLimit } from "../http/body.ts";
import { decodeBytes, isEncoded } from "../http/content_encoding.ts";
import type { Exchange } from "../http/exchange.ts";
import { isForm, MULTIPART_TYPE } from "../http/media_type.ts";
import { partFields } from "../http/multipart/fields.ts";
import { parseMultipart, type Part } from "../http/multipart/parse.ts";
import { type Field, parseForm } from "../http/urlencoded.ts";
import type { ArgSettings, Scope } from "./site.ts";

/** The larger `upload` limit holds only where a route really reads multipart, or the label alone would raise it. */
export function sizeLimitOf(exchange: Exchange, { uses }: Scope): SizeLimit {
  if (exchange.contentType.type !== MULTIPART_TYPE) return "body";
  return uses.some(({ use }) => use === "form" || use === "fields") ? "upload" : "body";
}

/** The body as it was sent. */
export function bytesOf(exchange: Exchange, scope: Scope): MaybePromise<Bytes> {
  if (!mayHaveBody(exchange)) return new Uint8Array();
  return readBytes(exchange.request, sizeLimitOf(exchange, scope), scope.settings.limits);
}

/** The body with its Content-Encoding undone. */
export function contentOf(exchange: Exchange, scope: Scope): MaybePromise<Bytes> {
  const { request } = exchange;
  if (!isEncoded(request)) return bytesOf(exchange, scope);
  const { limits } = scope.settings;
  const limit = sizeLimitOf(exchange, scope);
  return chain(bytesOf(exchange, scope), async (sent) => {
    if (!sent.length) return sent;
    const decoded = await exchange.once(() => decodeBytes(sent, request, limit, limits), contentOf);
    // Whoever decoded it first may have had a higher limit.
    return withinLimit(decoded, limit, limits);
  });
}

export function contextFor(content: Bytes, translation?: Translation): ValidationContext {
  return { path: [], wasRounded: roundingOf(content), translation };
}

export function partsOf(exchange: Exchange, bytes: Bytes, { limits }: ArgSettings): Part[] {
  return exchange.once(() => parseMultipart(bytes, exchange.contentType, limits), bytes);
}

function parseFields(exchange: Exchange, bytes: Bytes, settings: ArgSettings): Field[] {
  const { type, parameters: { charset } } = exchange.contentType;
  if (!bytes.length) return [];
  if (type !== MULTIPART_TYPE) return exchange.once(() => parseForm(bytes, charset, settings.limits), bytes);
  const parts = partsOf(exchange, bytes, settings);
  return exchange.once(() => partFields(parts, charset, settings.limits), parts);
}

/** For a body whose type is one of the two form types. */
export function fieldsOf(exchange: Exchange, bytes: Bytes, settings: ArgSettings): Field[] {
  const fields = parseFields(exchange, bytes, settings);
  return settings.methodOverride?.reserve(fields) ?? fields;
}

/** For the arguments that read forms. Of any other body they only ask whether it is empty, so it stays as it is. */
export function withBytes<T>(
  exchange: Exchange,
  scope: Scope,
  use: (bytes: Bytes) => MaybePromise<T>,
): MaybePromise<T> {
  const read = isForm(exchange.contentType.type) ? contentOf : bytesOf;
  return chain(read(exchange, scope), use);
}
