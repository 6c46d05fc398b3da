// Hands out the parts of a multipart body as they arrive.
import { type Bytes, type Chunks, collect } from "../http/body.ts";
import type { Exchange } from "../http/exchange.ts";
import { type Limits, pastLimit } from "../http/limits.ts";
import type { PartHead, Scanner } from "../http/multipart/parse.ts";
import { partText } from "../http/multipart/fields.ts";

/** One part of `partStream`. Its content can be read until the next part is asked for. */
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

export function toStream(next: Chunks["next"], cancel?: () => void): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const chunk = await next();
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel,
  }, { highWaterMark: 0 });
}

/** The start of a part, or a piece of its content. */
type Token = PartHead | Uint8Array;

/** What the scanner has found and nobody has taken yet. It reads on only when that runs out. */
class TokenQueue {
  readonly #body: Chunks;
  readonly #scan: Scanner;
  /** In reverse, so that the next one can be popped. */
  #tokens: Token[] = [];
  #filling: Promise<void> | undefined;
  #hasEnded = false;

  constructor(body: Chunks, scan: Scanner) {
    this.#body = body;
    this.#scan = scan;
  }

  async peek(): Promise<Token | undefined> {
    while (!this.#tokens.length && !this.#hasEnded) {
      // A part's stream and the loop over parts may both be waiting, and must share one read.
      this.#filling ??= this.#fill();
      await this.#filling;
    }
    return this.#tokens.at(-1);
  }

  /** Takes the token that `peek` gave. */
  take(): Token | undefined {
    return this.#tokens.pop();
  }

  close(): void {
    if (!this.#hasEnded) this.#body.stop();
  }

  async #fill(): Promise<void> {
    const chunk = await this.#body.next();
    this.#hasEnded = !chunk;
    this.#tokens = this.#scan(chunk).reverse();
    this.#filling = undefined;
  }
}

function collectWithinLimit(next: Chunks["next"], limits: Limits): Promise<Bytes> {
  let size = 0;
  return collect(async () => {
    const chunk = await next();
    size += chunk?.length ?? 0;
    if (size > limits.body) throw pastLimit(413, "A buffered part", "body", limits);
    return chunk;
  });
}

function toPart(head: PartHead, next: Chunks["next"], exchange: Exchange): StreamedPart {
  let whole: Promise<Bytes> | undefined;

  function bytes(): Promise<Bytes> {
    whole ??= collectWithinLimit(next, exchange.route.limits);
    return whole;
  }

  async function text(): Promise<string> {
    return partText({ ...head, bytes: await bytes() }, exchange.contentType.parameters.charset);
  }

  return { ...head, body: toStream(next), bytes, text };
}

export async function* readParts(exchange: Exchange, body: Chunks, scan: Scanner): AsyncGenerator<StreamedPart, void> {
  const queue = new TokenQueue(body, scan);
  let current: PartHead | undefined;

  async function nextChunkOf(head: PartHead): Promise<Uint8Array | undefined> {
    const token = await queue.peek();
    if (current !== head) throw new TypeError(`Read the part "${head.name}" before asking for the next`);
    return token instanceof Uint8Array ? queue.take() as Uint8Array : undefined;
  }

  try {
    while (await queue.peek()) {
      const token = queue.take();
      // What is left of a part that was not read to its end.
      if (!token || token instanceof Uint8Array) continue;
      const isEmptyFileInput = token.filename === "" && !(await queue.peek() instanceof Uint8Array);
      if (isEmptyFileInput) continue;
      current = token;
      yield toPart(token, () => nextChunkOf(token), exchange);
      current = undefined;
    }
  } finally {
    queue.close();
  }
}
