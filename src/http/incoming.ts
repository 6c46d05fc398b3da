import { type Chooser, chooserFor } from "./accept.ts";
import type { Limits } from "./limits.ts";
import { type MediaType, parseMediaType } from "./media_type.ts";
import { memo } from "./memo.ts";
import { queryOf } from "./target.ts";
import { type Field, parseQuery } from "./urlencoded.ts";

/** They remember their latest results, since most clients of an app send the same few headers. */
export interface HeaderParsers {
  readonly chooserFor: (accept: string) => Chooser;
  readonly parseMediaType: (header: string) => MediaType;
}

export function createHeaderParsers(): HeaderParsers {
  return { chooserFor: memo(chooserFor), parseMediaType: memo(parseMediaType) };
}

/** A request, and what has been read from it so far. A runtime's own getters are slow, so each is asked once. */
export class Incoming {
  readonly request: Request;
  readonly method: string;
  readonly href: string;
  readonly #parsers: HeaderParsers;
  #url?: URL;
  #query?: { readonly fields: Field[]; readonly limits: Limits };
  #contentType?: MediaType;
  #accept?: string;

  constructor(request: Request, parsers: HeaderParsers) {
    this.request = request;
    this.method = request.method;
    this.href = request.url;
    this.#parsers = parsers;
  }

  get url(): URL {
    this.#url ??= new URL(this.href);
    return this.#url;
  }

  get contentType(): MediaType {
    this.#contentType ??= this.#parsers.parseMediaType(this.request.headers.get("content-type") ?? "");
    return this.#contentType;
  }

  /** Empty where the request has none. */
  get accept(): string {
    this.#accept ??= this.request.headers.get("accept") ?? "";
    return this.#accept;
  }

  /** The router reads the query under the app's limits, and a route may have stricter ones. */
  query(limits: Limits): Field[] {
    if (this.#query?.limits !== limits) this.#query = { fields: parseQuery(queryOf(this.href), limits), limits };
    return this.#query.fields;
  }

  /** The offer that `accept` prefers. See {@linkcode Chooser} for `open`. */
  prefer(offers: readonly string[], open?: boolean, accept: string = this.accept): string | undefined {
    const takesFirst = !accept || accept === "*/*" || accept === offers[0];
    return takesFirst ? offers[0] : this.#parsers.chooserFor(accept)(offers, open);
  }
}
