// One vocabulary for three schema libraries, so that each binding test runs on all of them.
import { test } from "node:test";
import { scope, type } from "arktype";
import * as v from "valibot";
import * as z from "zod";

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

export const LIBRARIES = [valibot, zod, arktype];

/** Declares a test for each library that has the feature `needs`. ArkType has no typed Set or Map, and nothing async. */
export function testEach(name, run, needs = "string") {
  for (const library of LIBRARIES) if (library[needs]) test(`${name} (${library.name})`, () => run(library));
}
