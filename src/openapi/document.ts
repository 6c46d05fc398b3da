import { type App, appSettings } from "../app/app.ts";
import { endpointsOf, toPrefix } from "../app/endpoints.ts";
import { misdeclared } from "../common/messages.ts";
import { Components } from "../schema/description/components.ts";
import { describe } from "../schema/description/describe.ts";
import { unlessEmpty } from "./context.ts";
import { operationsOf } from "./operation.ts";
import { pathsOf } from "./paths.ts";
import { checkSchemes, SecuritySchemes } from "./schemes.ts";
import { shareBodies } from "./shared_bodies.ts";
import type { OpenApiDocument, OpenApiOptions, SecuritySchemeInput, Server } from "./types.ts";

const WHERE = "The OpenAPI document";

export function checkOptions(options: OpenApiOptions<SecuritySchemeInput>): void {
  if (typeof options?.title !== "string" || typeof options.version !== "string") {
    misdeclared(WHERE, 'it needs a title and a version, as in { title: "Players", version: "1.0.0" }');
  }
}

/** Braces in a server's URL would be taken for variables. */
export function serverAt(path: string): Server {
  return { url: path.replace(/[^!-~]+|[{}]/g, encodeURIComponent) || "/" };
}

/**
 * The OpenAPI 3.1 document of an app, from the same declarations that run. It throws, naming the route, where a
 * schema cannot be described.
 *
 * @example
 * ```ts
 * import { createApp, get, query } from "handspring";
 * import { openapi } from "handspring/openapi";
 *
 * const app = createApp({ routes: [get("/hello", { args: { name: query() } }, ({ name }) => `Hello, ${name}`)] });
 *
 * console.log(JSON.stringify(openapi(app, { title: "Greetings", version: "1.0.0" })));
 * ```
 */
export function openapi(app: App, options: OpenApiOptions<SecuritySchemeInput>): OpenApiDocument {
  const { declaration } = app ?? {};
  if (!declaration) misdeclared(WHERE, "it needs what createApp gives. Under Hono, pass the app itself and a prefix");
  checkOptions(options);
  const { title, version, summary, description, termsOfService, contact, license } = options;
  const { prefix = "", schemas = {}, securitySchemes = {}, servers, tags } = options;
  const components = new Components(schemas);
  const settings = appSettings(declaration);
  const schemes = new SecuritySchemes(checkSchemes(securitySchemes, settings.warn));
  const routes = endpointsOf(declaration.routes, settings)
    .flatMap((endpoint) => operationsOf(endpoint, components, schemes));
  // A schema that the user named is there for their clients, even if no route uses it.
  const unused = Object.entries(schemas).filter(([name]) => !components.has(name))
    .map(([name, schema]) => describe(schema, "output", components, `${WHERE}, schema "${name}"`));

  const [[document], described] = components.finish(
    [{
      openapi: "3.1.0",
      info: { title, version, summary, description, termsOfService, contact, license },
      servers: servers ?? [serverAt(toPrefix(prefix, WHERE) + settings.basePath)],
      tags,
      paths: pathsOf(routes),
      components: { securitySchemes: unlessEmpty(schemes.finish()) },
    }, unused] as const,
  );
  const finished = { ...document, components: { schemas: described, ...document.components } };
  shareBodies(finished);
  return finished;
}
