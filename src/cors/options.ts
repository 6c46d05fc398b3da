// The options of `cors`, checked once.
import type { MaybePromise } from "../common/maybe.ts";
import { misdeclared } from "../common/messages.ts";
import type { Context } from "../http/context.ts";
import { isToken } from "../http/media_type.ts";

/** The options of `cors`. */
export interface CorsOptions {
  /**
   * Whose pages may read the answers: `"*"` for all, origins such as `https://app.example`, or a function that gives
   * `true` for one. Default `"*"`.
   */
  readonly origin?: string | readonly string[] | ((origin: string, context: Context) => MaybePromise<boolean>);
  /** Lets those pages send cookies. It needs an `origin` other than `"*"`. */
  readonly credentials?: boolean | undefined;
  /** The response headers that a page may read, besides the few that it always may. */
  readonly expose?: readonly string[] | undefined;
  /** Seconds for which a browser may keep a preflight's answer. */
  readonly maxAge?: number | undefined;
}

const WHERE = "cors()";
const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/?#*@\sA-Z]+$/;

export const ANY_ORIGIN = "*";

/** Whether a browser could send this text. It leaves out a default port, and writes a host in ASCII. */
function isOrigin(text: string): boolean {
  if (!ORIGIN.test(text) || !URL.canParse(text)) return false;
  const { protocol, host } = new URL(text);
  return text === `${protocol}//${host}`;
}

function checkOrigins(origins: readonly string[]): void {
  for (const origin of origins) {
    if (isOrigin(origin)) continue;
    const remedy =
      'Write it as "https://app.example", with no path and no default port. For a pattern, give a function';
    misdeclared(WHERE, `"${origin}" is no origin. ${remedy}`);
  }
}

export function checkOptions(options: CorsOptions): void {
  const { origin = ANY_ORIGIN, credentials, expose = [], maxAge = 0 } = options;
  // An unset environment variable must not open the API to all.
  if ("origin" in options && options.origin === undefined) {
    misdeclared(WHERE, 'origin is undefined. List the origins, or write "*" for all');
  }
  if (origin !== ANY_ORIGIN && typeof origin !== "function") checkOrigins([origin].flat());
  if (origin === ANY_ORIGIN && credentials) {
    misdeclared(
      WHERE,
      'credentials cannot go with the origin "*", as any site could act as the user. List the origins',
    );
  }
  if (!Array.isArray(expose) || !expose.every(isToken)) {
    misdeclared(WHERE, 'expose must list the names of headers, as in ["ETag", "Location"]');
  }
  if (credentials && expose.includes("*")) {
    misdeclared(WHERE, 'with credentials, a browser takes "*" in expose for a name. List the headers');
  }
  if (!Number.isSafeInteger(maxAge) || maxAge < 0) misdeclared(WHERE, "maxAge must be whole seconds, 0 or more");
}
