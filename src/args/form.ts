import { unsupportedType } from "../http/errors.ts";
import { FORM_TYPE, isForm, MULTIPART_TYPE } from "../http/media_type.ts";
import type { Infer, Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { fieldsOf, withBytes } from "./content.ts";
import { declarationOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { builtIn, useBody } from "./site.ts";
import { compileValue } from "./value.ts";

/** A field of an urlencoded or multipart body, files included. An object or a record binds the whole form. */
export function form<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: ValueOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"form", S, Options>> {
  return builtIn({ kind: "form", schema, options }, (site, arg) => {
    useBody(site, arg, "form");
    const declaration = declarationOf(arg, site);
    return compileValue(arg, site, declaration, {
      in: "form",
      grammar: true,
      fields: (exchange) =>
        withBytes(exchange, site.scope, (bytes) => {
          // With its boxes all unticked, a browser's form is an empty body that still has its type.
          if (isForm(exchange.contentType.type)) return fieldsOf(exchange, bytes, site.scope.settings);
          if (bytes.length) {
            throw unsupportedType(exchange.request.headers.get("content-type"), [FORM_TYPE, MULTIPART_TYPE]);
          }
        }),
    });
  });
}
