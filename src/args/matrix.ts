import { Failure } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { splitPath } from "../http/target.ts";
import { type Field, toField } from "../http/urlencoded.ts";
import { type Infer, isList, members, type Schema, type Shape } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { type Declaration, declarationOf, type ValueOptions } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { needVariable } from "./path.ts";
import { builtIn, refuse } from "./site.ts";
import { compileValue } from "./value.ts";

/** The options of {@linkcode matrix}. */
export interface MatrixOptions extends ValueOptions {
  /** The path variable whose segment it reads. By default it reads them all. */
  readonly of?: string;
}

function matrixFields({ routing }: Exchange): Field[][] {
  return splitPath(routing.path).map((segment) =>
    segment.split(";").slice(1).filter(Boolean).map((pair) => {
      const [name = "", ...value] = pair.split("=");
      return toField(name, value.join("="));
    })
  );
}

function shapesFor({ shape, name, whole }: Declaration, key: string): Shape[] {
  if (!whole) return key === name ? [shape] : [];
  return members(shape).flatMap((member) => member.type === "object" ? member.fields.get(key) ?? [] : []);
}

function takesOne(declaration: Declaration, key: string): boolean {
  const shapes = shapesFor(declaration, key);
  return shapes.length > 0 && !shapes.flatMap(members).some(isList);
}

/** A name that takes one value, and that several segments have. */
function findAmbiguous(declaration: Declaration, segments: readonly Field[][]): string | undefined {
  const seen = new Set<string>();
  for (const fields of segments) {
    for (const name of new Set(fields.map((field) => field.name))) {
      if (seen.has(name) && takesOne(declaration, name)) return name;
      seen.add(name);
    }
  }
}

/** A matrix variable: `;year=2012` in a path segment. A list splits at commas. */
export function matrix<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: MatrixOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"matrix", S, Options>> {
  return builtIn({ kind: "matrix", schema, options }, (site, arg) => {
    site.scope.matrix = true;
    const declaration = declarationOf(arg, site);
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
    const resolve = compileValue(arg, site, declaration, {
      in: "matrix",
      split: ",",
      fields: (it) => segments(it).flat(),
    });

    return (exchange) => {
      const name = findAmbiguous(declaration, segments(exchange));
      if (name === undefined) return resolve(exchange);
      const path = declaration.whole ? [name] : [];
      return new Failure([{ in: "matrix", name, code: "invalid", detail: "Found in more than one segment", path }]);
    };
  });
}
