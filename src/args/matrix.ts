import { Failure } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { splitPath } from "../http/url.ts";
import { type Field, toField } from "../http/urlencoded.ts";
import { type Infer, isList, members, type Schema, type Shape } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { needVariable } from "./path.ts";
import { builtIn, refuse } from "./site.ts";
import { compileValue, type Reading, readingOf, type ValueOptions } from "./value.ts";

/** The options of {@linkcode matrix}. */
export interface MatrixOptions extends ValueOptions {
  /** The path variable whose segment it reads. By default it reads them all. */
  readonly of?: string;
}

function matrixFields({ path }: Exchange): Field[][] {
  return splitPath(path).map((segment) =>
    segment.split(";").slice(1).filter(Boolean).map((pair) => {
      const [name = "", ...value] = pair.split("=");
      return toField(name, value.join("="));
    })
  );
}

function takesOne({ shape, name, whole }: Reading, key: string): boolean {
  const declared = (it: Shape): Shape[] => it.type === "object" && it.fields.has(key) ? [it.fields.get(key)!] : [];
  const shapes = whole ? members(shape).flatMap(declared) : key === name ? [shape] : [];
  return shapes.length > 0 && !shapes.flatMap(members).some(isList);
}

/** A matrix variable: `;year=2012` in a path segment. A list splits at commas. */
export function matrix<S extends Schema = Schema<string>>(schema?: S, options?: MatrixOptions): Arg<Infer<S>> {
  return builtIn({ kind: "matrix", schema, options }, (site, arg) => {
    site.scope.matrix = true;
    const reading = readingOf(arg, site);
    const of = options?.of;
    const position = of === undefined ? undefined : site.scope.variables?.get(of)?.position;
    if (of !== undefined && position === undefined) {
      needVariable(site, of);
      refuse(site, `"${of}" has no fixed segment in a pattern of this app. Leave out the option of`);
    }
    const segments = (exchange: Exchange): Field[][] => {
      const all = exchange.once(matrixFields);
      return position === undefined ? all : [all.at(position) ?? []];
    };
    const resolve = compileValue(arg, site, reading, { in: "matrix", split: ",", fields: (it) => segments(it).flat() });

    return (exchange) => {
      const seen = new Set<string>();
      for (const fields of segments(exchange)) {
        for (const name of new Set(fields.map((field) => field.name))) {
          if (seen.has(name) && takesOne(reading, name)) {
            const path = reading.whole ? [name] : [];
            return new Failure([{
              in: "matrix",
              name,
              code: "invalid",
              detail: "Found in more than one segment",
              path,
            }]);
          }
          seen.add(name);
        }
      }
      return resolve(exchange);
    };
  });
}
