import type { Exchange } from "../http/exchange.ts";
import { mergeHeaders } from "../http/headers.ts";
import { chain, type MaybePromise } from "../http/maybe.ts";
import { isObject } from "../schema/shape.ts";
import { writeBytes } from "./bytes.ts";
import { allowsBody, bodiless, type Draft, headersOf, withHeaders, withReply } from "./draft.ts";
import { createValueWriter, type Write } from "./negotiated.ts";
import type { Outlet, ResultHandler } from "./outlet.ts";
import { discard, isStreamed, type Streamed } from "./source.ts";
import { writeStream } from "./stream.ts";
import { isRedirect, isReply, isResponse, kindOf, type Redirect, type Resource } from "./values.ts";

const REMEDIES: Readonly<Record<string, string>> = {
  view: 'a view needs use: [views()], from "handspring/views"',
  redirect: 'flash needs use: [sessions()], from "handspring/session"',
  event: "a serverEvent is an item of a stream. Yield it from an async generator",
};

/** Most results are, and so skip the checks for classes. */
function isPlain(value: unknown): boolean {
  if (!isObject(value)) return typeof value !== "function";
  return Array.isArray(value) ||
    (value.constructor === Object && !(Symbol.asyncIterator in value || Symbol.iterator in value));
}

function writeNothing(exchange: Exchange, draft: Draft): Response {
  const { status = 204 } = draft;
  const headers = headersOf(draft);
  return bodiless(exchange, { status }, headers) ?? new Response(null, { status, headers });
}

function writeRedirect(redirect: Redirect, exchange: Exchange, draft: Draft): Response {
  const headers = new Headers(draft.headers);
  headers.set("location", exchange.link(redirect.to, redirect));
  return new Response(null, { status: draft.explicit ? draft.status : redirect.status ?? 303, headers });
}

/** `rendered` is for a result handler's Response, which knows nothing of the route's status or of conditions. */
function writeResponse(response: Response, exchange: Exchange, draft: Draft, rendered: boolean): Response {
  const settles = draft.explicit || (rendered && response.status === 200);
  const status = settles && draft.status || response.status;
  if (response.status === 101 || (status === response.status && !draft.headers && !draft.validators)) {
    return exchange.foreign = response;
  }
  const headers = new Headers(draft.headers);
  mergeHeaders(headers, response.headers);
  if (draft.validators && status < 300) mergeHeaders(headers, draft.validators);
  let kept = false;
  try {
    const early = (draft.headers || !allowsBody(status)) && bodiless(exchange, { status }, headers);
    if (early) return early;
    kept = true;
    const statusText = status === response.status ? response.statusText : "";
    return exchange.foreign = new Response(response.body, { status, statusText, headers });
  } finally {
    if (!kept) discardResult(response);
  }
}

/** Lets go of whatever a result holds open, where it will not be written. */
export function discardResult(result: unknown): void {
  if (isReply(result)) discardResult(result.value);
  else if (isResponse(result)) discardResult(result.body);
  else if (isObject(result) && isStreamed(result)) discard(result);
}

/** The first result handler that supports a value writes it: the built-in ones, the user's, then the converters. */
export function createWriter(outlet: Outlet): Write {
  const writeValue = createValueWriter(outlet);
  const { results } = outlet;

  /** `used` are the user's handlers that the value came through. None gets its own result again. */
  function write(
    value: unknown,
    exchange: Exchange,
    draft: Draft,
    used?: readonly ResultHandler[],
  ): MaybePromise<Response> {
    if (value === undefined) return writeNothing(exchange, draft);
    const kind = kindOf(value);
    if (kind) {
      if (isReply(value)) return chain(value.value, (inner) => write(inner, exchange, withReply(draft, value), used));
      if (kind === "resource") return writeBytes(value as Resource, exchange, draft, outlet);
      if (isRedirect(value) && !value.flash) return writeRedirect(value, exchange, draft);
    } else if (!isPlain(value)) {
      if (isResponse(value)) return writeResponse(value, exchange, draft, !!used);
      if (value instanceof Headers) return writeNothing(exchange, withHeaders(draft, value));
      if (value instanceof Blob) return writeBytes(value, exchange, draft, outlet);
      if (isStreamed(value as object)) return writeStream(value as Streamed, exchange, draft, outlet);
    }
    const handler = results.length
      ? results.find((it) => !used?.includes(it) && it.supports(value, exchange))
      : undefined;
    if (handler) {
      return chain(handler.write(value, exchange), (next) => write(next, exchange, draft, [...used ?? [], handler]));
    }
    if (kind) throw new TypeError(`${outlet.route}: ${REMEDIES[kind]}`);
    if (isPlain(value)) return writeValue(value, exchange, draft);
    if (value instanceof Error) throw value;
    if (value instanceof URLSearchParams || value instanceof FormData) {
      // Their entries are no fields, so JSON would make `{}` of them.
      return writeResponse(new Response(value), exchange, draft, true);
    }
    if (typeof value === "function") throw new TypeError(`${outlet.route}: the result is a function. Call it`);
    if (value instanceof String) return writeValue(`${value}`, exchange, draft);
    // As JSON, JSX would give away its props.
    if ("isEscaped" in (value as object)) throw new TypeError(`${outlet.route}: ${REMEDIES.view}`);
    return writeValue(value, exchange, draft);
  }
  return write;
}
