// Values that a redirect leaves for its target, in a cookie of their own.
import { decodeAll, encodeAll } from "./codec.ts";
import type { Jar, Sealed } from "./jar.ts";

/** Bounds the work of finding how many fit in the cookie. */
const MAX_WAITING = 10;

interface Entry extends Sealed {
  /** A path and query, or a whole URL where the redirect named a host. */
  readonly to: string;
  readonly data: object;
}

interface Content extends Sealed {
  /** The oldest first. */
  readonly entries: readonly Entry[];
}

/** The flash of one request. */
export interface Flashes {
  /** What was left for this request's URL. No later request gets it. */
  take(): ReadonlyMap<string, unknown>;
  leave(location: string, values: readonly (readonly [string, unknown])[]): void;
}

/** The same for two spellings of one path. */
function pathKey({ pathname }: URL): string {
  return pathname.replace(/%([\da-f]{2})/gi, (escape, hex) => {
    return /2f|25/i.test(hex) ? escape.toUpperCase() : String.fromCharCode(parseInt(hex, 16));
  });
}

/** The query values that a target asks for. A URL may have more. */
function expectedBy(target: URL): [string, string][] {
  return [...target.searchParams].filter(([, value]) => value);
}

function isAt(url: URL, target: URL): boolean {
  if (target.hostname !== url.hostname || pathKey(target) !== pathKey(url)) return false;
  return expectedBy(target).every(([name, value]) => url.searchParams.getAll(name).includes(value));
}

/** Of the entries that were left for a URL, the oldest of those that name the most query values. */
function entryFor(url: URL, entries: readonly Entry[]): Entry | undefined {
  const specificity = ({ to }: Entry): number => expectedBy(new URL(to, url)).length;
  const fitting = entries.filter(({ to }) => isAt(url, new URL(to, url)));
  return fitting.sort((a, b) => specificity(b) - specificity(a))[0];
}

export async function openFlashes(jar: Jar, name: string, maxAge: number): Promise<Flashes> {
  const { context } = jar;
  const { url } = context;
  const sent = (await jar.read<Content>(name))?.entries.filter(({ expires }) => expires > Date.now()) ?? [];
  const own = entryFor(url, sent);
  let waiting = sent;

  context.beforeSend(() => {
    if (waiting === sent) return;
    if (!waiting.length) return jar.remove(name);
    // The oldest make way where the cookie is full.
    const contents = waiting.map((_, from) => ({ expires: waiting.at(-1)!.expires, entries: waiting.slice(from) }));
    return jar.write<Content>(name, contents, "Put less in flash");
  });

  return {
    take() {
      // Nobody sees the answer to a HEAD.
      if (own && context.request.method !== "HEAD") waiting = waiting.filter((entry) => entry !== own);
      return decodeAll(own?.data ?? {});
    },
    leave(location, values) {
      if (!URL.canParse(location, url.href)) return;
      const target = new URL(location, url);
      // Behind a proxy, the host that we see need not be the same on the next request.
      const relative = target.origin === url.origin && !target.pathname.startsWith("//");
      const to = relative ? target.pathname + target.search : target.href;
      waiting = [...waiting, { expires: Date.now() + maxAge * 1000, to, data: encodeAll(values) }].slice(-MAX_WAITING);
    },
  };
}
