// Set-Cookie, by RFC 6265bis. A browser drops a cookie that breaks its rules, and tells nobody.
import type { CookieOptions } from "./context.ts";
import { isToken } from "./media_type.ts";
import { percentEncode } from "./target.ts";

/** Of the name and the value together. */
const MAX_BYTES = 4096;
const MAX_ATTRIBUTE_BYTES = 1024;

/** The options, with whatever a browser requires of a cookie of this name and kind. */
function mend(name: string, options: CookieOptions): CookieOptions {
  const crossSite = options.partitioned || options.sameSite?.toLowerCase() === "none";
  const needsSecure = crossSite || /^__(secure|host|http)-/i.test(name);
  return {
    ...options,
    ...(needsSecure && { secure: true }),
    ...(/^__(host-)?http-/i.test(name) && { httpOnly: true }),
    ...(/^__host-/i.test(name) && { path: "/", domain: undefined }),
  };
}

/** `report` hears of a cookie that cannot be mended. That is still sent, as other clients than browsers keep it. */
export function setCookieLine(
  name: string,
  value: string,
  options: CookieOptions,
  https: boolean,
  report: (error: Error) => void,
): string {
  const mended = mend(name, options);
  const { maxAge, expires, domain = "", path = "/", partitioned } = mended;
  const { secure = https, httpOnly = true, sameSite = "lax" } = mended;
  if (!isToken(name) || /[^ -:<-~]/.test(`${path}${domain}${sameSite}`)) {
    throw new TypeError(`The cookie ${JSON.stringify(name)} has a name, path or domain that Set-Cookie cannot hold`);
  }
  if (!Number.isFinite((maxAge ?? 0) + +(expires ?? 0))) {
    throw new RangeError(`The cookie "${name}" needs a finite maxAge and a valid expires`);
  }

  const encoded = percentEncode(value);
  const checkSize = (what: string, { length }: string, limit: number): void => {
    if (length <= limit) return;
    report(new RangeError(`Browsers drop ${what} "${name}": it is ${length} bytes, past the limit of ${limit}`));
  };
  checkSize("the cookie", name + encoded, MAX_BYTES);
  checkSize("the path of the cookie", path, MAX_ATTRIBUTE_BYTES);

  return [
    `${name}=${encoded}`,
    maxAge !== undefined && `Max-Age=${Math.floor(maxAge)}`,
    domain && `Domain=${domain}`,
    `Path=${path}`,
    expires && `Expires=${expires.toUTCString()}`,
    httpOnly && "HttpOnly",
    secure && "Secure",
    partitioned && "Partitioned",
    `SameSite=${sameSite.replace(/./, (first) => first.toUpperCase())}`,
  ].filter(Boolean).join("; ");
}
