// A stream's first item tells what it holds: bytes pass as they are, and values go through a converter's sequence.
import { toWire } from "../common/wire.ts";
import type { Converter, Sequence } from "../formats/converter.ts";
import { EVENTS_TYPE } from "../formats/events.ts";
import { toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { BYTES_TYPE, essence } from "../http/media_type.ts";
import { Outgoing } from "../http/response.ts";
import { type Chunks, type StreamedBody, toBody } from "./body.ts";
import { formOf, writerFor } from "./offers.ts";
import { chooseType, type ResponsePlan, unwritable } from "./plan.ts";
import { bodiless, headersOf, isSuccess, labelText, type ResponseHead } from "./response_head.ts";
import { isNodeStream, itemsOf, QUIET, type Streamed } from "./source.ts";
import { kindOf, type ServerEvent } from "./values.ts";

/** Bun drops a connection that has been idle for ten seconds. */
const HEARTBEAT_MS = 5000;

/** The type that values would go out as. A request that takes none is not refused while bytes might still suit it. */
function expectedType(streamed: Streamed, exchange: Exchange, plan: ResponsePlan): string | undefined {
  const offers = plan.offers("stream");
  const mayBeBytes = !plan.produces && (streamed instanceof ReadableStream || exchange.prefer([BYTES_TYPE]));
  return mayBeBytes ? exchange.prefer(offers, true) : chooseType(plan, exchange, offers);
}

/** The first chunk is read before the answer is settled, so that an early failure gets a normal error answer. */
export async function writeStream(
  streamed: Streamed,
  exchange: Exchange,
  head: ResponseHead,
  plan: ResponsePlan,
): Promise<Outgoing> {
  const { status = 200 } = head;
  const returns = isSuccess(head) ? plan.returns : undefined;
  const preset = head.headers?.get("content-type");
  const declared = preset || plan.produces;
  const headers = headersOf(head, undefined, !preset);
  const sequencer = (type: string) => writerFor(plan.converters, type, "stream");
  let type: string | undefined;
  let converter: Converter | undefined;
  let sequence: Sequence | undefined;
  let raw: boolean | undefined;

  function use(chosen: string | undefined): void {
    type = chosen;
    converter = type ? sequencer(type) : undefined;
    const accept = exchange.request.headers.get("accept");
    sequence = converter?.sequence?.({ type: essence(type!), fields: returns?.fields, accept });
  }

  function settle(first: unknown, isEvent: boolean): void {
    const form = formOf(first);
    raw = form === "bytes" && !isEvent;
    if (raw || sequence || preset) return;
    // Text can go out under any type that the route names. Other values need a type that has a sequence.
    if (type && form === "text") return;
    use(chooseType(plan, exchange, plan.offers("stream").filter(sequencer)));
  }

  async function* encode(): Chunks {
    for await (const item of itemsOf(streamed, exchange, sequence?.heartbeat ? HEARTBEAT_MS : undefined)) {
      if (item === QUIET) {
        // Among raw bytes it could land in the middle of an event.
        if (!raw) yield toBytes(sequence!.heartbeat!);
        continue;
      }
      const event = kindOf(item) === "event" ? item as ServerEvent : undefined;
      let data = event ? event.data : item;
      if (raw === undefined) settle(data, !!event);
      if (returns && !raw && data !== undefined) data = await returns.item(data);
      if (event && data === undefined && essence(type!) !== EVENTS_TYPE) yield toBytes("");
      else if (sequence && !raw) yield toBytes(sequence.item(converter!.exact ? data : toWire(data), event));
      else if (typeof data === "string" || formOf(data) === "bytes") yield toBytes(data as string);
      else throw unwritable(plan, raw ? "bytes" : type!);
    }
    if (!raw && sequence?.end) yield toBytes(sequence.end());
  }

  function contentType(): string {
    if (!type) return BYTES_TYPE;
    if (!raw) return labelText(sequence?.type ?? type);
    return declared ? type : BYTES_TYPE;
  }

  function respond(body?: StreamedBody): Outgoing {
    const label = contentType();
    headers.set("content-type", label);
    const cached = headers.has("cache-control") || exchange.route.cache || exchange.addedHeaders?.has("cache-control");
    if (essence(label) === EVENTS_TYPE && !cached) headers.set("cache-control", "no-cache");
    return new Outgoing(status, headers, body?.stream, body?.onSend);
  }

  use(preset || expectedType(streamed, exchange, plan));
  const early = bodiless(exchange, head, headers);
  if (early) return early;
  if (exchange.method === "HEAD") {
    // Nothing is read, so this is a guess: most web and Node streams hold bytes.
    raw = streamed instanceof ReadableStream || (isNodeStream(streamed) && !streamed.readableObjectMode);
    return respond();
  }
  const chunks = encode();
  return respond(toBody(chunks, exchange, { first: await chunks.next() }));
}
