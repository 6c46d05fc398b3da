// A random value of a random schema binds back to itself, however it is encoded.
import assert from "node:assert/strict";
import fc from "fast-check";
import { body, form, query } from "handspring";
import { multipart, valueOf } from "../args/support.js";
import { testEach } from "./libraries.js";

const RUNS = { seed: 20240229, numRuns: 120 };
const NAMES = ["a", "b", "id", "_id", "ü", "first name", "x.y"];
const text = fc.string({ unit: fc.constantFrom(..."ab0 +&=%,;.[]'\"\\\n-é中😀"), minLength: 1, maxLength: 8 });
const key = fc.stringMatching(/^[k-m][a-z0-9]{0,3}$/);
const few = { minLength: 1, maxLength: 3 };

/** A kind is a way to build a schema, with the arbitrary of its values. */
const kind = (build, values) => ({ build, values });
const scalar = fc.constantFrom(
  kind((s) => s.string, text),
  kind((s) => s.number, fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((n) => n + 0)),
  kind((s) => s.bigint, fc.bigInt()),
  kind((s) => s.boolean, fc.boolean()),
  kind((s) => s.date, fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true })),
  kind((s) => s.oneOf("x", "007", 5), fc.constantFrom("x", "007", 5)),
  kind((s) => s.union(s.number, s.oneOf("all")), fc.oneof(fc.integer(), fc.constant("all"))),
);

function objectOf(fields, tag) {
  const build = (s) =>
    s.object(Object.fromEntries([
      ...fields.map(([name, field, optional]) => [name, optional ? s.optional(field.build(s)) : field.build(s)]),
      ...tag ? [["kind", s.oneOf(tag)]] : [],
    ]));
  const model = Object.fromEntries(fields.map(([name, field]) => [name, field.values]));
  const requiredKeys = fields.filter(([, , optional]) => !optional).map(([name]) => name);
  // Keys cannot say that an object is there and empty.
  const values = fc.record(model, { requiredKeys }).filter((value) => Object.keys(value).length);
  return kind(build, values.map((value) => ({ ...value, ...tag && { kind: tag } })));
}

function objects(s) {
  const fields = (any) =>
    fc.uniqueArray(fc.tuple(fc.constantFrom(...NAMES), any, fc.boolean()), { ...few, selector: ([name]) => name });
  const entries = (it) => fc.uniqueArray(fc.tuple(key, it.values), { ...few, selector: ([name]) => name });
  const { any } = fc.letrec((tie) => {
    const any = tie("any");
    const collections = [
      any.map((it) => kind((s) => s.set(it.build(s)), it.values.map((value) => new Set([value])))),
      any.map((it) => kind((s) => s.map(s.string, it.build(s)), entries(it).map((all) => new Map(all)))),
    ];
    const variant = ([x, y]) => kind((s) => s.variant("kind", x.build(s), y.build(s)), fc.oneof(x.values, y.values));
    return {
      any: fc.oneof(
        { maxDepth: 3, depthSize: "large" },
        scalar,
        fields(any).map((all) => objectOf(all)),
        any.map((it) => kind((s) => s.list(it.build(s)), fc.array(it.values, few))),
        any.map((it) => kind((s) => s.record(it.build(s)), entries(it).map(Object.fromEntries))),
        fc.tuple(any, any).map(([x, y]) => kind((s) => s.tuple(x.build(s), y.build(s)), fc.tuple(x.values, y.values))),
        fc.tuple(fields(any), fields(any)).map(([x, y]) => variant([objectOf(x, "x"), objectOf(y, "y")])),
        ...s.set ? collections : [],
      ),
    };
  });
  return fields(any).map((all) => objectOf(all)).chain((it) => fc.tuple(fc.constant(it), it.values));
}

function toJson(_, value) {
  if (value instanceof Map) return Object.fromEntries(value);
  return value instanceof Set ? [...value] : typeof value === "bigint" ? `${value}` : value;
}

/** `style` picks dots, brackets or quotes. */
function pairsOf(value, style, path = "") {
  if (typeof value !== "object") return [[path, `${value}`]];
  if (Array.isArray(value)) return value.flatMap((item, index) => pairsOf(item, style, `${path}[${index}]`));
  return Object.entries(value).flatMap(([name, field]) => {
    const step = name.includes(".") ? `['${name}']` : !path ? name : [`.${name}`, `[${name}]`, `['${name}']`][style];
    return pairsOf(field, style, path + step);
  });
}

testEach("a value binds back to itself from a query, a form, multipart and JSON", (s) =>
  fc.assert(
    fc.asyncProperty(objects(s), fc.nat(2), async ([{ build }, value], style) => {
      const schema = build(s);
      const json = JSON.parse(JSON.stringify(value, toJson));
      const pairs = pairsOf(json, style);
      const encoded = new URLSearchParams(pairs).toString();
      assert.deepEqual(await valueOf(query(schema), encoded), value);
      assert.deepEqual(await valueOf(form(schema), { form: encoded }), value);
      assert.deepEqual(await valueOf(form(schema), multipart(...pairs.toReversed())), value);
      assert.deepEqual(await valueOf(body(schema), { json }), value);
    }),
    RUNS,
  ));
