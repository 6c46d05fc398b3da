import type { Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { builtIn } from "./site.ts";
import { compileValue, readingOf, type ValueOptions } from "./value.ts";

/** A value from the query string. An object or a record binds the whole query. */
export function query<T = string>(schema?: Schema<T>, options?: ValueOptions): Arg<NoInfer<T>> {
  return builtIn(
    { kind: "query", schema, options },
    (site, arg) =>
      compileValue(arg, site, readingOf(arg, site), {
        in: "query",
        grammar: true,
        fields: (exchange) => exchange.query,
      }),
  );
}
