// The filter that sets the CORS headers. They go on the context, so every answer gets them, whatever it comes from.
import { CORS, preflightMethod } from "../app/filter_roles.ts";
import type { Interceptor } from "../app/interceptor.ts";
import { chain, type MaybePromise } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";
import { addVary } from "../http/headers.ts";
import { ANY_ORIGIN, type CorsOptions } from "./options.ts";
import { allowedMethods, missingPath } from "./preflight.ts";

const NO_CONTENT = 204;

/** Gives the value for `Access-Control-Allow-Origin`, or `undefined` where the request's origin is refused. */
type AllowOrigin = (context: Context) => MaybePromise<string | undefined>;

function compileOrigin({ origin: allowed = ANY_ORIGIN }: CorsOptions): AllowOrigin {
  // Also for a request with no Origin, so that a cache may give one answer to all.
  if (allowed === ANY_ORIGIN) return () => ANY_ORIGIN;
  const listed = [allowed].flat();
  const allows = typeof allowed === "function" ? allowed : (origin: string) => listed.includes(origin);

  return (context) => {
    addVary(context.headers, "Origin");
    const origin = context.request.headers.get("origin");
    // No page has the origin "*", and to send it back would allow every page.
    if (!origin || origin === ANY_ORIGIN) return;
    return chain(allows(origin, context), (verdict) => verdict === true ? origin : undefined);
  };
}

export function createFilter(options: CorsOptions): Interceptor {
  const { credentials, maxAge } = options;
  const exposed = options.expose?.join(", ");
  const allowOrigin = compileOrigin(options);

  function grant(origin: string, { headers }: Context): void {
    headers.set("access-control-allow-origin", origin);
    if (credentials) headers.set("access-control-allow-credentials", "true");
  }

  function grantPreflight(origin: string, methods: readonly string[], context: Context): void {
    const { headers, request } = context;
    grant(origin, context);
    headers.set("access-control-allow-methods", methods.join(", "));
    // A mounted handler or an interceptor may read any header, so the route table cannot list them.
    const names = request.headers.get("access-control-request-headers");
    if (names) headers.set("access-control-allow-headers", names);
    if (maxAge !== undefined) headers.set("access-control-max-age", `${maxAge}`);
  }

  function answerPreflight(origin: string | undefined, requested: string, context: Context): Response {
    const missing = missingPath(context);
    if (missing) {
      if (origin) grant(origin, context);
      // Thrown here, so that no guard answers in its place.
      throw missing;
    }
    addVary(context.headers, "Origin, Access-Control-Request-Method, Access-Control-Request-Headers");
    const methods = allowedMethods(filter, context, requested);
    if (origin && methods) grantPreflight(origin, methods, context);
    return new Response(null, { status: NO_CONTENT });
  }

  function respond(origin: string | undefined, context: Context): Response | undefined {
    const requested = preflightMethod(context.request);
    if (requested) return answerPreflight(origin, requested, context);
    if (!origin) return;
    grant(origin, context);
    if (exposed) context.headers.set("access-control-expose-headers", exposed);
  }

  const filter: Interceptor = {
    before: (context) => chain(allowOrigin(context), (origin) => respond(origin, context)),
  };
  return Object.assign(filter, { [CORS]: true });
}
