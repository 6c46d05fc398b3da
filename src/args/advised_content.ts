// The bytes that a `body` reads where advice stands before its converter.
import { chain, type MaybePromise, refine } from "../common/maybe.ts";
import type { Bytes } from "../http/body.ts";
import { decodeReplaced, isEncoded } from "../http/content_encoding.ts";
import type { Exchange } from "../http/exchange.ts";
import { contentOf, sizeLimitOf } from "./content.ts";
import type { Scope } from "./site.ts";

function areEqual(a: Bytes, b: Bytes): boolean {
  return a === b || (a.length === b.length && a.every((byte, at) => byte === b[at]));
}

/** Advice gets what was sent, so that it can check a signature or undo a coding of its own. */
export function advisedBytes(sent: Bytes, exchange: Exchange, scope: Scope): MaybePromise<Bytes> {
  return refine(sent, scope.settings.advice.map((it) => (bytes: Bytes) => it.beforeRead?.(bytes, exchange)));
}

/** What advice leaves as it was is then decoded. */
export function advisedContent(sent: Bytes, exchange: Exchange, scope: Scope): MaybePromise<Bytes> {
  return chain(advisedBytes(sent, exchange, scope), (bytes) => {
    if (!isEncoded(exchange.request)) return bytes;
    if (areEqual(bytes, sent)) return contentOf(exchange, scope);
    return decodeReplaced(bytes, sizeLimitOf(exchange, scope), scope.settings.limits);
  });
}
