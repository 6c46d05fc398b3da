import { splitKey } from "../binding/keys.ts";
import { chain, type MaybePromise } from "../common/maybe.ts";
import { mayHaveBody } from "../http/body.ts";
import { Failure, type Issue, unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { FORM_TYPE, isForm, MULTIPART_TYPE } from "../http/media_type.ts";
import type { Field } from "../http/urlencoded.ts";
import { type Infer, members, type Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { fieldsOf, withBytes } from "./content.ts";
import { declarationOf, namesOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { pathFields } from "./path.ts";
import { builtIn, useBody } from "./site.ts";
import { compileValue } from "./value.ts";

function firstKey(name: string): string {
  return splitKey(name)[0];
}

/** Tells the client where it sent a value, or could have. */
function locate(issue: Issue, exchange: Exchange): Issue {
  const key = firstKey(issue.name);
  if (Object.hasOwn(exchange.params, key)) return { ...issue, in: "path" };
  const hasForm = mayHaveBody(exchange) && isForm(exchange.contentType.type);
  const inForm = hasForm && !exchange.once(queryKeys).has(key);
  return inForm ? { ...issue, in: "form" } : issue;
}

function queryKeys({ query }: Exchange): Set<string> {
  return new Set(query.map(({ name }) => firstKey(name)));
}

/** A path variable, else a value from the query and then from a form body. */
export function param<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: ValueOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"param", S, Options>> {
  return builtIn({ kind: "param", schema, options }, (site, arg) => {
    const { scope } = site;
    const declaration = declarationOf(arg, site);
    const names = namesOf(declaration);
    const readsForm = !scope.bodiless && (declaration.whole || !scope.variables?.has(declaration.name));
    if (readsForm) useBody(site, arg, "fields");
    const isObject = declaration.whole &&
      members(declaration.shape).some((it) => it.type === "object" && it.fields.size);

    function sent(exchange: Exchange): MaybePromise<readonly Field[]> {
      const { query, request } = exchange;
      if (!readsForm || !mayHaveBody(exchange)) return query;
      if (isForm(exchange.contentType.type)) {
        return withBytes(exchange, scope, (bytes) => query.concat(fieldsOf(exchange, bytes, scope.settings)));
      }
      if (!isObject || scope.uses.some(({ use }) => use !== "fields")) return query;
      // JSON sent to a form's route would otherwise bind as an empty object.
      return withBytes(exchange, scope, (bytes) => {
        if (bytes.length) throw unsupportedType(request.headers.get("content-type"), [FORM_TYPE, MULTIPART_TYPE]);
        return query;
      });
    }

    const resolve = compileValue(arg, site, declaration, {
      in: "query",
      grammar: true,
      fields(exchange) {
        const own = pathFields(exchange, names);
        if (!own.length) return sent(exchange);
        if (!declaration.whole) return own;
        // A query must not override the identity in the path.
        const free = ({ name }: Field): boolean => !Object.hasOwn(exchange.params, firstKey(name));
        return chain(sent(exchange), (fields) => own.concat(fields.filter(free)));
      },
    });
    return (exchange) =>
      chain(resolve(exchange), (value) => {
        if (!(value instanceof Failure)) return value;
        const issues = value.issues.map((issue) => issue.in === "query" ? locate(issue, exchange) : issue);
        return new Failure(issues, value.input);
      });
  });
}
