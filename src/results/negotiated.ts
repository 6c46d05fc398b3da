// A plain value: `returns`, negotiation, advice, and then a converter.
import { toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, isPromise, type MaybePromise, refine } from "../http/maybe.ts";
import { essence, JSON_TYPE } from "../http/media_type.ts";
import { memo } from "../http/memo.ts";
import { typedResponse } from "../http/response.ts";
import { allowsBody, bodiless, type Draft, headersOf, isSuccess } from "./draft.ts";
import { type Body, compileFormat } from "./format.ts";
import { formOf } from "./offers.ts";
import { chooseType, type Outlet, preferSequence } from "./outlet.ts";

export type Write = (value: unknown, exchange: Exchange, draft: Draft) => MaybePromise<Response>;

function respond(body: Body, type: string, exchange: Exchange, draft: Draft): Response {
  const { status = 200 } = draft;
  const head = exchange.method === "HEAD";
  if (!head && !draft.headers && !draft.validators) return typedResponse(body as BodyInit, status, type, true);
  const headers = headersOf(draft, type, !draft.headers?.has("content-type"));
  if (head) headers.set("content-length", `${toBytes(body).length}`);
  return new Response(head ? null : body as BodyInit, { status, headers });
}

export function createValueWriter(outlet: Outlet): Write {
  const { returns, produces } = outlet;
  const advice = outlet.advice.filter((it) => it.beforeWrite).reverse();
  const formatOf = memo((type) => compileFormat(outlet, type));

  /** The type for a value that none of its own offers suits. Throws the 406 where there is none. */
  function lastResort(value: unknown, exchange: Exchange, draft: Draft, offers: readonly string[]): string {
    // A route that makes images still has to say why it made none.
    if (!offers.length && !isSuccess(draft)) return JSON_TYPE;
    // The request passed the early 406 because the handler might have streamed. It has run, so it is owed an answer.
    return preferSequence(outlet, exchange, value) ?? chooseType(outlet, exchange, offers);
  }

  function send(value: unknown, type: string, exchange: Exchange, draft: Draft, fields?: readonly string[]) {
    const { convert, label } = formatOf(type);
    const body = convert(value, fields);
    if (typeof body === "string") return respond(body, label, exchange, draft);
    return chain(body, (late) => respond(late, typeof late === "string" ? label : type, exchange, draft));
  }

  function write(value: unknown, exchange: Exchange, draft: Draft, fields?: readonly string[]): MaybePromise<Response> {
    const preset = draft.headers?.get("content-type");
    if (!allowsBody(draft.status)) return bodiless(exchange, draft, headersOf(draft, undefined, !preset))!;
    const form = formOf(value);
    const offers = outlet.offers(form, value);
    let type = preset || exchange.prefer(offers, !produces);
    if (!type) {
      type = lastResort(value, exchange, draft, offers);
      // Text would otherwise go out as it is, and not as an item.
      if (!offers.includes(type) && (form === "text" || form === "scalar")) value = [value];
    }
    const early = draft.headers && bodiless(exchange, draft, headersOf(draft, undefined, !preset));
    if (early) return early;
    if (!advice.length) return send(value, type, exchange, draft, fields);

    const answer = { type: essence(type), status: draft.status ?? 200 };
    const steps = advice.map((it) => (current: unknown) => it.beforeWrite!(current, exchange, answer));
    return chain(refine(value, steps), (advised) => {
      if (advised === value) return send(value, type, exchange, draft, fields);
      if (preset || (form !== "text" && form !== "bytes")) return send(advised, type, exchange, draft);
      // An envelope makes an object of text, and an object has other offers.
      const others = outlet.offers(formOf(advised), advised);
      return send(advised, others.includes(type) ? type : chooseType(outlet, exchange, others), exchange, draft);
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
