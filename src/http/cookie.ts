import type { CookieOptions } from "./context.ts";
import { isToken } from "./media_type.ts";
import { percentEncode } from "./url.ts";

export function setCookieLine(name: string, value: string, options: CookieOptions, https: boolean): string {
  const { maxAge, expires, domain, path = "/", httpOnly = true, sameSite = "lax", partitioned } = options;
  // Browsers drop these kinds of cookie unless they are Secure.
  const { secure = https || sameSite === "none" || partitioned || /^__(secure|host)-/i.test(name) } = options;
  if (!isToken(name) || /[^ -:<-~]/.test(`${path}${domain}${sameSite}`)) {
    throw new TypeError(`The cookie ${JSON.stringify(name)} has a name, path or domain that Set-Cookie cannot hold`);
  }
  if (!Number.isFinite((maxAge ?? 0) + +(expires ?? 0))) {
    throw new RangeError(`The cookie "${name}" needs a finite maxAge and a valid expires`);
  }
  return [
    `${name}=${percentEncode(value)}`,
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
