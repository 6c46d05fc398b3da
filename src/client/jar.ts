// Keeps cookies as a browser does (RFC 6265), for a client that runs in none.
import { parseSetCookie } from "cookie-es";

type Fetch = (request: Request) => Response | Promise<Response>;

/** The cookies of one visitor. */
export interface CookieJar {
  /** The value of a cookie, as the server wrote it. */
  get(name: string): string | undefined;
  /** Forgets every cookie. */
  clear(): void;
  /** Sends a request with the cookies that are for it, and keeps those of its answer. */
  send(request: Request, fetch: Fetch): Promise<Response>;
}

interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  /** It named its domain, and so is for the hosts within that too. */
  readonly subdomains: boolean;
  readonly path: string;
  readonly secure: boolean;
  /** In milliseconds since 1970. */
  readonly expires: number;
}

const MS_PER_SECOND = 1000;
const LOOPBACK = /^(localhost|.+\.localhost|127\.[\d.]+|\[::1\])$/;

function isWithin(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

function isFor(cookie: Cookie, { hostname, pathname, protocol }: URL): boolean {
  if (cookie.secure && protocol !== "https:" && !LOOPBACK.test(hostname)) return false;
  if (cookie.subdomains ? !isWithin(hostname, cookie.domain) : hostname !== cookie.domain) return false;
  return pathname === cookie.path || pathname.startsWith(cookie.path.replace(/\/?$/, "/"));
}

function expiryOf(maxAge: number | undefined, expires: Date | undefined): number {
  if (maxAge !== undefined) return Date.now() + maxAge * MS_PER_SECOND;
  return expires?.getTime() ?? Infinity;
}

function toCookie(line: string, { hostname, pathname }: URL): Cookie | undefined {
  const parsed = parseSetCookie(line, { decode: false });
  if (!parsed) return;
  const domain = parsed.domain?.replace(/^\./, "").toLowerCase() || hostname;
  if (!isWithin(hostname, domain)) return;
  const folder = pathname.slice(0, pathname.lastIndexOf("/")) || "/";
  return {
    name: parsed.name,
    value: parsed.value,
    domain,
    subdomains: !!parsed.domain,
    path: parsed.path?.startsWith("/") ? parsed.path : folder,
    secure: !!parsed.secure,
    expires: expiryOf(parsed.maxAge, parsed.expires),
  };
}

/**
 * A jar for a client's option `cookies`, so that a test can sign in and stay signed in.
 *
 * @example
 * ```ts
 * import { createApp, get } from "handspring";
 * import { cookieJar, createClient } from "handspring/client";
 *
 * const routes = [get("/me", () => ({ name: "Ada" }))];
 *
 * const api = createClient<typeof routes>({ fetch: createApp({ routes }).fetch, cookies: cookieJar() });
 * ```
 */
export function cookieJar(): CookieJar {
  const cookies = new Map<string, Cookie>();
  const unexpired = (): Cookie[] => [...cookies.values()].filter(({ expires }) => expires > Date.now());

  /** What the call itself sends comes first, and so outranks the jar. Then the longest path does. */
  function headersFor(request: Request, url: URL): Headers {
    const headers = new Headers(request.headers);
    const due = unexpired().filter((cookie) => isFor(cookie, url)).sort((a, b) => b.path.length - a.path.length);
    const pairs = [headers.get("cookie"), ...due.map(({ name, value }) => `${name}=${value}`)].filter(Boolean);
    if (pairs.length) headers.set("cookie", pairs.join("; "));
    return headers;
  }

  return {
    get: (name) => unexpired().find((cookie) => cookie.name === name)?.value,
    clear: () => cookies.clear(),
    async send(request, fetch) {
      const url = new URL(request.url);
      // If `fetch` followed a redirect, the cookies that came with it would be lost.
      const redirect = request.redirect === "error" ? "error" : "manual";
      const response = await fetch(new Request(request, { headers: headersFor(request, url), redirect }));
      for (const line of response.headers.getSetCookie()) {
        const cookie = toCookie(line, url);
        if (cookie) cookies.set([cookie.name, cookie.domain, cookie.path].join(";"), cookie);
      }
      return response;
    },
  };
}
