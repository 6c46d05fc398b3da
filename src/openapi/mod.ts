/**
 * An app's OpenAPI 3.1 document, and a page on which to try the API.
 *
 * @module
 */
export { openapi } from "./document.ts";
export { openapiRoutes, type OpenApiRoutesOptions } from "./routes.ts";
export type {
  Content,
  Header,
  Info,
  JsonSchema,
  Media,
  Method,
  OpenApiDocument,
  OpenApiOptions,
  Operation,
  Parameter,
  PathItem,
  RequestBody,
  ResponseObject,
  SecurityRequirement,
  SecurityScheme,
  SecuritySchemeInput,
  Server,
  Style,
  Tag,
} from "./types.ts";
