// What a handler can return besides a plain value. A symbol marks each, so no client's JSON can pass for one.
import type { MaybePromise } from "../common/maybe.ts";
import type { EventFields } from "../formats/converter.ts";
import type { Context } from "../http/context.ts";
import type { HeadersLike } from "../http/headers.ts";
import type { LinkOptions } from "../http/link.ts";
import type { Validators } from "./conditional.ts";

/** It is typed as a string, because a user's declaration file cannot name a symbol that a spread copies. */
export const KIND = Symbol.for("handspring.result") as unknown as "~result";

export function kindOf(value: unknown): string | undefined {
  return (value as { [KIND]?: string } | undefined)?.[KIND];
}

/** What {@linkcode reply} says of the answer. */
export interface ReplyOptions<Status extends number = number> extends Validators {
  readonly status?: Status | undefined;
  readonly headers?: HeadersLike | undefined;
  /** The Content-Type. It skips negotiation. */
  readonly type?: string | undefined;
  /** Makes the answer a download of this name. */
  readonly filename?: string | undefined;
}

/** A value with a status and headers. `_Type` tells the client its media type, and never tells two replies apart. */
export interface Reply<T = unknown, Status extends number = number, _Type = never> extends ReplyOptions<Status> {
  readonly [KIND]: "reply";
  readonly value: T;
}

/** Gives any result a status and headers. */
export function reply<T = undefined, Status extends number = 200, Type extends string = never>(
  value?: T,
  options?: ReplyOptions<Status> & { readonly type?: Type | undefined },
): Reply<T, NoInfer<Status>, NoInfer<Type>> {
  return { [KIND]: "reply", ...options, value: value as T };
}

/** Whether a result is a {@linkcode reply}. */
export function isReply(value: unknown): value is Reply {
  return kindOf(value) === "reply";
}

/** The options of {@linkcode redirect}. */
export interface RedirectOptions extends LinkOptions {
  /** Default 303. */
  readonly status?: 301 | 302 | 303 | 307 | 308;
  /** Values for the target to read once. It takes `handspring/session`. */
  readonly flash?: Readonly<Record<string, unknown>>;
}

/** A redirect that is still to be written. */
export interface Redirect extends RedirectOptions {
  readonly [KIND]: "redirect";
  readonly to: string;
}

/** Sends the client to a pattern or a URL. Pass a user's values in `params` and `query`, which encode them. */
export function redirect(to: string, options?: RedirectOptions): Redirect {
  return { [KIND]: "redirect", ...options, to };
}

/** Whether a result is a {@linkcode redirect}. */
export function isRedirect(value: unknown): value is Redirect {
  return kindOf(value) === "redirect";
}

/** A page that is still to be rendered. */
export interface View {
  readonly [KIND]: "view";
  /** A name for the view resolvers, or a function of the model. Without one, the route gives the name. */
  readonly template: string | ((model: never, context: Context) => unknown) | undefined;
  /** What the handler gave, which adds to the request's model. */
  readonly model: object | undefined;
}

/** A page, by its name or from a function of the model. It takes `handspring/views`. */
export function view<Model extends object>(
  template?: string | ((model: Model, context: Context) => unknown),
  model?: NoInfer<Partial<Model>>,
): View {
  return { [KIND]: "view", template, model };
}

/** Whether a result is a {@linkcode view}. */
export function isView(value: unknown): value is View {
  return kindOf(value) === "view";
}

/** Bytes that can be read in slices. */
export interface ResourceOptions {
  /** Its length in bytes. */
  readonly size: number;
  /** Default `application/octet-stream`. */
  readonly type?: string | undefined;
  /** Gives the bytes from `start` up to, and not including, `end`. */
  readonly open: (
    start: number,
    end: number,
  ) => MaybePromise<Uint8Array | Blob | ReadableStream | AsyncIterable<Uint8Array>>;
}

/** Bytes that are still to be opened. */
export interface Resource extends ResourceOptions {
  readonly [KIND]: "resource";
}

/** Bytes that answer `Range` and are never read whole: a file, or an object in a store. */
export function resource({ size, type, open }: ResourceOptions): Resource {
  if (!Number.isSafeInteger(size) || size < 0) {
    throw new RangeError(`A resource's size is a count of bytes, not ${size}`);
  }
  return { [KIND]: "resource", size, type, open };
}

/** A stream's item with the fields of a server-sent event. */
export interface ServerEvent<T = unknown> extends EventFields {
  readonly [KIND]: "event";
  readonly data: T;
}

/** Gives a stream's item an event type, an id or a retry time. Other formats write its data alone. */
export function serverEvent<T>(data: T, { event, id, retry }: EventFields = {}): ServerEvent<T> {
  // A line break would start another field.
  const oneLine = <T>(text: T): T =>
    typeof text === "string" ? text.replace(/[\r\n\0]/g, encodeURIComponent) as T : text;
  if (retry !== undefined && !(Number.isSafeInteger(retry) && retry >= 0)) {
    throw new RangeError(`A server-sent event's retry is a whole number of milliseconds, not ${retry}`);
  }
  return { [KIND]: "event", data, event: oneLine(event), id: oneLine(id), retry };
}

/** What counts as an interceptor's answer. */
export type Answer = Response | Reply | Redirect | View;

export function isAnswer(value: unknown): value is Answer {
  return isReply(value) || isRedirect(value) || isView(value) || isResponse(value);
}

/** Node's adapter replaces the global class, so `instanceof` alone would miss what `fetch` gives. */
export function isResponse(value: unknown): value is Response {
  return (value as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] === "Response" ||
    value instanceof Response;
}

/** Whether a result is mere data. Most are, and so skip the checks for classes. */
export function isPlain(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  if (Array.isArray(value)) return true;
  // Reading `constructor` is the faster test, but a client's JSON may have a field of that name.
  const isLiteral = value.constructor === Object || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isLiteral || KIND in value) return false;
  return !(Symbol.asyncIterator in value || Symbol.iterator in value);
}
