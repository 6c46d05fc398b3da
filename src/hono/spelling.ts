// Hono's guards judge a path as it was spelled, and a route also answers to other spellings: with matrix variables, an
// extension or needless escapes. Such a request is sent round by its plain path, so that it meets that path's guards.
import type { Context, Hono } from "hono";
import { matchedRoutes } from "hono/route";
import type { RouteMatch } from "../app/dispatch.ts";
import { decodeLeniently, pathOf, percentEncode, queryOf, splitPath } from "../http/target.ts";

/** The last query field of a redirect, which holds the path as it was sent wherever the plain one says less. */
const CARRIED = /(?:^|&)handspring-path=([^&]*)$/;

/** The escapes that Hono leaves as they are, though a segment can do without them: `$&+,:;=@`. */
const NEEDLESS = /%(?:2[46bc]|3[abd]|40)/gi;
/** The same without `,` and `;`, whose escapes keep them from splitting a list or starting a matrix variable. */
const MEANINGLESS = /%(?:2[46b]|3[ad]|40)/gi;

/** A request's path after the host's prefix, and its query. */
export interface Target {
  readonly path: string;
  readonly query: string;
}

/** The target that was sent to begin with, if this request follows a redirect of ours. */
export function carriedTarget(url: string): Target | undefined {
  const query = queryOf(url);
  const field = CARRIED.exec(query);
  if (!field) return;
  const path = decodeLeniently(field[1]!);
  const isPath = /^\/\S*$/.test(path) && pathOf(`http://host${path}`) === path;
  return isPath ? { path, query: query.slice(0, field.index) } : undefined;
}

function plainSegment(text: string): string {
  return percentEncode(text).replace(NEEDLESS, decodeURIComponent);
}

/** A path as Hono's router sees it. */
function honoView(path: string): string {
  try {
    return decodeURI(path.replaceAll("%25", "%2525"));
  } catch {
    return path;
  }
}

/**
 * The segments that are nothing but a variable's value. `encodeURIComponent` writes `ada%40example.com` there, and Hono's
 * own routes take that too. A value that starts with a sign, such as `@me`, is more likely a name that a guard knows.
 */
function ordinaryValues(segments: readonly string[], { params }: RouteMatch): Set<string> {
  // A text that the path has more often than the values do is also one of the pattern's literals.
  const surplus = new Map<string, number>();
  const tally = (text: string, step: number): unknown => surplus.set(text, (surplus.get(text) ?? 0) + step);
  for (const text of segments) tally(text, 1);
  for (const value of Object.values(params)) {
    for (const text of surplus.has(value) ? [value] : value.split("/")) tally(text, -1);
  }
  return new Set(segments.filter((text) => surplus.get(text)! <= 0 && !/^[$&+,:;=@]/.test(text)));
}

/** The path that a route saw, with no more than it needs. With `keepValues`, ordinary values keep their escapes. */
export function plainPath(sent: string, base: readonly string[], match: RouteMatch, keepValues: boolean): string {
  const written = splitPath(sent);
  const segments = [...base, ...match.segments];
  const ordinary = keepValues ? ordinaryValues(segments, match) : new Set();
  const plain = segments.map((text, index) => {
    const original = written[index] ?? "";
    return ordinary.has(text) && decodeLeniently(original) === text ? original : plainSegment(text);
  });
  // The app's own page needs no slash, unless it was sent with just that.
  const isOwnPage = match.segments.length === 1 && match.segments[0] === "";
  if (isOwnPage && written[base.length] !== "") plain.pop();
  return plain.map((segment) => `/${segment}`).join("");
}

export function looksAlike(path: string, other: string): boolean {
  return honoView(path) === honoView(other);
}

/**
 * Whether a request has met all the middleware that `host` has for another path or method. A host that lacks our own route vouches
 * for nothing, and neither does middleware that has seen other values in its variables.
 */
export function hasMetGuards(
  c: Context,
  host: Pick<Hono, "router">,
  path: string,
  sameValues: boolean,
  method: string = c.req.method,
): boolean {
  const met = matchedRoutes(c);
  const due = host.router.match(method === "HEAD" ? "GET" : method, honoView(path))[0].map(([[, route]]) => route);
  const own = due.indexOf(met[c.req.routeIndex]!);
  return own >= 0 &&
    due.slice(0, own).every((route) => met.includes(route) && (sameValues || !route.path.includes(":")));
}

/** Whether a path says more than its plain form, as with matrix variables, an extension or an escaped comma. */
export function saysMore(path: string, plain: string): boolean {
  return !looksAlike(path.replace(MEANINGLESS, decodeURIComponent), plain);
}

/** Where to send a request, so that it comes back by its plain path with nothing lost. */
export function detour(prefix: string, plain: string, { path, query }: Target): string {
  const carried = saysMore(path, plain) ? `handspring-path=${percentEncode(path)}` : "";
  const search = [query, carried].filter(Boolean).join("&");
  // Two slashes would name a host. A dot segment keeps them a path.
  const location = (prefix + plain || "/").replace(/^\/\//, "/.//");
  return search ? `${location}?${search}` : location;
}
