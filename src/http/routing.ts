// What the router decided for a request. Nothing changes it afterwards.
import type { RouteInfo } from "./context.ts";
import type { Limits } from "./limits.ts";
import type { Field } from "./urlencoded.ts";

/** Gives what stands in for `Accept` where the URL names a format, by its extension or in its query. */
export type FormatOf = (extension: string | undefined, query: () => readonly Field[]) => string | undefined;

/** What every floor may know of the route that answers. */
export interface MatchedRoute extends RouteInfo {
  readonly limits: Limits;
  readonly cache?: string;
  readonly formatOf?: FormatOf;
}

/** Why no route answers: the request only asks which methods there are, a host diverts it, or it is in error. */
export type Refusal =
  | { readonly tag: "options"; readonly allow: string }
  | { readonly tag: "diverted"; readonly response: Response }
  | { readonly tag: "error"; readonly error: unknown };

export interface Routing {
  readonly route: MatchedRoute;
  /** The host's prefix and `basePath`. */
  readonly prefix: string;
  /** The normalised path after the prefix, still escaped. */
  readonly path: string;
  /** The decoded segments of that path, as the route sees them. */
  readonly segments: readonly string[];
  readonly params: Readonly<Record<string, string>>;
  /** The path's extension, where the route took it for a format. */
  readonly extension: string | undefined;
  /** The request's headers that the choice of a route depended on. */
  readonly vary: readonly string[];
  readonly refusal: Refusal | undefined;
}
