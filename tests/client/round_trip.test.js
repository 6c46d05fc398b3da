// A random value of a random schema goes through the client, by each source, and reaches the handler unchanged.
import assert from "node:assert/strict";
import fc from "fast-check";
import * as h from "handspring";
import { exactJson, unwrap } from "handspring/client";
import { testEach } from "../binding/libraries.js";
import { clientOf, received } from "./support.js";

const RUNS = { seed: 20241223, numRuns: 50 };
const NAMES = ["a", "b", "_a", "ü", "first name", "x.y", "$Date"];
const unit = fc.constantFrom(..."ab0 +&=%,;|./[]{}'\"\\\r\n-é中😀", "[]", "null");
const text = fc.string({ unit, maxLength: 5 });
const few = { maxLength: 3 };

/** A kind is a way to build a schema, with the arbitrary of its values. */
const kind = (build, values) => ({ build, values, [fc.toStringMethod]: () => "schema" });

function scalars(strings) {
  return fc.constantFrom(
    kind((s) => s.string, strings),
    kind((s) => s.number, fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((n) => n + 0)),
    kind((s) => s.bigint, fc.bigInt()),
    kind((s) => s.boolean, fc.boolean()),
    kind((s) => s.date, fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true })),
    kind((s) => s.oneOf("x", "007", 5), fc.constantFrom("x", "007", 5)),
  );
}

const listOf = (it, size = few) => kind((s) => s.list(it.build(s)), fc.array(it.values, size));
const nullable = (it) => kind((s) => s.nullable(it.build(s)), fc.option(it.values));

function objectOf(fields) {
  const schemaOf = (s, [name, field, optional]) => [name, optional ? s.optional(field.build(s)) : field.build(s)];
  const model = Object.fromEntries(fields.map(([name, field]) => [name, field.values]));
  const requiredKeys = fields.filter(([, , optional]) => !optional).map(([name]) => name);
  const values = fc.record(model, { requiredKeys }).map((value) => ({ ...value }));
  return kind((s) => s.object(Object.fromEntries(fields.map((field) => schemaOf(s, field)))), values);
}

function objectsOf(kinds) {
  const field = fc.tuple(fc.constantFrom(...NAMES), kinds, fc.boolean());
  return fc.uniqueArray(field, { ...few, minLength: 1, selector: ([name]) => name }).map(objectOf);
}

function anyKind(s) {
  const entries = (it) => fc.uniqueArray(fc.tuple(text, it.values), { ...few, selector: ([key]) => key });
  return fc.letrec((tie) => {
    const any = tie("any");
    const collections = [
      any.map((it) =>
        kind((s) => s.set(it.build(s)), fc.array(it.values, { maxLength: 1 }).map((all) => new Set(all)))
      ),
      any.map((it) => kind((s) => s.map(s.string, it.build(s)), entries(it).map((all) => new Map(all)))),
    ];
    return {
      any: fc.oneof(
        { maxDepth: 3, depthSize: "large" },
        scalars(text),
        objectsOf(fc.oneof(any, any.map(nullable))),
        any.map((it) => listOf(it)),
        any.map((it) => kind((s) => s.record(it.build(s)), entries(it).map(Object.fromEntries))),
        fc.tuple(any, any).map(([x, y]) => kind((s) => s.tuple(x.build(s), y.build(s)), fc.tuple(x.values, y.values))),
        ...s.set ? collections : [],
      ),
    };
  }).any;
}

function forAll(kinds, s, check) {
  const samples = kinds.chain((it) => fc.tuple(fc.constant(it), it.values));
  return fc.assert(fc.asyncProperty(samples, ([{ build }, value]) => check(build(s), value)), RUNS);
}

async function assertArrives(arg, input, value, spec) {
  assert.deepEqual((await received({ arg }, input, spec)).arg, value);
}

const MULTIPART = { "content-type": "multipart/form-data" };
const name = "value";

testEach(
  "an object arrives as a whole query, form, multipart form or body",
  (s) =>
    forAll(objectsOf(anyKind(s)), s, async (schema, value) => {
      await assertArrives(h.query(schema), { query: value }, value);
      await assertArrives(schema, { query: value }, value);
      await assertArrives(h.form(schema), { form: value }, value);
      await assertArrives(h.form(schema), { form: value, headers: MULTIPART }, value);
      await assertArrives(h.body(schema), { body: value }, value);
    }),
);

testEach(
  "any value arrives by name in a query, a form or a part",
  (s) =>
    forAll(anyKind(s), s, async (schema, value) => {
      await assertArrives(h.query(schema, { name }), { query: { value } }, value);
      await assertArrives(h.query(schema, { name, split: "," }), { query: { value } }, value);
      await assertArrives(h.form(schema, { name }), { form: { value } }, value);
      await assertArrives(h.part(schema, { name }), { parts: { value } }, value);
    }),
);

testEach("a scalar or a list arrives in a path, a matrix variable, a header or a cookie", (s) => {
  const words = scalars(fc.stringMatching(/^[a-z%;=+&?#][a-z%;=+&?# .]{0,4}[a-z]$/));
  return forAll(fc.oneof(words, words.map((it) => listOf(it, { ...few, minLength: 1 }))), s, async (schema, value) => {
    const options = { name, split: "," };
    await assertArrives(h.path(schema, options), { path: { value } }, value, { pattern: "/:value" });
    await assertArrives(h.matrix(schema, options), { matrix: { value } }, value, { pattern: "/cars" });
    await assertArrives(h.header(schema, options), { headers: { value } }, value);
    await assertArrives(h.cookie(schema, { name }), { cookies: { value } }, value);
  });
});

testEach(
  "with exactJson, a value comes back unchanged",
  (s) =>
    forAll(objectsOf(anyKind(s)), s, async (schema, value) => {
      const routes = [h.post("/", { args: { sent: h.body(schema) }, returns: schema }, ({ sent }) => sent)];
      const { api } = clientOf(routes, { format: exactJson() }, { converters: [exactJson()] });
      assert.deepEqual(await unwrap(api["/"].post({ body: value })), value);
    }),
);
