import { mayHaveBody } from "../http/body.ts";
import type { Exchange } from "../http/exchange.ts";
import { addVary, mergeHeaders } from "../http/headers.ts";
import { escapeUrl } from "../http/link.ts";
import { percentEncode } from "../http/url.ts";
import { isUnmodified, setValidators } from "./conditional.ts";
import type { Reply } from "./values.ts";

/** What is settled of an answer before its body is. */
export interface Draft {
  /** The route's or the error's, until a `reply` sets another. */
  readonly status?: number;
  /** The status came from a `reply`, so it outranks a Response's or a redirect's own. */
  readonly explicit?: boolean;
  readonly headers?: Headers;
  /** What the route's `validators` gave, for a success that has none of its own. */
  readonly validators?: Headers;
}

export function withHeaders(draft: Draft, headers: Headers): Draft {
  if (!draft.headers) return { ...draft, headers };
  const merged = new Headers(draft.headers);
  mergeHeaders(merged, headers);
  return { ...draft, headers: merged };
}

/** RFC 6266: plain ASCII for old clients, and the real name beside it where that differs. */
function attachment(filename: string): string {
  const name = filename.replace(/[\p{Cc}\p{Bidi_Control}/\\]/gu, "_");
  const ascii = name.replace(/[^ -~]|["%]/gu, "_");
  const escaped = percentEncode(name).replace(/['()*]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${ascii}"${ascii === name ? "" : `; filename*=UTF-8''${escaped}`}`;
}

/** A Location is often built from a client's text, which `Headers` would throw on. */
function toHeaders(given: Reply["headers"]): Headers {
  if (!given || Symbol.iterator in given) return new Headers(given);
  const encoded = (
    [name, value]: [string, string],
  ): [string, string] => [name, /^location$/i.test(name) ? escapeUrl(`${value}`) : value];
  return new Headers(Object.entries(given).map(encoded));
}

/** Of nested replies, the outer one has the last word. */
export function withReply(draft: Draft, reply: Reply): Draft {
  const { status, type, filename } = reply;
  if (status !== undefined && !draft.explicit) draft = { ...draft, status, explicit: true };
  if (!reply.headers && !type && filename === undefined && reply.etag === undefined && !reply.lastModified) {
    return draft;
  }
  const headers = setValidators(toHeaders(reply.headers), reply);
  if (type) headers.set("content-type", type);
  if (filename !== undefined) headers.set("content-disposition", attachment(filename));
  return withHeaders(draft, headers);
}

export function isSuccess({ status = 200 }: Draft): boolean {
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

/** A fresh copy of the draft's headers, for a body of this type. */
export function headersOf(draft: Draft, type?: string, negotiated?: boolean): Headers {
  const headers = new Headers(draft.headers);
  if (draft.validators && isSuccess(draft)) mergeHeaders(headers, draft.validators);
  if (type) headers.set("content-type", type);
  if (negotiated) addVary(headers, "Accept");
  return headers;
}

/** A 304 keeps what a cache updates, and nothing that describes a body. */
export function notModified(headers: Headers): Response {
  for (const name of ["type", "length", "disposition"]) headers.delete(`content-${name}`);
  return new Response(null, { status: 304, headers });
}

/** The answer, where the request's conditions or the status leave it without a body. */
export function bodiless({ request }: Exchange, { status = 200 }: Draft, headers: Headers): Response | undefined {
  if (!allowsBody(status)) {
    headers.delete("content-type");
    return new Response(null, { status, headers });
  }
  const compared = status === 200 && !mayHaveBody(request) && (headers.has("etag") || headers.has("last-modified"));
  if (compared && isUnmodified(request, headers)) return notModified(headers);
}
