import { step } from "../binding/node.ts";
import { mayHaveBody } from "../http/body.ts";
import { Failure, type Issue, unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, type MaybePromise } from "../http/maybe.ts";
import { FORM_TYPE, isForm, MULTIPART_TYPE } from "../http/media_type.ts";
import type { Field } from "../http/urlencoded.ts";
import { type Infer, members, type Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { fieldsOf, withBytes } from "./content.ts";
import { pathFields } from "./path.ts";
import { builtIn, useBody } from "./site.ts";
import { compileValue, namesOf, readingOf, type ValueOptions } from "./value.ts";

function firstKey(name: string): string {
  return step(name)[0];
}

/** Tells the client where it sent a value, or could have. */
function locate(issue: Issue, exchange: Exchange): Issue {
  const key = firstKey(issue.name);
  if (Object.hasOwn(exchange.params, key)) return { ...issue, in: "path" };
  const inForm = mayHaveBody(exchange) && isForm(exchange.contentType.type) &&
    !exchange.once(queryKeys).has(key);
  return inForm ? { ...issue, in: "form" } : issue;
}

function queryKeys({ query }: Exchange): Set<string> {
  return new Set(query.map(({ name }) => firstKey(name)));
}

/** A path variable, else a value from the query and then from a form body. */
export function param<S extends Schema = Schema<string>>(schema?: S, options?: ValueOptions): Arg<Infer<S>> {
  return builtIn({ kind: "param", schema, options }, (site, arg) => {
    const { scope } = site;
    const reading = readingOf(arg, site);
    const names = namesOf(reading);
    const readsForm = !scope.bodiless && (reading.whole || !scope.variables?.has(reading.name));
    if (readsForm) useBody(site, arg, "fields");
    const isObject = reading.whole && members(reading.shape).some((it) => it.type === "object" && it.fields.size);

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

    const resolve = compileValue(arg, site, reading, {
      in: "query",
      grammar: true,
      fields(exchange) {
        const own = pathFields(exchange, names);
        if (!own.length) return sent(exchange);
        if (!reading.whole) return own;
        // A query must not override the identity in the path.
        const free = ({ name }: Field): boolean => !Object.hasOwn(exchange.params, firstKey(name));
        return chain(sent(exchange), (fields) => own.concat(fields.filter(free)));
      },
    });
    return (exchange) =>
      chain(resolve(exchange), (value) => {
        return value instanceof Failure
          ? new Failure(
            value.issues.map((issue) => issue.in === "query" ? locate(issue, exchange) : issue),
            value.input,
          )
          : value;
      });
  });
}
