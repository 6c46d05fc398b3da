/**
 * An app's OpenAPI 3.1 document, and a page on which to try the API.
 *
 * @module
 */
export { openapi } from "./document.ts";
export { openapiRoutes, type OpenApiRoutesOptions } from "./routes.ts";
export type { OpenApiDocument, OpenApiOptions, SecurityScheme } from "./types.ts";
