// Cookies that a client can neither read nor alter.
import { parse } from "cookie-es";
import { defaults, seal, unseal } from "iron-webcrypto";
import { type Context, type CookieOptions, HttpError } from "../../mod.ts";

const VERSION = 1;
const MIN_SECRET_LENGTH = 32;
/** Browsers silently drop a cookie whose name and value are longer. */
const MAX_BYTES = 4096;
/** Other paths and domains can send a cookie of the same name. Each costs a key derivation, so few are tried. */
const MAX_NAMESAKES = 4;

/** What a sealed cookie holds. */
export interface Sealed {
  /** In milliseconds since 1970. */
  readonly expires: number;
}

/** The sealed cookies of one request. */
export interface Jar {
  readonly context: Context;
  /** `undefined` where it is absent, forged, expired or of a later version. */
  read<T extends Sealed>(name: string): Promise<T | undefined>;
  /** Sets the first of the contents that fits in a cookie. */
  write<T extends Sealed>(name: string, contents: readonly T[], remedy: string): Promise<void>;
  remove(name: string): void;
}

export function toSecrets(given: string | readonly string[]): readonly string[] {
  const secrets = [given].flat();
  if (!secrets.length || secrets.some((secret) => typeof secret !== "string" || secret.length < MIN_SECRET_LENGTH)) {
    const remedy = 'Make one with "openssl rand -base64 32"';
    throw new TypeError(`sessions(): each secret must be ${MIN_SECRET_LENGTH} characters or more. ${remedy}`);
  }
  return secrets;
}

export function createJar(context: Context, secrets: readonly string[], options: CookieOptions): Jar {
  const sent = parse(context.request.headers.get("cookie") ?? "", { allowMultiple: true });
  context.headers.append("vary", "Cookie");
  // A shared cache would hand one visitor's Set-Cookie to the next.
  const forbidCaching = (): void => context.headers.set("cache-control", "no-store");

  return {
    context,
    async read<T extends Sealed>(name: string) {
      for (const text of [sent[name] ?? []].flat().slice(0, MAX_NAMESAKES)) {
        for (const secret of secrets) {
          const opened = await unseal(text, secret, defaults).catch(() => undefined);
          const content = opened as T & { v: number; name: string } | undefined;
          // The name is sealed in, so that one cookie cannot be passed off as another.
          if (content?.v === VERSION && content.name === name && content.expires > Date.now()) return content;
        }
      }
    },
    async write(name, contents, remedy) {
      let size = 0;
      for (const content of contents) {
        const text = await seal({ v: VERSION, name, ...content }, secrets[0]!, defaults);
        size = name.length + 1 + text.length;
        if (size > MAX_BYTES) continue;
        context.setCookie(name, text, { ...options, maxAge: Math.ceil((content.expires - Date.now()) / 1000) });
        return forbidCaching();
      }
      const detail = `The cookie "${name}" would be ${size} bytes, past the limit of ${MAX_BYTES}`;
      throw new HttpError(500, detail, { cause: new RangeError(`${detail}. ${remedy}`) });
    },
    remove(name) {
      context.deleteCookie(name, options);
      forbidCaching();
    },
  };
}
