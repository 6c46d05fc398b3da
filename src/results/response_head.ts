import { mayHaveBody } from "../http/body.ts";
import type { Exchange } from "../http/exchange.ts";
import { addVary, mergeHeaders } from "../http/headers.ts";
import { escapeUrl } from "../http/link.ts";
import { Outgoing } from "../http/response.ts";
import { percentEncode } from "../http/target.ts";
import { isUnmodified, setValidators } from "./conditional.ts";
import type { Reply } from "./values.ts";

/** An answer's status and headers, as far as they are settled before its body is. */
export interface ResponseHead {
  /** The route's or the error's, until a `reply` sets another. */
  readonly status?: number;
  /** The status came from a `reply`, so it outranks a Response's or a redirect's own. */
  readonly explicit?: boolean;
  readonly headers?: Headers;
  /** What the route's `validators` gave, for a success that has none of its own. */
  readonly validators?: Headers;
}

export function withHeaders(head: ResponseHead, headers: Headers): ResponseHead {
  if (!head.headers) return { ...head, headers };
  const merged = new Headers(head.headers);
  mergeHeaders(merged, headers);
  return { ...head, headers: merged };
}

/** RFC 6266: plain ASCII for old clients, and the real name beside it where that differs. */
function attachment(filename: string): string {
  const name = filename.replace(/[\p{Cc}\p{Bidi_Control}/\\]/gu, "_");
  const ascii = name.replace(/[^ -~]|["%]/gu, "_");
  const escaped = percentEncode(name).replace(/['()*]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${ascii}"${ascii === name ? "" : `; filename*=UTF-8''${escaped}`}`;
}

/** A header holds one byte for each character. */
const PAST_LATIN_1 = /[\u0100-\uffff]+/g;

/** A value is often a client's text, which `Headers` would throw on. */
function encodeHeader([name, value]: [string, string]): [string, string] {
  const isLocation = name.toLowerCase() === "location";
  return [name, isLocation ? escapeUrl(`${value}`) : `${value}`.replace(PAST_LATIN_1, percentEncode)];
}

function toHeaders(given: Reply["headers"]): Headers {
  if (!given || Symbol.iterator in given) return new Headers(given);
  return new Headers(Object.entries(given).map(encodeHeader));
}

/** Of nested replies, the outer one has the last word. */
export function withReply(head: ResponseHead, reply: Reply): ResponseHead {
  const { status, type, filename } = reply;
  if (status !== undefined && !head.explicit) head = { ...head, status, explicit: true };
  const describesBody = type || filename !== undefined;
  const hasValidators = reply.etag !== undefined || reply.lastModified;
  if (!reply.headers && !describesBody && !hasValidators) return head;
  const headers = setValidators(toHeaders(reply.headers), reply);
  if (type) headers.set("content-type", type);
  if (filename !== undefined) headers.set("content-disposition", attachment(filename));
  return withHeaders(head, headers);
}

export function isSuccess({ status = 200 }: Pick<ResponseHead, "status">): boolean {
  return status >= 200 && status < 300;
}

export function allowsBody(status: number | undefined): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}

/** Text goes out as UTF-8, and its label must say so. JSON has no other charset. */
export function labelText(type: string): string {
  if (/;\s*charset=/i.test(type)) return type.replace(/(;\s*charset=)[^;]*/i, "$1utf-8");
  return /^text\/(?!event-stream)|[/+]xml\b/i.test(type) ? `${type}; charset=utf-8` : type;
}

/** A fresh copy of the head's headers, for a body of this type. */
export function headersOf(head: ResponseHead, type?: string, negotiated?: boolean): Headers {
  const headers = new Headers(head.headers);
  if (head.validators && isSuccess(head)) mergeHeaders(headers, head.validators);
  if (type) headers.set("content-type", type);
  if (negotiated) addVary(headers, "Accept");
  return headers;
}

/** A 304 keeps what a cache updates, and nothing that describes a body. */
export function notModified(headers: Headers): Outgoing {
  for (const name of ["type", "length", "disposition"]) headers.delete(`content-${name}`);
  return new Outgoing(304, headers);
}

/** The answer, where the request's conditions or the status leave it without a body. */
export function bodiless(
  { request }: Exchange,
  { status = 200 }: ResponseHead,
  headers: Headers,
): Outgoing | undefined {
  if (!allowsBody(status)) {
    headers.delete("content-type");
    return new Outgoing(status, headers);
  }
  if (status !== 200 || mayHaveBody(request)) return;
  const hasValidators = headers.has("etag") || headers.has("last-modified");
  if (hasValidators && isUnmodified(request, headers)) return notModified(headers);
}
