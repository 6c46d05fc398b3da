/**
 * Mounts an app under Hono.
 *
 * @module
 */
import { type Context, Hono } from "hono";
import { cloneRawRequest } from "hono/request";
import { basePath, matchedRoutes } from "hono/route";
import type { App } from "../app/app.ts";
import type { ExecutionContext } from "../http/context.ts";
import { pathOf, queryOf, rawPath, splitPath } from "../http/url.ts";

function executionContextOf(c: Context): ExecutionContext | undefined {
  try {
    return c.executionCtx;
  } catch {
    // Hono throws where the runtime has none.
  }
}

/** Hono tells its prefix decoded. Links need it as it was sent. */
function prefixOf(c: Context, path: string): string {
  const count = splitPath(basePath(c).replace(/\/$/, "")).length;
  return splitPath(path).slice(0, count).map((segment) => `/${segment}`).join("");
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
export function toHono(app: App): Hono {
  return new Hono().all("*", async (c, next) => {
    const { raw } = c.req;
    const path = pathOf(raw.url);
    if (path !== rawPath(raw.url)) {
      // Hono's guards judged the path as it was spelled, so the one that it means has to pass them too.
      const query = queryOf(raw.url);
      return c.redirect(path.replace(/^\/+/, "/") + (query && `?${query}`), 308);
    }
    const passOn = async (): Promise<Response> => (await next(), c.res);
    const response = await app.dispatch(raw.bodyUsed ? await cloneRawRequest(c.req) : raw, {
      env: c.env,
      executionContext: executionContextOf(c),
      prefix: prefixOf(c, path),
      attributes: Object.entries(c.var),
      headers: c.res.headers,
      fallback: c.req.routeIndex < matchedRoutes(c).length - 1 ? passOn : undefined,
    });
    // The answer has Hono's headers merged in already. Hono's own merge would overwrite Set-Cookie and Vary.
    c.res = undefined;
    c.res = response;
    return response;
  });
}
