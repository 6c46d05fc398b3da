/**
 * Mounts an app under Hono.
 *
 * @module
 */
import { type Context, Hono } from "hono";
import { basePath, baseRoutePath, matchedRoutes, routePath } from "hono/route";
import type { App } from "../app/app.ts";
import type { RouteMatch } from "../app/dispatch.ts";
import type { ExecutionContext } from "../http/context.ts";
import { pathOf, queryOf, rawPath, segmentsOf, splitPath } from "../http/target.ts";
import { readableRequest } from "./body.ts";
import { carriedTarget, detour, hasMetGuards, looksAlike, plainPath, saysMore } from "./spelling.ts";

/** The options of {@linkcode toHono}. */
export interface HonoOptions {
  /**
   * The outermost Hono instance. With it, a path with matrix variables, an extension or needless escapes is redirected
   * to its plain spelling only where it would otherwise miss some middleware. `methodOverride` needs it.
   */
  readonly host?: Pick<Hono, "router">;
}

/** It keeps the method and the body. */
const PERMANENT_REDIRECT = 308;

/** Only a path with one of these can be other than plain. */
const SPELLING_MARKS = /[%;.]/;

function executionContextOf(c: Context): ExecutionContext | undefined {
  try {
    return c.executionCtx;
  } catch {
    // Hono throws where the runtime has none.
  }
}

/** Hono ran its middleware for a POST, and only the outermost instance knows what it has for another method. */
function needHost(): never {
  throw new TypeError("toHono(): methodOverride() needs the outermost Hono instance. Write toHono(app, { host })");
}

function countSegments(path: string): number {
  return path.split("/").filter(Boolean).length;
}

/** Early versions of Hono 4 leave an inner `route()` out of the base path, though the route's own pattern has it. */
function innerSegments(c: Context): number {
  const inner = routePath(c).slice(baseRoutePath(c).length, -"*".length);
  return countSegments(inner.replace(/\{.*?\}(?=\/)/g, ""));
}

/** Hono tells its prefix decoded. Links need it as it was sent. */
function prefixOf(c: Context, path: string): string {
  const count = splitPath(basePath(c).replace(/\/$/, "")).length + innerSegments(c);
  return splitPath(path).slice(0, count).map((segment) => `/${segment}`).join("");
}

function withQuery(path: string, query: string): string {
  return query ? `${path}?${query}` : path;
}

/**
 * An app as a Hono instance. Hono's variables arrive as attributes and its `env` as env, and links get the prefix.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { createApp, get } from "handspring";
 * import { toHono } from "handspring/hono";
 *
 * export default new Hono().route("/api", toHono(createApp({ routes: [get("/ping", () => "pong")] })));
 * ```
 */
export function toHono(app: App, { host }: HonoOptions = {}): Hono {
  const base = segmentsOf(app.declaration.basePath?.replace(/\/$/, "") ?? "");

  return new Hono().all("*", async (c, next) => {
    const { raw } = c.req;
    const path = pathOf(raw.url);
    // Hono's guards judged the path with its dot segments, and in early versions with its fragment.
    if (path !== rawPath(raw.url) || c.req.path.includes("#")) {
      return c.redirect(withQuery(path.replace(/^\/+/, "/"), queryOf(raw.url)), PERMANENT_REDIRECT);
    }
    const prefix = prefixOf(c, path);
    const judged = path.slice(prefix.length);
    const carried = carriedTarget(raw.url);
    const target = carried ?? { path: judged, query: queryOf(raw.url) };

    function divert(match: RouteMatch): Response | undefined {
      const plain = plainPath(target.path, base, match, !host);
      if (looksAlike(plain, judged)) return;
      if (host && !carried && hasMetGuards(c, host, prefix + plain, !saysMore(judged, plain))) return;
      return new Response(null, { status: PERMANENT_REDIRECT, headers: { location: detour(prefix, plain, target) } });
    }

    async function passOn(): Promise<Response> {
      await next();
      return c.res;
    }

    const url = carried ? new URL(raw.url).origin + withQuery(prefix + carried.path, carried.query) : raw.url;
    const request = carried || raw.bodyUsed ? await readableRequest(c.req, url) : raw;
    const isLast = c.req.routeIndex === matchedRoutes(c).length - 1;
    const response = await app.dispatch(request, {
      env: c.env,
      executionContext: executionContextOf(c),
      prefix,
      prefixPattern: routePath(c).replace(/\/?\*$/, ""),
      attributes: Object.entries(c.var),
      headers: c.res.headers,
      divert: carried || SPELLING_MARKS.test(judged) ? divert : undefined,
      allowsMethod: (method) => hasMetGuards(c, host ?? needHost(), path, true, method),
      fallback: isLast ? undefined : passOn,
    });
    // The answer has Hono's headers merged in already. Hono's own merge would overwrite Set-Cookie and Vary.
    c.res = undefined;
    c.res = response;
    return response;
  });
}
