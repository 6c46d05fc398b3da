import type { Sequence } from "../formats/converter.ts";
import { toWire } from "../formats/wire.ts";
import { toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { noop } from "../http/maybe.ts";
import { BYTES_TYPE, essence } from "../http/media_type.ts";
import { bodiless, type Draft, headersOf, isSuccess, labelText } from "./draft.ts";
import { formOf, writerFor } from "./offers.ts";
import { chooseType, type Outlet, unwritable } from "./outlet.ts";
import { discard, openSource, type Source, type Streamed, toBody } from "./source.ts";
import { kindOf, type ServerEvent } from "./values.ts";

/** Bun drops a connection that has been idle for ten seconds. */
const HEARTBEAT_MS = 5000;

/** Gives the source's next result, or `undefined` when a heartbeat is due first. */
function paced(source: Source): (beats: boolean) => Promise<IteratorResult<unknown> | undefined> {
  let pending: Promise<void> | undefined;
  let settled: Promise<IteratorResult<unknown>>;
  let wake = noop;
  let ready = false;
  return async (beats) => {
    if (!pending) {
      if (!beats) return source.next();
      // One reaction for all the heartbeats: racing the same promise again and again would leak.
      const arrive = (): void => (ready = true, wake());
      pending = (settled = source.next()).then(arrive, arrive);
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    if (!ready) await new Promise<void>((resolve) => timer = setTimeout(wake = resolve, HEARTBEAT_MS));
    clearTimeout(timer);
    if (!ready) return;
    pending = undefined;
    ready = false;
    return settled;
  };
}

/** Gives the chunks of a stream one at a time. Bytes pass as they are; items go through the sequence. */
function createChunker(outlet: Outlet, draft: Draft, source: Source, type: string | undefined) {
  const returns = isSuccess(draft) ? outlet.returns : undefined;
  const sequence: Sequence | undefined = type === undefined
    ? undefined
    : writerFor(outlet.converters, type, "stream")?.sequence?.({
      type: essence(type),
      fields: returns?.fields,
      items: undefined,
    });
  const next = paced(source);
  let ended = false;
  const state = { raw: false, pull };

  async function pull(): Promise<Uint8Array | undefined> {
    if (ended) return;
    const result = await next(!!sequence?.heartbeat && !state.raw);
    if (!result) return toBytes(sequence!.heartbeat!);
    if (result.done) {
      ended = true;
      return toBytes(!state.raw && sequence?.end?.() || "");
    }
    const item = result.value;
    if (formOf(item) === "bytes") {
      state.raw = true;
      return toBytes(item as Uint8Array);
    }
    const event = kindOf(item) === "event" ? item as ServerEvent : undefined;
    let data = event ? event.data : item;
    if (returns && data !== undefined) data = await returns.item(data);
    if (sequence && !state.raw) return toBytes(sequence.item(toWire(data), event));
    if (typeof data === "string" || !type) return toBytes(String(data));
    throw unwritable(outlet, type);
  }
  return state;
}

/** The first chunk is read before the answer is settled, so that an early failure gets a normal error answer. */
export async function writeStream(
  streamed: Streamed,
  exchange: Exchange,
  draft: Draft,
  outlet: Outlet,
): Promise<Response> {
  const { status = 200 } = draft;
  const preset = draft.headers?.get("content-type") ?? undefined;
  const declared = preset ?? outlet.produces;
  const offers = outlet.offers("stream");
  const binary = !declared && streamed instanceof ReadableStream;
  let source: Source | undefined;
  try {
    // Only the first item tells bytes from values, so a request that takes no format for values is not refused yet.
    const undecided = !declared && (binary || exchange.prefer([BYTES_TYPE])) && !exchange.prefer(offers, true);
    const type = preset ?? (undecided ? undefined : chooseType(outlet, exchange, offers));
    const headers = headersOf(draft, type && !binary ? labelText(type) : BYTES_TYPE, !preset);
    const early = bodiless(exchange, draft, headers);
    if (early || exchange.method === "HEAD") return early ?? new Response(null, { status, headers });

    source = openSource(streamed, exchange);
    const chunker = createChunker(outlet, draft, source, type);
    let first = await chunker.pull();
    if (chunker.raw) headers.set("content-type", declared ? type! : BYTES_TYPE);
    else if (type || first?.length) {
      headers.set("content-type", labelText(type ?? chooseType(outlet, exchange, offers)));
    }
    if (type === "text/event-stream" && !exchange.route.cache && !exchange.addedHeaders?.has("cache-control")) {
      if (!headers.has("cache-control")) headers.set("cache-control", "no-cache");
    }
    const pull = (): Promise<Uint8Array | undefined> => {
      const chunk = first;
      first = undefined;
      return chunk ? Promise.resolve(chunk) : chunker.pull();
    };
    return new Response(toBody(pull, source, exchange), { status, headers });
  } catch (error) {
    await source?.close();
    throw error;
  } finally {
    if (!source) discard(streamed);
  }
}
