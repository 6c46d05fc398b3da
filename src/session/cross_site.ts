import { type Context, HttpError } from "../../mod.ts";

/** Origins such as `https://shop.example`, or a function that tells of one. */
export type TrustedOrigins = readonly string[] | ((origin: string, context: Context) => boolean);

const SAFE_METHODS = ["GET", "HEAD", "OPTIONS"];
const OTHER_ORIGIN = "A cross-site request cannot use the session, unless its origin is in trustedOrigins";
const OPAQUE_ORIGIN = 'A request with "Origin: null" cannot use the session. A browser sends that from a sandboxed ' +
  'frame, after a redirect from another site, and from a page with "Referrer-Policy: no-referrer"';

function isOwn(origin: string, { host, protocol }: URL): boolean {
  // Behind a proxy that ends TLS, the page is on HTTPS though the request is not.
  return origin === `${protocol}//${host}` || origin === `https://${host}`;
}

function isCrossOrigin(context: Context): boolean {
  const { headers } = context.request;
  const site = headers.get("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  const origin = headers.get("origin");
  // With neither header, the client is no browser, and so carries nobody else's cookies.
  return !!origin && !isOwn(origin, context.url);
}

/** Gives a function that refuses an unsafe request which a browser made for another origin's page. */
export function compileOriginCheck(trusted: TrustedOrigins = []): (context: Context) => void {
  for (const origin of typeof trusted === "function" ? [] : trusted) {
    if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#*\sA-Z]+$/.test(origin)) {
      throw new TypeError(`sessions(): "${origin}" in trustedOrigins is no origin. Write it as "https://shop.example"`);
    }
  }
  const trusts = typeof trusted === "function" ? trusted : (origin: string) => trusted.includes(origin);

  return (context) => {
    const { method, headers } = context.request;
    if (SAFE_METHODS.includes(method) || !isCrossOrigin(context)) return;
    const origin = headers.get("origin");
    // Strictly `true`, since the promise of an async function would trust everyone.
    if (origin && trusts(origin, context) === true) return;
    throw new HttpError(403, origin === "null" ? OPAQUE_ORIGIN : OTHER_ORIGIN);
  };
}
