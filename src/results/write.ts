// This folder turns what a handler returns into an answer. This file tells the kinds of result apart: a plain value goes
// on to `representation.ts`, a stream to `stream.ts`, and a Blob or a resource to `bytes.ts`.
import { chain, type MaybePromise } from "../common/maybe.ts";
import type { Exchange } from "../http/exchange.ts";
import { mergeHeaders } from "../http/headers.ts";
import { Outgoing, type Written } from "../http/response.ts";
import { writeBytes } from "./bytes.ts";
import { filterForm, isForm } from "./form_entries.ts";
import type { ResponsePlan, ResultHandler } from "./plan.ts";
import { receive, trackResponse } from "./receive.ts";
import { createValueWriter, type Write } from "./representation.ts";
import {
  allowsBody,
  bodiless,
  headersOf,
  isSuccess,
  type ResponseHead,
  withHeaders,
  withReply,
} from "./response_head.ts";
import { isStreamed, type Streamed } from "./source.ts";
import { writeStream } from "./stream.ts";
import { isPlain, isRedirect, isReply, isResponse, kindOf, type Redirect, type Resource } from "./values.ts";

type Used = readonly ResultHandler[];

/** `undefined` where a value is not of the kind in question. */
type Attempt = MaybePromise<Written> | undefined;

const NONE: Used = [];

const REMEDIES: Readonly<Record<string, string>> = {
  view: 'a view needs use: [views()], from "handspring/views"',
  redirect: 'flash needs use: [sessions()], from "handspring/session"',
  event: "a serverEvent is an item of a stream. Yield it from an async generator",
};

function writeNothing(exchange: Exchange, head: ResponseHead): Outgoing {
  const { status = 204 } = head;
  const headers = headersOf(head);
  return bodiless(exchange, { status }, headers) ?? new Outgoing(status, headers);
}

function writeRedirect(redirect: Redirect, exchange: Exchange, head: ResponseHead): Outgoing {
  const headers = new Headers(head.headers);
  headers.set("location", exchange.link(redirect.to, redirect));
  const status = head.explicit ? head.status : redirect.status;
  return new Outgoing(status ?? 303, headers);
}

/** `rendered` is for a result handler's Response, which knows nothing of the route's status or of conditions. */
function writeResponse(response: Response, exchange: Exchange, head: ResponseHead, rendered: boolean): Written {
  const takesStatus = head.explicit || (rendered && response.status === 200);
  const status = takesStatus ? head.status ?? response.status : response.status;
  const unchanged = status === response.status && !head.headers && !head.validators;
  if (unchanged || response.status === 101) return response;

  const headers = new Headers(head.headers);
  mergeHeaders(headers, response.headers);
  if (head.validators && status < 300) mergeHeaders(headers, head.validators);
  const early = (head.headers || !allowsBody(status)) && bodiless(exchange, { status }, headers);
  if (early) return early;

  const statusText = status === response.status ? response.statusText : "";
  const copy = new Response(response.body, { status, statusText, headers });
  exchange.lifetime.resources.forget(response);
  return trackResponse(copy, exchange);
}

/** The first result handler that supports a value writes it: the built-in ones, the user's, then the converters. */
export function createWriter(plan: ResponsePlan): Write {
  const writeValue = createValueWriter(plan);
  const { results } = plan;

  /** `used` are the user's handlers that the value came through. None gets its own result again. */
  function write(value: unknown, exchange: Exchange, head: ResponseHead, used?: Used): MaybePromise<Written> {
    if (value === undefined) return writeNothing(exchange, head);
    if (isPlain(value)) return writeCustom(value, exchange, head, used) ?? writeValue(value, exchange, head);
    return chain(receive(value, exchange), (received) => {
      return writeBuiltIn(received, exchange, head, used) ??
        writeCustom(received, exchange, head, used) ??
        writeOther(received, exchange, head);
    });
  }

  function writeBuiltIn(value: unknown, exchange: Exchange, head: ResponseHead, used?: Used): Attempt {
    if (isReply(value)) return write(value.value, exchange, withReply(head, value), used);
    if (isRedirect(value) && !value.flash) return writeRedirect(value, exchange, head);
    if (kindOf(value) === "resource") return writeBytes(value as Resource, exchange, head, plan);
    if (isResponse(value)) return writeResponse(value, exchange, head, !!used);
    if (value instanceof Headers) return writeNothing(exchange, withHeaders(head, value));
    if (value instanceof Blob) return writeBytes(value, exchange, head, plan);
    if (isStreamed(value as object)) return writeStream(value as Streamed, exchange, head, plan);
  }

  function writeCustom(value: unknown, exchange: Exchange, head: ResponseHead, used: Used = NONE): Attempt {
    if (!results.length) return;
    const handler = results.find((it) => !used.includes(it) && it.supports(value, exchange));
    if (!handler) return;
    return chain(handler.write(value, exchange), (next) => write(next, exchange, head, [...used, handler]));
  }

  function writeOther(value: unknown, exchange: Exchange, head: ResponseHead): MaybePromise<Written> {
    const kind = kindOf(value);
    if (kind) throw new TypeError(`${plan.route}: ${REMEDIES[kind]}`);
    if (value instanceof Error) throw value;
    if (isForm(value)) {
      const kept = plan.returns && isSuccess(head) ? filterForm(value, plan.returns) : value;
      return chain(kept, (form) => writeResponse(new Response(form), exchange, head, true));
    }
    if (typeof value === "function") throw new TypeError(`${plan.route}: the result is a function. Call it`);
    if (value instanceof String) return writeValue(`${value}`, exchange, head);
    // As JSON, JSX would give away its props.
    if ("isEscaped" in (value as object)) throw new TypeError(`${plan.route}: ${REMEDIES.view}`);
    return writeValue(value, exchange, head);
  }

  return write;
}
