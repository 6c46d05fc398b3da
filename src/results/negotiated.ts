import type { Converter } from "../formats/converter.ts";
import { toWire } from "../formats/wire.ts";
import { concat } from "../http/body.ts";
import { encode, toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, isPromise, type MaybePromise, refine } from "../http/maybe.ts";
import { essence } from "../http/media_type.ts";
import { memo } from "../http/memo.ts";
import { allowsBody, bodiless, type Draft, headersOf, isSuccess, labelText } from "./draft.ts";
import { type Form, formOf, writerFor } from "./offers.ts";
import { chooseType, type Outlet, unwritable } from "./outlet.ts";

type Body = string | Uint8Array;
export type Write = (value: unknown, exchange: Exchange, draft: Draft) => MaybePromise<Response>;

/** What follows from a chosen type, worked out once. */
interface Format {
  readonly type: string;
  readonly label: string;
  readonly writers: Partial<Record<Form, Converter>>;
}

function writeList(converter: Converter, wire: unknown, type: string, fields?: readonly string[]): Body {
  const items = Array.isArray(wire) ? wire : [wire];
  const sequence = converter.sequence!({ type, fields, items });
  const pieces = [...items.map((item) => sequence.item(item)), sequence.end?.() ?? ""];
  return pieces.every((piece) => typeof piece === "string") ? pieces.join("") : concat(pieces.map(toBytes));
}

function respond(body: Body, status: number, headers: Headers | Record<string, string>, exchange: Exchange): Response {
  if (exchange.method !== "HEAD") return new Response(body as BodyInit, { status, headers });
  headers = new Headers(headers);
  headers.set("content-length", `${(typeof body === "string" ? encode(body) : body).length}`);
  return new Response(null, { status, headers });
}

/** Writes a plain value: `returns`, negotiation, advice, and then a converter. */
export function createValueWriter(outlet: Outlet): Write {
  const { converters, returns } = outlet;
  const advice = outlet.advice.filter((it) => it.beforeWrite).reverse();
  const selective = converters.some((converter) => converter.supports);
  const formatOf = memo((type): Format => ({ type: essence(type), label: labelText(type), writers: {} }));

  function convert(value: unknown, { type, writers }: Format, fields?: readonly string[]): MaybePromise<Body> {
    const form = formOf(value);
    if (form === "bytes") return toBytes(value as ArrayBuffer);
    const converter = selective
      ? writerFor(converters, type, form, value)
      : writers[form] ??= writerFor(converters, type, form);
    if (converter?.write) return converter.write(toWire(value), type);
    if (converter) return writeList(converter, toWire(value), type, fields);
    if (form === "text" || form === "scalar") return String(value);
    throw unwritable(outlet, type);
  }

  function send(
    value: unknown,
    exchange: Exchange,
    draft: Draft,
    type: string,
    preset: boolean,
    fields?: readonly string[],
  ) {
    const { status = 200 } = draft;
    const format = formatOf(type);
    const body = convert(value, format, fields);
    const done = (final: Body): Response => {
      const label = typeof final === "string" ? format.label : type;
      // Runtimes take a plain record much faster than `Headers`.
      const plain = !draft.headers && !draft.validators;
      const headers = plain ? { "content-type": label, vary: "Accept" } : headersOf(draft, label, !preset);
      return respond(final, status, headers, exchange);
    };
    return isPromise(body) ? body.then(done) : done(body);
  }

  function write(value: unknown, exchange: Exchange, draft: Draft, fields?: readonly string[]): MaybePromise<Response> {
    const preset = draft.headers?.get("content-type");
    const form = formOf(value);
    const type = preset ?? chooseType(outlet, exchange, outlet.offers(form, value));
    if (draft.headers || !allowsBody(draft.status)) {
      const early = bodiless(exchange, draft, headersOf(draft, undefined, !preset));
      if (early) return early;
    }
    if (!advice.length) return send(value, exchange, draft, type, !!preset, fields);

    const answer = { type: essence(type), status: draft.status ?? 200 };
    const steps = advice.map((it) => (current: unknown) => it.beforeWrite!(current, exchange, answer));
    return chain(refine(value, steps), (advised) => {
      if (advised === value) return send(value, exchange, draft, type, !!preset, fields);
      // An envelope makes an object of text, and an object has other offers.
      const offers = outlet.offers(formOf(advised), advised);
      const fits = preset || offers.includes(type) || (form !== "text" && form !== "bytes");
      return send(advised, exchange, draft, fits ? type : chooseType(outlet, exchange, offers), !!preset);
    });
  }

  if (!returns) return write;
  return (value, exchange, draft) => {
    if (!isSuccess(draft)) return write(value, exchange, draft);
    const kept = returns.value(value);
    return isPromise(kept)
      ? kept.then((late) => write(late, exchange, draft, returns.fields))
      : write(kept, exchange, draft, returns.fields);
  };
}
