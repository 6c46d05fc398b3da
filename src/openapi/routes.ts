import type { App } from "../app/app.ts";
import { get, group, type Route } from "../app/routes.ts";
import { context } from "../args/ambient.ts";
import { misdeclared } from "../common/messages.ts";
import { checkOptions, openapi, serverAt } from "./document.ts";
import { renderPage } from "./page.ts";
import type { OpenApiDocument, OpenApiOptions, SecurityScheme, SecuritySchemeInput } from "./types.ts";

/** The options of {@linkcode openapiRoutes}. The server is the prefix that each request came by. */
export interface OpenApiRoutesOptions<Scheme = SecurityScheme> extends Omit<OpenApiOptions<Scheme>, "prefix"> {
  /** The path of the document. Default `/openapi.json`. */
  readonly document?: string;
  /** The path of the page, or `false` for none. Default `/docs`. */
  readonly page?: string | false;
  /** The address of a folder with the files of the package swagger-ui-dist. By default a public CDN has them. */
  readonly assets?: string;
}

/** A Response goes out as it is, whatever converters and advice the app has. */
function respond(body: string, type: string): Response {
  return new Response(body, { headers: { "content-type": type, "x-content-type-options": "nosniff" } });
}

/**
 * Routes that serve an app's document, and a page on which to try the API. They are not in the document themselves.
 *
 * @example
 * ```ts
 * import { type App, createApp, get } from "handspring";
 * import { openapiRoutes } from "handspring/openapi";
 *
 * const app: App = createApp({
 *   routes: [get("/ping", () => "pong"), openapiRoutes(() => app, { title: "Ping", version: "1.0.0" })],
 * });
 * ```
 */
export function openapiRoutes(app: () => App, options: OpenApiRoutesOptions<SecuritySchemeInput>): Route {
  if (typeof app !== "function") misdeclared("openapiRoutes", "it needs a function that gives the app: () => app");
  checkOptions(options);
  const { document: path = "/openapi.json", page = "/docs", assets, title, servers } = options;
  let document: OpenApiDocument | undefined;
  const routes = [
    get(path, { args: { context: context() } }, ({ context: { prefix } }) => {
      document ??= openapi(app(), options);
      return respond(JSON.stringify({ ...document, servers: servers ?? [serverAt(prefix)] }), "application/json");
    }),
  ];
  if (page) {
    // Relative to the page, so that it holds under any group, prefix or proxy.
    const url = ("../".repeat(page.split("/").length - 2) || "./") + path.slice(1);
    routes.push(get(page, () => respond(renderPage(title, url, assets), "text/html; charset=utf-8")));
  }
  return group("", { hidden: true }, routes);
}
