import { type BodySources, writeBody } from "./body.ts";
import { writeHeaders } from "./headers.ts";
import type { CookieJar } from "./jar.ts";
import { fillPattern } from "./path.ts";
import { readAnswer } from "./read.ts";
import type { Api, Client } from "./types/client.ts";
import { fieldsOf, urlencode } from "./values.ts";

/** Headers for every call, or a function that gives them anew for each. */
export type ClientHeaders = HeadersInit | (() => HeadersInit | undefined | Promise<HeadersInit | undefined>);

/** A dialect of JSON that keeps the types which JSON lacks, as `exactJson` does. */
export interface ClientFormat {
  /** The media type to ask for, and then that of a stream. */
  readonly types: readonly string[];
  /** Reads a value, or one line of a stream. */
  readonly parse: (text: string) => unknown;
}

/** The options of {@linkcode createClient}. */
export interface ClientOptions {
  /** What stands before every path: a URL, or a path on the page's own origin. It includes the app's `basePath`. */
  readonly baseUrl?: string | URL | undefined;
  /** Sends a request. By default it is the global `fetch`. With an app's own, no socket is needed. */
  readonly fetch?: ((request: Request) => Response | Promise<Response>) | undefined;
  /** Such as credentials. A call's own headers outrank them. */
  readonly headers?: ClientHeaders | undefined;
  /** Keeps cookies where no browser does. */
  readonly cookies?: CookieJar | undefined;
  /** `exactJson()`, if the server has that among its converters. */
  readonly format?: ClientFormat | undefined;
}

interface Input extends BodySources {
  readonly path?: Record<string, unknown>;
  readonly matrix?: Record<string, unknown>;
  readonly query?: object;
  readonly headers?: object;
  readonly cookies?: object;
}

const METHODS = ["get", "post", "put", "patch", "delete"];

async function call(options: ClientOptions, method: string, pattern: string, input: Input = {}, init?: RequestInit) {
  const { baseUrl = "", fetch = globalThis.fetch, headers: standing, cookies, format } = options;
  const address = `${baseUrl}`.replace(/\/$/, "") + fillPattern(pattern, input.path, input.matrix);
  const url = new URL(address, globalThis.location?.href ?? "http://localhost");
  url.search = urlencode(fieldsOf(input.query));

  const given = typeof standing === "function" ? await standing() : standing;
  const headers = writeHeaders(given, input, init?.headers, format?.types[0]);
  const body = writeBody(input, headers);
  // A body that is a stream needs `duplex`.
  const request = new Request(url, { body, duplex: "half", ...init, method, headers } as RequestInit);
  // An app's own `fetch` would not refuse it.
  request.signal.throwIfAborted();

  const response = await (cookies ? cookies.send(request, fetch) : fetch(request));
  const type = response.headers.get("content-type") ?? "";
  const isExact = format?.types.some((it) => type.startsWith(it));
  return readAnswer(response, type, isExact ? format!.parse : JSON.parse);
}

/**
 * A client for some routes. Index it by a route's pattern, and call the method.
 *
 * @example
 * ```ts
 * import { createApp, get, query } from "handspring";
 * import { createClient } from "handspring/client";
 *
 * const routes = [get("/hello", { args: { name: query() } }, ({ name }) => ({ greeting: `Hello, ${name}` }))];
 *
 * const api = createClient<typeof routes>({ fetch: createApp({ routes }).fetch });
 * const answer = await api["/hello"].get({ query: { name: "Ada" } });
 * if (answer.ok) console.log(answer.data.greeting);
 * ```
 */
export function createClient<Routes extends Api>(
  options?: ClientOptions & { readonly format?: undefined; readonly headers?: undefined },
): Client<Routes>;
/** With `headers`, a call may leave out the headers that a `derive` reads. */
export function createClient<Routes extends Api>(
  options: ClientOptions & { readonly format?: undefined },
): Client<Routes, false, true>;
/** With a `format`, data keeps each Date, bigint, Map, Set and bytes. */
export function createClient<Routes extends Api>(
  options: ClientOptions & { readonly format: ClientFormat; readonly headers?: undefined },
): Client<Routes, true>;
/** With both a `format` and `headers`. */
export function createClient<Routes extends Api>(
  options: ClientOptions & { readonly format: ClientFormat },
): Client<Routes, true, true>;
/** With options that are passed on from elsewhere, data is typed as plain JSON. */
export function createClient<Routes extends Api>(options?: Omit<ClientOptions, "format">): Client<Routes, false, true>;
export function createClient(options: ClientOptions = {}): unknown {
  return new Proxy({}, {
    get(target, pattern) {
      // `await` asks for `then`, and a logger for much else.
      if (typeof pattern !== "string" || pattern[0] !== "/") return target[pattern as never];
      return Object.fromEntries(METHODS.map((method) => [
        method,
        (input?: Input, init?: RequestInit) => call(options, method.toUpperCase(), pattern, input, init),
      ]));
    },
  });
}
