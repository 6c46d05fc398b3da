import { isToken, splitHeader } from "../http/media_type.ts";
import type { Field } from "../http/urlencoded.ts";
import type { Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { builtIn, refuse } from "./site.ts";
import { compileValue, namesOf, readingOf, type ValueOptions } from "./value.ts";

function toField(name: string, value: string): Field {
  return value.includes('"') ? { name, value, pieces: splitHeader(value) } : { name, value };
}

/** A request header, in any case. A list splits at commas. */
export function header<T = string>(schema?: Schema<T>, options?: ValueOptions): Arg<NoInfer<T>> {
  return builtIn({ kind: "header", schema, options }, (site, arg) => {
    const reading = readingOf(arg, site);
    const names = namesOf(reading);
    for (const name of names ?? []) {
      if (!isToken(name)) refuse(site, `"${name}" is no header's name. Give the option name`);
    }
    return compileValue(arg, site, reading, {
      in: "header",
      secret: true,
      split: ",",
      fields({ request: { headers } }) {
        const fields: Field[] = [];
        if (!names) headers.forEach((value, name) => fields.push(toField(name, value)));
        else {
          for (const name of names) {
            const value = headers.get(name);
            if (value !== null) fields.push(toField(name, value));
          }
        }
        return fields;
      },
    });
  });
}
