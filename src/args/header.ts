import { customScalar } from "../binding/conversions.ts";
import { isToken, splitHeader } from "../http/media_type.ts";
import type { Field } from "../http/urlencoded.ts";
import { type Infer, resolveShape, type Schema, type Shape } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { declarationOf, namesOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { builtIn, refuse } from "./site.ts";
import { compileValue } from "./value.ts";

/** HTTP has a date format of its own, and joins the values of a repeated header with ", ". */
function fieldsOf(name: string, value: string, type: Shape["type"] | undefined): Field[] {
  if (type === "number" || type === "bigint" || type === "boolean") {
    return value.split(", ").map((value) => ({ name, value }));
  }
  const date = type === "date" && value.endsWith(" GMT") && new Date(value);
  if (date && date.toUTCString() === value) value = date.toISOString();
  return [value.includes('"') ? { name, value, pieces: () => splitHeader(value) } : { name, value }];
}

/** A request header, in any case. A list splits at commas. */
export function header<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: ValueOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"headers", S, Options>> {
  return builtIn({ kind: "header", schema, options }, (site, arg) => {
    const declaration = declarationOf(arg, site);
    const names = namesOf(declaration);
    for (const name of names ?? []) {
      if (!isToken(name)) refuse(site, `"${name}" is no header's name. Give the option name`);
    }
    const shape = resolveShape(declaration.shape);
    const declared = declaration.whole && shape.type === "object" ? shape.fields : new Map([[declaration.name, shape]]);
    const spellings = new Map([...declared.keys()].map((name) => [name.toLowerCase(), name]));
    // A conversion of the user's gets the header as it was sent.
    const { conversions } = site.scope.settings;
    const types = new Map(
      [...declared].map((
        [name, it],
      ) => [name, customScalar(conversions, resolveShape(it), name) ? undefined : it.type]),
    );

    const read = (name: string, headers: Headers): Field[] => {
      const value = headers.get(name);
      return value === null ? [] : fieldsOf(name, value, types.get(name));
    };

    return compileValue(arg, site, declaration, {
      in: "header",
      secret: true,
      split: ",",
      fields({ request: { headers } }) {
        if (names?.length === 1) return read(names[0]!, headers);
        const all = names ?? Array.from(headers, ([name]) => spellings.get(name) ?? name);
        return all.flatMap((name) => read(name, headers));
      },
    });
  });
}
