import type { App } from "handspring";
import { openapi, type OpenApiOptions, openapiRoutes, type SecurityScheme } from "handspring/openapi";

declare const app: App;

// A variable needs no `as const`.
const about = {
  title: "Players",
  version: "1.0.0",
  securitySchemes: {
    bearer: { type: "http", scheme: "bearer" },
    key: { type: "apiKey", in: "header", name: "X-Key" },
    oauth: { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", scopes: {} } } },
  },
};
openapiRoutes(() => app, about);
export const described: SecurityScheme | undefined = openapi(app, about).components.securitySchemes?.key;

// An annotated variable is still checked word for word.
declare const annotated: OpenApiOptions;
openapi(app, annotated);
export const declared: SecurityScheme | undefined = annotated.securitySchemes?.key;
// @ts-expect-error: there is no such type
export const misspelled: OpenApiOptions = { ...annotated, securitySchemes: { key: { type: "htp", scheme: "basic" } } };

// @ts-expect-error: a scheme has a type
openapi(app, { ...about, securitySchemes: { key: { scheme: "basic" } } });
