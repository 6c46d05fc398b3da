// Writes a plain value: `returns` filters it, the request picks a media type, advice may change it, and a converter
// makes the body.
import { chain, isPromise, type MaybePromise, refine } from "../common/maybe.ts";
import { isProblemType } from "../http/accept.ts";
import { toBytes } from "../http/charset.ts";
import type { Exchange } from "../http/exchange.ts";
import { essence, JSON_TYPE } from "../http/media_type.ts";
import { memo } from "../http/memo.ts";
import { Outgoing, type Written } from "../http/response.ts";
import { type Body, compileFormat } from "./format.ts";
import { type Form, formOf } from "./offers.ts";
import { chooseType, preferSequence, type ResponsePlan } from "./plan.ts";
import { allowsBody, bodiless, headersOf, isSuccess, type ResponseHead } from "./response_head.ts";

export type Write = (value: unknown, exchange: Exchange, head: ResponseHead) => MaybePromise<Written>;

/** A value, and the media type that it goes out as. */
interface Representation {
  readonly value: unknown;
  readonly type: string;
  /** The fields that `returns` declares for an item, as long as the value is the one that it has filtered. */
  readonly fields: readonly string[] | undefined;
}

/** The type that a `reply` has set, which leaves nothing to negotiate. */
function presetType(head: ResponseHead): string | undefined {
  return head.headers?.get("content-type") || undefined;
}

/** The answer, where the status or the request's conditions leave it without a body. */
function withoutBody(exchange: Exchange, head: ResponseHead): Outgoing | undefined {
  // Only a reply's own headers are left to compare with the request's conditions.
  if (allowsBody(head.status) && !head.headers) return;
  return bodiless(exchange, head, headersOf(head, undefined, !presetType(head)));
}

function withBody(body: Body, label: string, exchange: Exchange, head: ResponseHead): Outgoing {
  const { status = 200 } = head;
  const sendsBody = exchange.method !== "HEAD";
  const hasOwnHeaders = head.headers ?? head.validators;
  if (sendsBody && !hasOwnHeaders) {
    return new Outgoing(status, { "content-type": label, vary: "Accept" }, body as BodyInit);
  }

  const headers = headersOf(head, label, !head.headers?.has("content-type"));
  if (sendsBody) return new Outgoing(status, headers, body as BodyInit);
  headers.set("content-length", `${toBytes(body).length}`);
  return new Outgoing(status, headers);
}

export function createValueWriter(plan: ResponsePlan): Write {
  const { returns, produces } = plan;
  const advice = plan.advice.filter((it) => it.beforeWrite).reverse();
  const formatOf = memo((type) => compileFormat(plan, type));
  const problemTypes = produces?.filter(isProblemType) ?? [];

  /** A route may list problem details in `produces`, but they are no label for its success. */
  function offersOf(form: Form, value: unknown, head: ResponseHead): readonly string[] {
    const offers = plan.offers(form, value);
    if (!problemTypes.length || !isSuccess(head)) return offers;
    const others = offers.filter((type) => !isProblemType(type));
    return others.length ? others : offers;
  }

  function preferredType(value: unknown, exchange: Exchange, head: ResponseHead): string | undefined {
    return presetType(head) ?? exchange.prefer(offersOf(formOf(value), value, head), !produces);
  }

  /** The type for a value that none of its own offers suits. Throws the 406 where there is none. */
  function lastResort(value: unknown, exchange: Exchange, head: ResponseHead, offers: readonly string[]): string {
    const [firstOffer] = offers;
    // A route that makes images still has to say why it made none.
    if (!firstOffer && !isSuccess(head)) return JSON_TYPE;
    // A client that takes only the route's problem details has passed the early 406, and its request has run.
    const takesProblems = problemTypes.length > 0 && exchange.prefer(problemTypes);
    if (takesProblems && firstOffer) return firstOffer;
    // The request passed the early 406 because the handler might have streamed. It has run, so it is owed an answer.
    return preferSequence(plan, exchange, value) ?? chooseType(plan, exchange, offers);
  }

  function negotiate(value: unknown, exchange: Exchange, head: ResponseHead): Representation {
    const fields = isSuccess(head) ? returns?.fields : undefined;
    const preferred = preferredType(value, exchange, head);
    if (preferred) return { value, type: preferred, fields };

    const form = formOf(value);
    const offers = offersOf(form, value, head);
    const type = lastResort(value, exchange, head, offers);
    // In a stream's type, text would otherwise go out as it is, and not as an item.
    const isLoneItem = !offers.includes(type) && (form === "text" || form === "scalar");
    return { value: isLoneItem ? [value] : value, type, fields };
  }

  /** An envelope makes an object of text or bytes, and an object has other offers. */
  function typeAfterAdvice(before: Representation, advised: unknown, exchange: Exchange, head: ResponseHead): string {
    const form = formOf(before.value);
    const wentAsItIs = form === "text" || form === "bytes";
    if (presetType(head) || !wentAsItIs) return before.type;
    const offers = plan.offers(formOf(advised), advised);
    return offers.includes(before.type) ? before.type : chooseType(plan, exchange, offers);
  }

  function applyAdvice(chosen: Representation, exchange: Exchange, head: ResponseHead): MaybePromise<Representation> {
    const answer = { type: essence(chosen.type), status: head.status ?? 200 };
    const steps = advice.map((it) => (current: unknown) => it.beforeWrite!(current, exchange, answer));
    return chain(refine(chosen.value, steps), (value) => {
      if (value === chosen.value) return chosen;
      return { value, type: typeAfterAdvice(chosen, value, exchange, head), fields: undefined };
    });
  }

  function convert(chosen: Representation, exchange: Exchange, head: ResponseHead): MaybePromise<Outgoing> {
    const { value, type, fields } = chosen;
    const format = formatOf(type);
    const body = format.convert(value, fields);
    if (typeof body === "string") return withBody(body, format.label, exchange, head);
    return chain(body, (late) => withBody(late, typeof late === "string" ? format.label : type, exchange, head));
  }

  function write(value: unknown, exchange: Exchange, head: ResponseHead): MaybePromise<Outgoing> {
    // With no body to send, there is no 406 either.
    if (!allowsBody(head.status)) return withoutBody(exchange, head)!;
    const chosen = negotiate(value, exchange, head);
    const unchanged = withoutBody(exchange, head);
    if (unchanged) return unchanged;
    if (!advice.length) return convert(chosen, exchange, head);
    return chain(applyAdvice(chosen, exchange, head), (advised) => convert(advised, exchange, head));
  }

  /** Filters and writes at once, where only our own JSON converter would see the filtered value. */
  function writeInOnePass(value: unknown, exchange: Exchange, head: ResponseHead): Outgoing | undefined {
    if (!returns?.serialize || advice.length || plan.selective) return;
    const type = preferredType(value, exchange, head);
    if (!type) return;
    const { isJson, label } = formatOf(type);
    const body = isJson ? returns.serialize(value) : undefined;
    if (body === undefined) return;
    return withoutBody(exchange, head) ?? withBody(body, label, exchange, head);
  }

  if (!returns) return write;
  return (value, exchange, head) => {
    if (!isSuccess(head)) return write(value, exchange, head);
    const written = writeInOnePass(value, exchange, head);
    if (written) return written;
    const kept = returns.value(value);
    return isPromise(kept) ? kept.then((late) => write(late, exchange, head)) : write(kept, exchange, head);
  };
}
