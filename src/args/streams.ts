import { type Chunks, collect, openBody } from "../http/body.ts";
import { unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { pastLimit } from "../http/limits.ts";
import { MULTIPART_TYPE } from "../http/media_type.ts";
import { createScanner, type PartHead, type Scanner } from "../http/multipart.ts";
import { partText } from "../http/part.ts";
import type { Arg } from "./arg.ts";
import { builtIn, useBody } from "./site.ts";

/** One part of {@linkcode partStream}. Its content can be read until the next part is asked for. */
export interface StreamedPart {
  readonly name: string;
  /** Without any folders. `undefined` for a part that is no file. */
  readonly filename: string | undefined;
  /** Its Content-Type as the client gave it, or empty. */
  readonly type: string;
  /** Its content as it arrives. */
  readonly body: ReadableStream<Uint8Array>;
  /** Its whole content, within the `body` limit. */
  bytes(): Promise<Uint8Array<ArrayBuffer>>;
  /** Its whole content in its charset, within the `body` limit. */
  text(): Promise<string>;
}

function toStream(next: Chunks["next"], cancel?: () => void): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const chunk = await next();
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel,
  }, { highWaterMark: 0 });
}

function openUpload({ request, route }: Exchange): Chunks {
  return openBody(request, "upload", route.limits);
}

/** The body as it arrives, within the `upload` limit. Past it the stream fails with the 413. */
export function bodyStream(): Arg<ReadableStream<Uint8Array>> {
  const open = (exchange: Exchange): ReadableStream<Uint8Array> => {
    const { next, stop } = openUpload(exchange);
    return toStream(next, stop);
  };
  return builtIn({ kind: "bodyStream" }, (site, arg) => {
    useBody(site, arg, "stream");
    return (exchange) => exchange.once(open);
  });
}

async function* readParts(exchange: Exchange, body: Chunks, scan: Scanner): AsyncGenerator<StreamedPart, void> {
  const { limits } = exchange.route;
  let events: (PartHead | Uint8Array)[] = [];
  let ended = false;
  let filling: Promise<void> | undefined;
  const fill = async (): Promise<void> => {
    const chunk = await body.next();
    ended = !chunk;
    events = scan(chunk).reverse();
    filling = undefined;
  };
  /** A part's stream and the loop over parts may both be waiting, and must share one read. */
  const peek = async (): Promise<PartHead | Uint8Array | undefined> => {
    while (!events.length && !ended) await (filling ??= fill());
    return events.at(-1);
  };

  let current: PartHead | undefined;
  const toPart = (head: PartHead): StreamedPart => {
    const next = async (): Promise<Uint8Array | undefined> => {
      const event = await peek();
      if (current !== head) throw new TypeError(`Read the part "${head.name}" before asking for the next`);
      return event instanceof Uint8Array ? events.pop() as Uint8Array : undefined;
    };
    let whole: Promise<Uint8Array<ArrayBuffer>> | undefined;
    const bytes = (): Promise<Uint8Array<ArrayBuffer>> => {
      let size = 0;
      return whole ??= collect(async () => {
        const chunk = await next();
        if ((size += chunk?.length ?? 0) > limits.body) throw pastLimit(413, "A buffered part", "body", limits);
        return chunk;
      });
    };
    const text = async (): Promise<string> =>
      partText({ ...head, bytes: await bytes() }, exchange.contentType.parameters.charset);
    return { ...head, body: toStream(next), bytes, text };
  };

  try {
    for (let event; (event = await peek());) {
      events.pop();
      if (event instanceof Uint8Array) continue;
      // A file input that was left empty.
      if (event.filename === "" && !(await peek() instanceof Uint8Array)) continue;
      yield toPart(current = event);
      current = undefined;
    }
  } finally {
    if (!ended) body.stop();
  }
}

/** The parts of a multipart body, one at a time and none of them buffered, within the `upload` limit. */
export function partStream(): Arg<AsyncIterable<StreamedPart>> {
  const open = (exchange: Exchange): AsyncIterable<StreamedPart> => {
    const { contentType, request, route } = exchange;
    if (contentType.type !== MULTIPART_TYPE) {
      throw unsupportedType(request.headers.get("content-type"), [MULTIPART_TYPE]);
    }
    return readParts(exchange, openUpload(exchange), createScanner(contentType, route.limits));
  };
  return builtIn({ kind: "partStream" }, (site, arg) => {
    useBody(site, arg, "stream");
    return (exchange) => exchange.once(open);
  });
}
