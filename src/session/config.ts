import {
  type Arg,
  type Config,
  context,
  type CookieOptions,
  derive,
  isRedirect,
  type Redirect,
  resolveArgs,
  type Resolver,
  type ResultHandler,
} from "../../mod.ts";
import { missing, readStored, type SessionArg } from "./args.ts";
import { compileOriginCheck, type TrustedOrigins } from "./cross_site.ts";
import { type Flashes, openFlashes } from "./flash.ts";
import { createJar, type Jar, toSecrets } from "./jar.ts";
import { type Opened, openSession, type Policy } from "./open.ts";
import { createRecords } from "./records.ts";
import type { SessionStore } from "./store.ts";
import { checkSchema } from "./validation.ts";

/** What {@linkcode sessions} takes. */
export interface SessionOptions {
  /**
   * Seals the cookies: 32 random characters or more. In a list, the first seals and any opens. An argument is read on
   * each request, and a plain `env()` reads `SESSION_SECRET`.
   */
  readonly secret: string | readonly string[] | Arg<string | readonly string[]>;
  /** Keeps the attributes on the server. By default they are in the cookie. */
  readonly store?: SessionStore;
  /** Seconds that a session lasts from its last write. Default one day. */
  readonly maxAge?: number;
  /**
   * Prolongs a session that is used in the second half of its life, so that it only ends when idle. Without a `store`
   * that sends the whole session again, so a slow request that only reads can undo a change or a sign-out.
   */
  readonly rolling?: boolean;
  /** Runs the requests of one session one at a time. It needs a store with `lock`. */
  readonly exclusive?: boolean;
  /** Milliseconds that an exclusive request waits for its turn, before a 503. Default 30,000. */
  readonly lockTimeout?: number;
  /** The other origins whose pages may send unsafe requests that use the session. */
  readonly trustedOrigins?: TrustedOrigins;
  /** The cookie's name, by default `session`, and its attributes. Flash has the same, with `.flash` after the name. */
  readonly cookie?: Omit<CookieOptions, "maxAge" | "expires"> & { readonly name?: string };
  /** Seconds that flash waits for its target. Default 180. */
  readonly flashMaxAge?: number;
}

const ONE_DAY = 86_400;
const THREE_MINUTES = 180;
const LOCK_TIMEOUT_MS = 30_000;
const TIMER_LIMIT = 2 ** 31;
const COOKIE_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

function refuse(problem: string): never {
  throw new TypeError(`sessions(): ${problem}`);
}

function policyOf(options: SessionOptions): Policy & { readonly flashMaxAge: number } {
  const { store, rolling = false, exclusive } = options;
  const { maxAge = ONE_DAY, lockTimeout = LOCK_TIMEOUT_MS, flashMaxAge = THREE_MINUTES } = options;
  const { name = "session" } = options.cookie ?? {};
  for (const [key, value] of Object.entries({ maxAge, lockTimeout, flashMaxAge })) {
    const isValid = Number.isInteger(value) && value > 0 && value < TIMER_LIMIT;
    if (!isValid) refuse(`${key} must be a whole number above 0 and below 2 ** 31, not ${value}`);
  }
  if (!COOKIE_NAME.test(name)) refuse(`"${name}" cannot name a cookie. Use letters, digits, "-" and "_"`);
  if (store && ![store.get, store.set, store.delete].every((it) => typeof it === "function")) {
    refuse("the store needs get, set and delete. Give one such as memoryStore()");
  }
  // In a cookie, each request brings its own copy, so taking turns would save no update.
  if (exclusive && !store?.lock) refuse("exclusive needs a store with lock. Give memoryStore() or redisStore(client)");
  const records = store && createRecords(store, maxAge);
  return { name, store, records, maxAge, rolling, lockTimeout: exclusive ? lockTimeout : undefined, flashMaxAge };
}

function jarOf({ secret, cookie = {} }: SessionOptions): Arg<Jar> {
  if (typeof secret === "object" && secret && "kind" in secret) {
    const args = { context: context(), SESSION_SECRET: secret };
    return derive(args, (values) => createJar(values.context, toSecrets(values.SESSION_SECRET), cookie));
  }
  const secrets = toSecrets(secret);
  return derive({ context: context() }, (values) => createJar(values.context, secrets, cookie));
}

function resolverOf(opened: Arg<Opened>, flashes: Arg<Flashes>, cookieName: string): Resolver<SessionArg> {
  return {
    supports: ({ kind }) => kind === "session" || kind === "sessionAttribute" || kind === "flash",
    compile({ kind, schema, options }, site) {
      const name = options?.name ?? site.name;
      if (schema) checkSchema(schema, `${site.route}, argument "${site.name}"`);
      if (kind === "flash") {
        return derive({ flashes }, (it) => readStored(it.flashes.take().get(name), schema, kind, name));
      }
      return derive({ opened }, ({ opened: { session, existed } }) => {
        if (kind === "sessionAttribute") return readStored(session.get(name), schema, "session", name);
        if (options?.required && !existed) throw missing("cookie", cookieName, "There is no session, or it has ended");
        return session;
      });
    },
  };
}

function flashWriter(flashes: Arg<Flashes>): ResultHandler<Redirect> {
  return {
    supports: isRedirect,
    async write({ flash = {}, ...redirect }, context) {
      const values = Object.entries(flash).filter(([, value]) => value !== undefined);
      if (values.length) {
        const own = await resolveArgs(context, { flashes });
        own.flashes.leave(context.link(redirect.to, redirect), values);
      }
      return redirect;
    },
  };
}

/**
 * Sessions and flash, for `use`. A route that asks for neither does no work for them.
 *
 * @example
 * ```ts
 * import { createApp, env, get } from "handspring";
 * import { sessionAttribute, sessions } from "handspring/session";
 *
 * export default createApp({
 *   use: [sessions({ secret: env() })],
 *   routes: [get("/me", { args: { user: sessionAttribute() } }, ({ user }) => ({ user }))],
 * });
 * ```
 */
export function sessions(options: SessionOptions): Config {
  if (!options?.secret) refuse("it needs a secret. Give 32 random characters or more, or env()");
  const policy = policyOf(options);
  const checkOrigin = compileOriginCheck(options.trustedOrigins);
  // A `derive` runs at most once a request, and before the body is read.
  const jar = jarOf(options);
  const opened = derive({ jar }, ({ jar }) => {
    checkOrigin(jar.context);
    return openSession(jar, policy);
  });
  const flashes = derive({ jar }, ({ jar }) => openFlashes(jar, `${policy.name}.flash`, policy.flashMaxAge));
  return { resolvers: [resolverOf(opened, flashes, policy.name)], results: [flashWriter(flashes)] };
}
