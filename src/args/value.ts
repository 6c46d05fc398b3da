import { checkDepth, createBinder } from "../binding/binder.ts";
import { createJudge } from "../binding/judge.ts";
import { flatOf, namedOf, type Node, wholeOf } from "../binding/node.ts";
import { takesKeysLiterally } from "../binding/objects.ts";
import { compilePlain, compilePlainObject } from "../binding/plain.ts";
import { blank, type Run } from "../binding/run.ts";
import { customScalar } from "../binding/scalars.ts";
import { Failure } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, isPromise, type MaybePromise } from "../http/maybe.ts";
import type { Field } from "../http/urlencoded.ts";
import { compileConforms } from "../schema/conforms.ts";
import { shapeOf, STRING } from "../schema/read.ts";
import { fieldNames, isKeyed, isSchema, members, type Schema, type Shape, solid } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { dependOn, refuse, type Resolve, type Site } from "./site.ts";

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
export interface Reading {
  readonly schema: Schema;
  readonly shape: Shape;
  readonly name: string;
  /** It binds the whole source. */
  readonly whole: boolean;
  /** It may have keys below its name. */
  readonly keyed: boolean;
}

export function schemaOf({ schema = STRING }: Arg, site: Site): Schema {
  if (!isSchema(schema)) {
    refuse(site, 'its first parameter is not a schema. Put fields in v.object(), and options second: { name: "q" }');
  }
  return schema;
}

export function readingOf(arg: ValueArg, site: Site): Reading {
  const schema = schemaOf(arg, site);
  const shape = shapeOf(schema);
  const name = arg.options?.name ?? site.name;
  const keyed = members(shape).some(isKeyed) && !customScalar(site.scope.settings.conversions, solid(shape), name);
  const opaqueForm = arg.kind === "form" && shape.type === "unknown";
  const whole = arg.options?.name === undefined && (opaqueForm || (keyed && members(shape).every(isKeyed)));
  return { schema, shape, name, whole, keyed };
}

/** The names that a reading looks for, or `undefined` where it may take any. */
export function namesOf({ shape, name, whole, keyed }: Reading): string[] | undefined {
  if (!keyed) return [name];
  return whole ? fieldNames(shape) : undefined;
}

/** Where an argument's text comes from. */
export interface Source {
  readonly in: string;
  /** `undefined` where the source itself is absent. */
  readonly fields: (exchange: Exchange) => MaybePromise<readonly Field[] | undefined>;
  /** Its names follow the key grammar. */
  readonly grammar?: boolean;
  readonly secret?: boolean;
  readonly split?: string;
}

/** The one path of every named value: look up, default, required check, convert, validate. */
export function compileValue(arg: ValueArg, site: Site, reading: Reading, source: Source): Resolve {
  const { schema, shape, name, whole, keyed } = reading;
  const { limits, conversions } = site.scope.settings;
  const { split = source.split, into } = arg.options ?? {};
  const binder = createBinder({ limits, conversions, split, form: arg.kind === "form" });
  const bind = binder.compile(shape, whole ? "" : name);
  const judge = createJudge(schema, { in: source.in, name: whole ? "" : name, secret: source.secret });
  const conforms = compileConforms(schema);
  const nested = keyed || (source.grammar && members(shape).some((it) => "rest" in it || it.type === "unknown"));
  const literal = shape.type === "object" && !shape.fields.size && takesKeysLiterally(shape);

  function select(fields: readonly Field[]): Node {
    if (whole && !source.grammar) return flatOf(fields);
    const node = whole ? wholeOf(fields) : namedOf(fields, name, nested, keyed);
    if (node.below && !literal) checkDepth(node.below, binder, whole ? 1 : 2);
    return node;
  }

  function take(fields: readonly Field[] | undefined, existing?: unknown): unknown {
    const run: Run = { path: [] };
    let input = fields && bind(select(fields), run, existing);
    if (input === "" && shape.defaulted) input = blank(shape);
    else if (input === undefined && (existing != null || (existing === null && shape.nullable))) {
      if (!(fields && select(fields).values.length)) return existing;
    }
    return !run.notes && !run.kept && conforms?.(input) ? input : judge(input, run);
  }

  const customised = conversions.length || (split && (whole || shape.type === "list"));
  const plain = customised ? undefined : whole ? compilePlainObject(shape) : compilePlain(shape, name);

  function takeFresh(fields: readonly Field[] | undefined): unknown {
    const input = plain && fields ? plain(fields) : null;
    if (input === null) return take(fields);
    return conforms?.(input) ? input : judge(input, { path: [] });
  }

  const { fields } = source;
  if (into === undefined) {
    return (exchange) => {
      const sent = fields(exchange);
      return isPromise(sent) ? sent.then(takeFresh) : takeFresh(sent);
    };
  }
  const resolveExisting = dependOn(site, site.sibling(into));
  return (exchange) =>
    chain(resolveExisting(exchange), (existing) => {
      return existing instanceof Failure ? existing : chain(fields(exchange), (sent) => take(sent, existing));
    });
}
