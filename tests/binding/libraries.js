// One vocabulary for all the schema libraries, so that each binding test runs on all of them.
import { test } from "node:test";
import { scope, type } from "arktype";
import { Effect, Schema as E, SchemaGetter } from "effect";
import * as v from "valibot";
import * as z from "zod";
import { z as z3 } from "zod3";

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

const ValibotTree = v.object({ on: v.date(), kids: v.optional(v.array(v.lazy(() => ValibotTree))) });
const valibot = {
  name: "valibot",
  string: v.string(),
  number: v.number(),
  bigint: v.bigint(),
  boolean: v.boolean(),
  date: v.date(),
  file: v.file(),
  bytes: v.instance(Uint8Array),
  unknown: v.unknown(),
  email: v.pipe(v.string(), v.email()),
  positive: v.pipe(v.number(), v.minValue(1)),
  tree: ValibotTree,
  oneOf: (...values) => values.length > 1 ? v.union(values.map((value) => v.literal(value))) : v.literal(values[0]),
  optional: v.optional,
  nullable: v.nullable,
  object: v.object,
  strict: v.strictObject,
  record: (value) => v.record(v.string(), value),
  list: v.array,
  tuple: (...items) => v.tuple(items),
  set: v.set,
  map: v.map,
  union: (...options) => v.union(options),
  variant: (key, ...options) => v.variant(key, options),
  both: (a, b) => v.intersect([a, b]),
  transform: (schema, change) => v.pipe(schema, v.transform(change)),
  check: (schema, holds, message) => v.pipe(schema, v.check(holds, message)),
  checkAsync: (schema, holds, message) => v.pipeAsync(schema, v.checkAsync(holds, message)),
};

const ZodTree = z.object({
  on: z.date(),
  get kids() {
    return z.array(ZodTree).optional();
  },
});
const zod = {
  name: "zod",
  string: z.string(),
  number: z.number(),
  bigint: z.bigint(),
  boolean: z.boolean(),
  date: z.date(),
  file: z.file(),
  bytes: z.instanceof(Uint8Array),
  unknown: z.unknown(),
  email: z.email(),
  positive: z.number().min(1),
  tree: ZodTree,
  oneOf: (...values) => z.literal(values),
  optional: (schema, fallback) => fallback === undefined ? schema.optional() : schema.default(fallback),
  nullable: z.nullable,
  object: z.object,
  strict: z.strictObject,
  record: (value) => z.record(z.string(), value),
  list: z.array,
  tuple: (...items) => z.tuple(items),
  set: z.set,
  map: z.map,
  union: (...options) => z.union(options),
  variant: (key, ...options) => z.discriminatedUnion(key, options),
  both: z.intersection,
  transform: (schema, change) => schema.transform(change),
  check: (schema, holds, message) => schema.refine(holds, message),
  checkAsync: (schema, holds, message) => schema.refine(holds, message),
};

/** In ArkType it is a key that is optional or has a default, so each `optional` keeps its form as a field. */
const asField = new WeakMap();
const fieldsOf = (fields) => mapValues(fields, (field) => asField.get(field) ?? field);
const arktype = {
  name: "ArkType",
  string: type("string"),
  number: type("number"),
  bigint: type("bigint"),
  boolean: type("boolean"),
  date: type("Date"),
  file: type("File"),
  bytes: type("TypedArray.Uint8"),
  unknown: type("unknown"),
  email: type("string.email"),
  positive: type("number >= 1"),
  tree: scope({ tree: { on: "Date", "kids?": "tree[]" } }).export().tree,
  oneOf: (...values) => type.enumerated(...values),
  optional(schema, fallback) {
    const either = schema.or("undefined");
    // Equal types are one object, and a description makes this one its own.
    const alone = (fallback === undefined ? either : either.pipe((value) => value ?? fallback)).configure({});
    asField.set(alone, fallback === undefined ? schema.optional() : schema.default(() => fallback));
    return alone;
  },
  nullable: (schema) => schema.or("null"),
  object: (fields) => type(fieldsOf(fields)),
  strict: (fields) => type({ "+": "reject", ...fieldsOf(fields) }),
  record: (value) => type({ "[string]": value }),
  list: (item) => item.array(),
  tuple: (...items) => type(items),
  union: (...options) => type.or(...options),
  variant: (_key, ...options) => type.or(...options),
  both: (a, b) => a.and(b),
  transform: (schema, change) => schema.pipe(change),
  check: (schema, holds, message) => schema.narrow((value, context) => holds(value) || context.reject({ message })),
};

