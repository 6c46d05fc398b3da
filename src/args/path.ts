import type { Exchange } from "../http/exchange.ts";
import { splitPath } from "../http/url.ts";
import { type Field, toField } from "../http/urlencoded.ts";
import { isList, type Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { builtIn, refuse, type Site } from "./site.ts";
import { compileValue, namesOf, readingOf, type ValueOptions } from "./value.ts";

type InputOf<S extends Schema> = NonNullable<NonNullable<S["~standard"]["types"]>["input"]>;

/** An object needs its keys, a record needs none, and anything else needs the argument's own key. */
type Needed<Input> = [Input] extends [string | number | bigint | boolean | Date | readonly unknown[] | Set<unknown>]
  ? ""
  : [keyof Input] extends [never] ? ""
  : string extends keyof Input ? never
  : Input extends Map<unknown, unknown> ? never
  : keyof Input & string;

export function pathFields({ params, path }: Exchange, names: readonly string[] = Object.keys(params)): Field[] {
  const fields: Field[] = [];
  for (const name of names) {
    const value = params[name];
    if (typeof value !== "string") continue;
    // Only the segment as it was sent tells which commas were escaped.
    const sent = value.includes(",") &&
      splitPath(path).map((raw) => toField(name, raw)).find((it) => it.value === value);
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
export function path<S extends Schema = Schema<string>, const Name extends string = never>(
  schema?: S,
  options?: ValueOptions & { readonly name?: Name },
): Arg<NonNullable<S["~standard"]["types"]>["output"], NoInfer<[Name] extends [never] ? Needed<InputOf<S>> : Name>> {
  return builtIn({ kind: "path", schema, options }, (site, arg) => {
    const reading = readingOf(arg, site);
    const names = namesOf(reading);
    for (const name of names ?? []) needVariable(site, name);
    const { name, shape } = reading;
    const many = site.scope.variables?.get(name)?.many;
    const none = many && isList(shape) && !shape.optional ? [{ name, value: "" }] : [];
    return compileValue(arg, site, reading, {
      in: "path",
      split: many ? "/" : undefined,
      fields(exchange) {
        const fields = pathFields(exchange, names);
        return fields.length ? fields : none;
      },
    });
  });
}
