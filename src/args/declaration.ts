// What an argument that binds text declares: its schema, its name, and whether it reads one name or the whole source.
import { customScalar } from "../binding/conversions.ts";
import { shapeOf, STRING, takesLooseInput } from "../schema/read.ts";
import { fieldNames, isKeyed, isSchema, members, resolveShape, type Schema, type Shape } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { refuse, type Site } from "./site.ts";

/** The option that every named argument has. */
export interface NameOptions {
  /** The name in the request, where it is not the argument's key. An object then binds the fields under that name. */
  readonly name?: string;
}

/** The options of an argument that binds text. */
export interface ValueOptions extends NameOptions {
  /** Lists also split at this, as in `?ids=1,2`. */
  readonly split?: "," | ";" | "|" | " ";
  /** Binds over the value of another argument, given by its key or as itself. That value is not changed. */
  readonly into?: string | Arg<unknown, string>;
}

export interface ValueArg extends Arg {
  readonly options?: ValueOptions;
}

/** An argument's schema and name, and what they mean for reading it. */
export interface Declaration {
  readonly schema: Schema;
  readonly shape: Shape;
  readonly name: string;
  /** It binds the whole source. */
  readonly whole: boolean;
  /** It may have keys below its name. */
  readonly keyed: boolean;
  /** A request may also send it the other way: whole where it reads by name, and by name where it is whole. */
  readonly eitherWay?: boolean;
}

export function schemaOf({ schema = STRING }: Arg, site: Site): Schema {
  if (!isSchema(schema)) {
    refuse(site, 'its first parameter is not a schema. Put fields in v.object(), and options second: { name: "q" }');
  }
  return schema;
}

function mayBeObject(declared: Shape): boolean {
  const shape = resolveShape(declared);
  return shape.type === "unknown" && (!shape.open || !!shape.custom);
}

function takesEitherWay({ kind }: Arg, { schema, shape, whole }: Declaration): boolean {
  const isInQuery = kind === "query" || kind === "param";
  if (!whole) return isInQuery && mayBeObject(shape);
  if (shape.preprocess && kind !== "path") return true;
  return isInQuery && takesLooseInput(schema);
}

export function declarationOf(arg: ValueArg, site: Site): Declaration {
  const { settings, variables } = site.scope;
  const schema = schemaOf(arg, site);
  const shape = shapeOf(schema);
  const name = arg.options?.name ?? site.name;
  const keyed = members(shape).some(isKeyed) && !customScalar(settings.conversions, resolveShape(shape), name);
  const named = { schema, shape, name, whole: false, keyed };
  const isPreprocessedVariable = arg.kind === "path" && shape.preprocess && variables?.has(name);
  if (arg.options?.name !== undefined || isPreprocessedVariable) return named;

  const isAlwaysKeyed = keyed && members(shape).every(isKeyed);
  const isUntypedForm = arg.kind === "form" && shape.type === "unknown";
  const declaration = { ...named, whole: isAlwaysKeyed || isUntypedForm };
  return { ...declaration, eitherWay: takesEitherWay(arg, declaration) };
}

/** The names that an argument looks for, or `undefined` where it may take any. */
export function namesOf({ shape, name, whole, keyed, eitherWay }: Declaration): string[] | undefined {
  if (!keyed) return [name];
  const names = whole ? fieldNames(shape) : undefined;
  if (!names || !eitherWay || names.includes(name)) return names;
  return [...names, name];
}