/** `z` is zod 3 itself, or the copy of it in zod 4. */
export function zod3Of(z, name) {
  const tree = z.object({ on: z.date(), kids: z.array(z.lazy(() => tree)).optional() });
  return {
    ...zod,
    name,
    string: z.string(),
    number: z.number(),
    bigint: z.bigint(),
    boolean: z.boolean(),
    date: z.date(),
    file: z.instanceof(File),
    bytes: z.instanceof(Uint8Array),
    unknown: z.unknown(),
    email: z.string().email(),
    positive: z.number().min(1),
    tree,
    oneOf: (...values) => values.length > 1 ? z.union(values.map((value) => z.literal(value))) : z.literal(values[0]),
    nullable: z.nullable,
    object: z.object,
    strict: z.strictObject,
    record: (value) => z.record(z.string(), value),
    list: z.array,
    tuple: (...items) => z.tuple(items),
    set: z.set,
    map: z.map,
    union: (...options) => z.union(options),
    variant: (key, ...options) => z.discriminatedUnion(key, options),
    both: z.intersection,
  };
}

const standard = E.toStandardSchemaV1;
const EffectTree = E.Struct({ on: E.Date, kids: E.optional(E.Array(E.suspend(() => EffectTree))) });
const decodedBy = (schema, decode) =>
  standard(schema.pipe(E.decodeTo(E.Unknown, { decode, encode: SchemaGetter.passthrough({ strict: false }) })));
const effect = {
  name: "Effect",
  string: standard(E.String),
  number: standard(E.Number),
  bigint: standard(E.BigInt),
  boolean: standard(E.Boolean),
  date: standard(E.Date),
  file: standard(E.File),
  bytes: standard(E.Uint8Array),
  unknown: standard(E.Unknown),
  email: standard(E.String.check(E.isPattern(/^[^@\s]+@[^@\s]+\.\w+$/))),
  positive: standard(E.Number.check(E.isGreaterThanOrEqualTo(1))),
  tree: standard(EffectTree),
  oneOf: (...values) => standard(values.length > 1 ? E.Literals(values) : E.Literal(values[0])),
  optional: (schema, fallback) =>
    standard(
      fallback === undefined ? E.optional(schema) : schema.pipe(E.withDecodingDefault(Effect.succeed(fallback))),
    ),
  nullable: (schema) => standard(E.NullOr(schema)),
  object: (fields) => standard(E.Struct(fields)),
  record: (value) => standard(E.Record(E.String, value)),
  list: (item) => standard(E.Array(item)),
  tuple: (...items) => standard(E.Tuple(items)),
  set: (item) => standard(E.ReadonlySet(item)),
  map: (key, value) => standard(E.ReadonlyMap(key, value)),
  union: (...options) => standard(E.Union(options)),
  variant: (_key, ...options) => standard(E.Union(options)),
  both: (a, b) => standard(E.Struct({ ...a.fields, ...b.fields })),
  transform: (schema, change) => decodedBy(schema, SchemaGetter.transform(change)),
  check: (schema, holds, message) => standard(schema.check(E.makeFilter((value) => !!holds(value) || message))),
};

export const LIBRARIES = [valibot, zod, arktype, zod3Of(z3, "zod 3"), effect];

/**
 * Declares a test for each library that has the feature `needs`. ArkType has no typed Set or Map, Effect has no strict
 * object, and neither has an async check.
 */
export function testEach(name, run, needs = "string") {
  for (const library of LIBRARIES) if (library[needs]) test(`${name} (${library.name})`, () => run(library));
}
