import { chain } from "../common/maybe.ts";
import { HttpError } from "../http/errors.ts";
import { isToken } from "../http/media_type.ts";
import type { Infer, Schema } from "../schema/shape.ts";
import { validate } from "../schema/validate.ts";
import type { Arg } from "./arg.ts";
import { schemaOf } from "./declaration.ts";
import type { Reads, TextSchema } from "./description.ts";
import { builtIn, refuse } from "./site.ts";

/** The options of {@linkcode bearer}. */
export interface BearerOptions {
  /** The word before the token, where an API has another than `Bearer`, such as `Token`. */
  readonly scheme?: string;
}

export const BEARER = "Bearer";

/** Credentials of another scheme, such as a proxy's Basic, are no token. */
function tokenIn(authorization: string | null, scheme: string): string | undefined {
  const prefix = `${scheme.toLowerCase()} `;
  if (authorization?.slice(0, prefix.length).toLowerCase() !== prefix) return;
  return authorization.slice(prefix.length).trim();
}

/** RFC 6750, section 3. It never repeats the token, nor a message that might. */
function challenge(scheme: string, token: string | undefined): HttpError {
  if (token === undefined) {
    const detail = `Send a token, as in "Authorization: ${scheme} <token>"`;
    return new HttpError(401, detail, { headers: { "www-authenticate": scheme } });
  }
  const headers = { "www-authenticate": `${scheme} error="invalid_token"` };
  return new HttpError(401, "The token is not valid", { headers });
}

/**
 * The token of `Authorization: Bearer <token>`. Where it is missing or the schema refuses it, the answer is a 401 with
 * `WWW-Authenticate`. With an optional schema, a request may come without one.
 *
 * @example
 * ```ts
 * import { bearer, get } from "handspring";
 *
 * declare function userFor(token: string): Promise<{ name: string }>;
 *
 * get("/me", { args: { token: bearer() } }, ({ token }) => userFor(token));
 * ```
 */
export function bearer<S extends Schema = Schema<string>>(
  schema?: S,
  options?: BearerOptions,
): Arg<Infer<S>, never, Reads<"headers", TextSchema, { name: "authorization" }>> {
  return builtIn({ kind: "bearer", schema, options }, (site, arg) => {
    const tokenSchema = schemaOf({ kind: arg.kind, schema }, site);
    const scheme = options?.scheme ?? BEARER;
    if (!isToken(scheme)) refuse(site, `"${scheme}" is no scheme. Give one word, such as "Token"`);

    return ({ request }) => {
      const token = tokenIn(request.headers.get("authorization"), scheme);
      if (token && /\s/.test(token)) throw challenge(scheme, token);
      return chain(validate(tokenSchema, token), (result) => {
        if (result.issues) throw challenge(scheme, token);
        return result.value;
      });
    };
  });
}
