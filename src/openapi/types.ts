import type { Schema } from "../schema/shape.ts";

type Named<T> = Readonly<Record<string, T>>;

/** A JSON Schema of draft 2020-12. */
export type JsonSchema = Named<unknown>;

/** How a client proves who it is, as OpenAPI's Security Scheme Object has it. */
export type SecurityScheme =
  & { readonly description?: string }
  & (
    | { readonly type: "http"; readonly scheme: string; readonly bearerFormat?: string }
    | { readonly type: "apiKey"; readonly in: "header" | "query" | "cookie"; readonly name: string }
    | { readonly type: "oauth2"; readonly flows: Named<object> }
    | { readonly type: "openIdConnect"; readonly openIdConnectUrl: string }
    | { readonly type: "mutualTLS" }
  );

/**
 * A security scheme as it may be passed in. In a variable, TypeScript widens `type: "http"` to `string`, so those
 * words are checked when the document is made.
 */
export type SecuritySchemeInput =
  | SecurityScheme
  | {
    readonly type: string;
    readonly description?: string;
    readonly scheme?: string;
    readonly bearerFormat?: string;
    readonly in?: string;
    readonly name?: string;
    readonly flows?: Named<object>;
    readonly openIdConnectUrl?: string;
  };

/** What a document says of the API as a whole. */
export interface Info {
  readonly title: string;
  /** The API's own version. */
  readonly version: string;
  readonly summary?: string;
  /** In CommonMark. */
  readonly description?: string;
  readonly termsOfService?: string;
  readonly contact?: { readonly name?: string; readonly url?: string; readonly email?: string };
  readonly license?: { readonly name: string; readonly identifier?: string; readonly url?: string };
}

export interface Server {
  readonly url: string;
  readonly description?: string;
}

export interface Tag {
  readonly name: string;
  readonly description?: string;
}

/** What a document holds besides that which the routes declare. */
export interface OpenApiOptions<Scheme = SecurityScheme> extends Info {
  /** Where the app is mounted, as in `hono.route("/api", toHono(app))`. With the `basePath` it is the server. */
  readonly prefix?: string;
  /** The servers, in place of that one. Each `url` includes any base path. */
  readonly servers?: readonly Server[];
  /** Schemas to name as components. Wherever one is used, the document refers to it. */
  readonly schemas?: Named<Schema>;
  /** The schemes that `security` names. */
  readonly securitySchemes?: Named<Scheme>;
  /** The order of the tags, and their descriptions. */
  readonly tags?: readonly Tag[];
}

export interface Style {
  readonly style?: "form" | "simple" | "matrix" | "deepObject" | "pipeDelimited" | "spaceDelimited";
  readonly explode?: boolean;
}

export interface Header<S = JsonSchema> {
  readonly description?: string;
  readonly required?: boolean;
  readonly schema: S;
}

export interface Parameter<S = JsonSchema> extends Header<S>, Style {
  readonly name: string;
  readonly in: "path" | "query" | "header" | "cookie";
  readonly deprecated?: boolean;
}

export interface Media<S = JsonSchema> {
  readonly schema?: S;
  readonly encoding?: Named<Style & { readonly contentType?: string }>;
  /** One item of a stream, as OpenAPI 3.2 has it. */
  readonly "x-oai-itemSchema"?: S;
}

export type Content<S = JsonSchema> = Named<Media<S>>;

export interface RequestBody<S = JsonSchema> {
  readonly required: boolean;
  readonly content: Content<S>;
}

export interface ResponseObject<S = JsonSchema> {
  readonly description: string;
  readonly headers?: Named<Header<S>>;
  readonly content?: Content<S>;
}

export type SecurityRequirement = Named<readonly string[]>;

export interface Operation<S = JsonSchema> {
  readonly operationId?: string;
  readonly summary?: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  readonly security?: readonly SecurityRequirement[];
  readonly parameters?: readonly Parameter<S>[];
  readonly requestBody?: RequestBody<S>;
  readonly responses: Named<ResponseObject<S>>;
  /** What the app asks of a request, where OpenAPI has no way to say it. */
  readonly "x-rules"?: readonly string[];
}

export type Method = "get" | "put" | "post" | "delete" | "options" | "head" | "patch" | "trace";

export interface PathItem extends Partial<Readonly<Record<Method, Operation>>> {
  /** Other methods, as OpenAPI 3.2 has them. */
  readonly "x-oai-additionalOperations"?: Named<Operation>;
}

/** An OpenAPI 3.1 document. It is plain JSON, and shares nothing with the app. */
export interface OpenApiDocument {
  readonly openapi: string;
  readonly info: Info;
  readonly servers: readonly Server[];
  readonly tags?: readonly Tag[];
  readonly paths: Named<PathItem>;
  readonly components: { readonly schemas: Named<JsonSchema>; readonly securitySchemes?: Named<SecurityScheme> };
}
