import type { Infer, Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { builtIn } from "./site.ts";
import { compileValue, readingOf, type ValueOptions } from "./value.ts";

/** A value from the query string. An object or a record binds the whole query. */
export function query<S extends Schema = Schema<string>>(schema?: S, options?: ValueOptions): Arg<Infer<S>> {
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
