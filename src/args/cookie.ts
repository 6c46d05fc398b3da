import { parse } from "cookie-es";
import type { Exchange } from "../http/exchange.ts";
import { type Field, toField } from "../http/urlencoded.ts";
import type { Infer, Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { declarationOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { builtIn } from "./site.ts";
import { compileValue } from "./value.ts";

function cookieFields({ request }: Exchange): Field[] {
  const unquote = (value: string): string => value.replace(/^"(.*)"$/, "$1");
  const jar = parse(request.headers.get("cookie") ?? "", { allowMultiple: true, decode: unquote });
  // Other sites of a domain set cookies too, so one whose escapes are not UTF-8 is taken as it stands.
  return Object.entries(jar).flatMap(([name, values = []]) =>
    [values].flat().map((raw) => ({ ...toField("", raw), name, fault: undefined }))
  );
}

/** A cookie, percent-decoded and without its surrounding quotes. */
export function cookie<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: ValueOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"cookies", S, Options>> {
  return builtIn({ kind: "cookie", schema, options }, (site, arg) =>
    compileValue(arg, site, declarationOf(arg, site), {
      in: "cookie",
      secret: true,
      fields: (exchange) => exchange.once(cookieFields),
    }));
}
