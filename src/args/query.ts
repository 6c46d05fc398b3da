import type { Infer, Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { declarationOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { builtIn } from "./site.ts";
import { compileValue } from "./value.ts";

/** A value from the query string. An object or a record binds the whole query. */
export function query<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: ValueOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"query", S, Options>> {
  return builtIn(
    { kind: "query", schema, options },
    (site, arg) =>
      compileValue(arg, site, declarationOf(arg, site), {
        in: "query",
        grammar: true,
        fields: (exchange) => exchange.query,
      }),
  );
}
