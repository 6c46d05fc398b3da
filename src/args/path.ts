import type { Exchange } from "../http/exchange.ts";
import { splitPath } from "../http/target.ts";
import { type Field, toField } from "../http/urlencoded.ts";
import { isList, type Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { declarationOf, namesOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { builtIn, refuse, type Site } from "./site.ts";
import { compileValue } from "./value.ts";

type InputOf<S extends Schema> = NonNullable<NonNullable<S["~standard"]["types"]>["input"]>;

/** An object needs its keys, a record needs none, and anything else needs the argument's own key. */
type Needed<Input> = [Input] extends [string | number | bigint | boolean | Date | readonly unknown[] | Set<unknown>]
  ? ""
  : [keyof Input] extends [never] ? ""
  : string extends keyof Input ? never
  : Input extends Map<unknown, unknown> ? never
  : keyof Input & string;

export function pathFields({ params, routing }: Exchange, names: readonly string[] = Object.keys(params)): Field[] {
  const fields: Field[] = [];
  for (const name of names) {
    const value = params[name];
    if (typeof value !== "string") continue;
    // Only the segment as it was sent tells which commas were escaped.
    const sent = value.includes(",") &&
      splitPath(routing.path).map((raw) => toField(name, raw)).find((it) => it.value === value);
    fields.push(sent || { name, value });
  }
  return fields;
}

export function needVariable(site: Site, name: string): void {
  const { variables } = site.scope;
  if (variables && !variables.has(name)) {
    refuse(site, `the pattern has no variable "${name}". Add ":${name}" to it, or give the option name`);
  }
}

/** A path variable. An object or a record binds all of them, and a list takes the segments of `:name*`. */
export function path<
  S extends Schema = TextSchema,
  const Name extends string = never,
  const Options extends object = object,
>(
  schema?: S,
  options?: (ValueOptions & { readonly name?: Name }) | Capture<Options>,
): Arg<
  NonNullable<S["~standard"]["types"]>["output"],
  NoInfer<[Name] extends [never] ? Needed<InputOf<S>> : Name>,
  Reads<"path", S, Options>
> {
  return builtIn({ kind: "path", schema, options }, (site, arg) => {
    const declaration = declarationOf(arg, site);
    const names = namesOf(declaration);
    for (const name of names ?? []) needVariable(site, name);
    const { name, shape } = declaration;
    const many = site.scope.variables?.get(name)?.many;
    // With no segments, a required list is empty and not missing.
    const isRequiredList = isList(shape) && !shape.optional;
    const none = many && isRequiredList ? [{ name, value: "" }] : [];
    return compileValue(arg, site, declaration, {
      in: "path",
      split: many ? "/" : undefined,
      fields(exchange) {
        const fields = pathFields(exchange, names);
        return fields.length ? fields : none;
      },
    });
  });
}
