// Rules in one vocabulary for all the schema libraries: `ruled(s, s.number, { min: 1 })`.
import { Effect, Option, Schema as E } from "effect";
import * as v from "valibot";
import { type } from "arktype";

const each = (table) => (schema, rules, kind) =>
  Object.entries(rules).reduce((result, [rule, value]) => table[rule](result, value, kind), schema);
const piped = (action) => (schema, value) => v.pipe(schema, action(value));
const checked = (filter) => (schema, value, kind) => E.toStandardSchemaV1(schema.check(filter(kind)(value)));
const ordered = (name) => checked((kind) => E[name + ({ date: "Date", bigint: "BigInt" }[kind] ?? "")]);

const zod = each({
  trim: (schema) => schema.trim(),
  minLength: (schema, length) => schema.min(length),
  maxLength: (schema, length) => schema.max(length),
  integer: (schema) => schema.int(),
  min: (schema, bound) => schema.min(bound),
  max: (schema, bound) => schema.max(bound),
  above: (schema, bound) => schema.gt(bound),
  below: (schema, bound) => schema.lt(bound),
  step: (schema, step) => schema.multipleOf(step),
  fallback: (schema, value) => schema.catch(value),
});

const narrowed = (holds) => (schema, bound) => schema.narrow((value) => holds(value, bound));
const bounded = (number, date, holds) => (schema, bound, kind) =>
  kind === "bigint" ? narrowed(holds)(schema, bound) : schema[kind === "date" ? date : number](bound);

const RULES = {
  valibot: each({
    trim: piped(v.trim),
    minLength: piped(v.minLength),
    maxLength: piped(v.maxLength),
    integer: piped(() => v.integer()),
    min: piped(v.minValue),
    max: piped(v.maxValue),
    above: piped(v.gtValue),
    below: piped(v.ltValue),
    step: piped(v.multipleOf),
    fallback: v.fallback,
  }),
  zod,
  "zod 3": zod,
  ArkType(schema, { trim, fallback: _, ...rules }, kind) {
    const result = each({
      minLength: (schema, length) => schema.atLeastLength(length),
      maxLength: (schema, length) => schema.atMostLength(length),
      integer: (schema) => schema.divisibleBy(1),
      min: bounded("atLeast", "atOrAfter", (value, bound) => value >= bound),
      max: bounded("atMost", "atOrBefore", (value, bound) => value <= bound),
      above: (schema, bound) => schema.moreThan(bound),
      below: (schema, bound) => schema.lessThan(bound),
      step: (schema, step) => Number.isInteger(step) ? schema.divisibleBy(step) : schema,
    })(schema, rules, kind);
    return trim ? type("string.trim").to(result) : result;
  },
  Effect: each({
    trim: () => E.toStandardSchemaV1(E.Trim),
    minLength: checked(() => E.isMinLength),
    maxLength: checked(() => E.isMaxLength),
    integer: checked(() => () => E.isInt()),
    min: ordered("isGreaterThanOrEqualTo"),
    max: ordered("isLessThanOrEqualTo"),
    above: ordered("isGreaterThan"),
    below: ordered("isLessThan"),
    step: checked(() => E.isMultipleOf),
    fallback: (schema, value) =>
      E.toStandardSchemaV1(schema.pipe(E.catchDecoding(() => Effect.succeed(Option.some(value))))),
  }),
};

/** `base` is a schema, or the name of a type. ArkType has no fallback, and no step that is a fraction. */
export function ruled(s, base, rules) {
  return typeof base === "string" ? RULES[s.name](s[base], rules, base) : RULES[s.name](base, rules);
}
