import { needFidelity } from "../http/altered.ts";
import { decodeChunks } from "../http/content_encoding.ts";
import { type Chunks, openBody } from "../http/body.ts";
import { unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { MULTIPART_TYPE } from "../http/media_type.ts";
import { createScanner } from "../http/multipart/parse.ts";
import type { Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import type { Reads } from "./description.ts";
import { builtIn, useBody } from "./site.ts";
import { readParts, type StreamedPart, toStream } from "./streamed_parts.ts";

/** An upload that was begun ends with its request. One that was not holds nothing open, and `resolveArgs` hands it on. */
function openUpload(exchange: Exchange): Chunks {
  const body = openBody(exchange.request, "upload", exchange.route.limits);
  let begun = false;
  let cutOff = false;
  exchange.lifetime.own(body, () => {
    cutOff = begun || exchange.timedOut;
    body.stop();
  });

  async function next(): Promise<Uint8Array | undefined> {
    begun = true;
    const chunk = cutOff ? undefined : await body.next();
    // Whoever still reads must not take a part of the upload for the whole.
    if (cutOff) throw new TypeError("The request ended before its body was read. Read it before you answer");
    if (!chunk) exchange.lifetime.resources.forget(body);
    return chunk;
  }
  return { next, stop: body.stop };
}

/** The body as it arrives, within the `upload` limit. Past it the stream fails with the 413. */
export function bodyStream(): Arg<ReadableStream<Uint8Array>, never, Reads<"bytes", Schema>> {
  const open = (exchange: Exchange): ReadableStream<Uint8Array> => {
    needFidelity(exchange.request, "bytes");
    const { next, stop } = openUpload(exchange);
    return toStream(next, stop);
  };
  return builtIn({ kind: "bodyStream" }, (site, arg) => {
    useBody(site, arg, "stream");
    return (exchange) => exchange.once(open);
  });
}

/** The parts of a multipart body, one at a time and none of them buffered, within the `upload` limit. */
export function partStream(): Arg<AsyncIterable<StreamedPart>, never, Reads<"parts", Schema, { name: string }>> {
  const open = (exchange: Exchange): AsyncIterable<StreamedPart> => {
    const { contentType, request, route } = exchange;
    if (contentType.type !== MULTIPART_TYPE) {
      throw unsupportedType(request.headers.get("content-type"), [MULTIPART_TYPE]);
    }
    const content = decodeChunks(openUpload(exchange), request, "upload", route.limits);
    return readParts(exchange, content, createScanner(contentType, route.limits));
  };
  return builtIn({ kind: "partStream" }, (site, arg) => {
    useBody(site, arg, "stream");
    return (exchange) => exchange.once(open);
  });
}
