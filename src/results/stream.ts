// A stream's first item tells what it holds: bytes pass as they are, and values go through a converter's sequence.
import type { Sequence } from "../formats/converter.ts";
import { EVENTS_TYPE } from "../formats/events.ts";
import { toWire } from "../formats/wire.ts";
import { toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { BYTES_TYPE, essence } from "../http/media_type.ts";
import { type Chunks, toBody } from "./body.ts";
import { bodiless, type Draft, headersOf, isSuccess, labelText } from "./draft.ts";
import { formOf, writerFor } from "./offers.ts";
import { chooseType, type Outlet, unwritable } from "./outlet.ts";
import { discard, itemsOf, QUIET, type Streamed } from "./source.ts";
import { kindOf, type ServerEvent } from "./values.ts";

/** Bun drops a connection that has been idle for ten seconds. */
const HEARTBEAT_MS = 5000;

/** The type that values would go out as. A request that takes none is not refused while bytes might still suit it. */
function expectedType(streamed: Streamed, exchange: Exchange, outlet: Outlet): string | undefined {
  const offers = outlet.offers("stream");
  const mayBeBytes = !outlet.produces && (streamed instanceof ReadableStream || exchange.prefer([BYTES_TYPE]));
  return mayBeBytes ? exchange.prefer(offers, true) : chooseType(outlet, exchange, offers);
}

/** The first chunk is read before the answer is settled, so that an early failure gets a normal error answer. */
export async function writeStream(
  streamed: Streamed,
  exchange: Exchange,
  draft: Draft,
  outlet: Outlet,
): Promise<Response> {
  const { status = 200 } = draft;
  const returns = isSuccess(draft) ? outlet.returns : undefined;
  const preset = draft.headers?.get("content-type");
  const declared = preset || outlet.produces;
  const headers = headersOf(draft, undefined, !preset);
  const sequencer = (type: string) => writerFor(outlet.converters, type, "stream");
  let type: string | undefined;
  let sequence: Sequence | undefined;
  let raw: boolean | undefined;
  let started = false;

  function use(chosen: string | undefined): void {
    type = chosen;
    sequence = type ? sequencer(type)?.sequence?.({ type: essence(type), fields: returns?.fields }) : undefined;
  }

  function settle(first: unknown): void {
    const form = formOf(first);
    raw = form === "bytes";
    // Text can go out under any type that the route names. Other values need a type that has a sequence.
    if (raw || sequence || preset || (type && form === "text")) return;
    use(chooseType(outlet, exchange, outlet.offers("stream").filter(sequencer)));
  }

  async function* encode(): Chunks {
    started = true;
    for await (const item of itemsOf(streamed, exchange, sequence?.heartbeat ? HEARTBEAT_MS : undefined)) {
      if (item === QUIET) {
        // Among raw bytes it could land in the middle of an event.
        if (!raw) yield toBytes(sequence!.heartbeat!);
        continue;
      }
      const event = kindOf(item) === "event" ? item as ServerEvent : undefined;
      let data = event ? event.data : item;
      if (raw === undefined) settle(data);
      if (returns && !raw && data !== undefined) data = await returns.item(data);
      if (event && data === undefined && essence(type!) !== EVENTS_TYPE) yield toBytes("");
      else if (sequence && !raw) yield toBytes(sequence.item(toWire(data), event));
      else if (typeof data === "string" || formOf(data) === "bytes") yield toBytes(data as string);
      else throw unwritable(outlet, raw ? "bytes" : type!);
    }
    if (!raw && sequence?.end) yield toBytes(sequence.end());
  }

  function respond(body: ReadableStream | null): Response {
    const label = !type || (raw && !declared) ? BYTES_TYPE : raw ? type : labelText(type);
    headers.set("content-type", label);
    const cached = headers.has("cache-control") || exchange.route.cache || exchange.addedHeaders?.has("cache-control");
    if (essence(label) === EVENTS_TYPE && !cached) headers.set("cache-control", "no-cache");
    return new Response(body, { status, headers });
  }

  try {
    use(preset || expectedType(streamed, exchange, outlet));
    const early = bodiless(exchange, draft, headers);
    if (early) return early;
    if (exchange.method === "HEAD") {
      // Nothing is read, so this is a guess: most ReadableStreams hold bytes.
      raw = streamed instanceof ReadableStream;
      return respond(null);
    }
    const chunks = encode();
    return respond(toBody(chunks, exchange, { first: await chunks.next() }));
  } finally {
    if (!started) discard(streamed);
  }
}
