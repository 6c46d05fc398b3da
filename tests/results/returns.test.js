import assert from "node:assert/strict";
import { test } from "node:test";
import { scope, type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { get, reply, serverEvent } from "handspring";
import { csv } from "handspring/csv";
import { xml } from "handspring/xml";
import { appOf, jsonOf } from "../support.js";
import { accepting, answer, streamOf, summary } from "./support.js";

const boom = () => assert.fail("A transform ran");
const secret = "secret";
const V = v.object({ id: v.number() });
const Z = z.object({ id: z.number() });
const A = type({ id: "number" });
const VTree = v.object({ id: v.number(), kids: v.array(v.lazy(() => VTree)) });
const ZTree = z.object({
  id: z.number(),
  get kids() {
    return z.array(ZTree);
  },
});
const row = { id: 1, secret };

/** By name: the schema in valibot, zod and ArkType, the result, and what goes out. */
const CASES = {
  "an object": [[V, Z, A], row, { id: 1 }],
  "a class": [[V, Z, A], Object.create({ id: 1, secret }), { id: 1 }],
  "toJSON": [[V, Z, A], { toJSON: () => row }, { id: 1 }],
  "a list": [[v.array(V), z.array(Z), A.array()], [row], [{ id: 1 }]],
  "a tuple": [[v.tuple([V]), z.tuple([Z]), type([A])], [row, row], [{ id: 1 }]],
  "a record": [
    [v.record(v.string(), V), z.record(z.string(), Z), type({ "[string]": A })],
    JSON.parse('{"__proto__":{"id":1,"secret":1}}'),
    JSON.parse('{"__proto__":{"id":1}}'),
  ],
  "optional and nullable fields": [
    [
      v.object({ a: v.optional(V), b: v.nullable(V), c: v.nullable(V) }),
      z.object({ a: Z.optional(), b: Z.nullable(), c: Z.nullable() }),
      type({ "a?": A, b: A.or("null"), c: A.or("null") }),
    ],
    { a: row, b: row, c: null },
    { a: { id: 1 }, b: { id: 1 }, c: null },
  ],
  "a tagged union": [
    [
      v.array(v.variant("t", [v.object({ t: v.literal("a"), secret: v.string() }), v.object({ t: v.literal("b") })])),
      z.array(
        z.discriminatedUnion("t", [
          z.object({ t: z.literal("a"), secret: z.string() }),
          z.object({ t: z.literal("b") }),
        ]),
      ),
      type({ t: "'a'", secret: "string" }).or({ t: "'b'" }).array(),
    ],
    [{ t: "a", secret, x: 1 }, { t: "b", secret }, { toJSON: () => ({ t: "b", secret }) }],
    [{ t: "a", secret }, { t: "b" }, { t: "b" }],
  ],
  "a mixed union": [
    [
      v.array(v.union([v.string(), v.date(), V, v.array(V)])),
      z.array(z.union([z.string(), z.date(), Z, z.array(Z)])),
      type("string | Date").or(A).or(A.array()).array(),
    ],
    ["a", new Date(0), row, [row]],
    ["a", "1970-01-01T00:00:00.000Z", { id: 1 }, [{ id: 1 }]],
  ],
  "an intersection": [
    [v.intersect([V, v.object({ n: v.bigint() })]), Z.and(z.object({ n: z.bigint() })), A.and({ n: "bigint" })],
    { ...row, n: 1n },
    { id: 1, n: "1" },
  ],
  "recursion": [
    [VTree, ZTree, scope({ tree: { id: "number", kids: "tree[]" } }).export().tree],
    { ...row, kids: [{ ...row, kids: [{ ...row, kids: [] }] }] },
    { id: 1, kids: [{ id: 1, kids: [{ id: 1, kids: [] }] }] },
  ],
  "Maps and Sets": [
    [v.object({ m: v.map(v.string(), V), s: v.set(V) }), z.object({ m: z.map(z.string(), Z), s: z.set(Z) })],
    { m: new Map([["k", row]]), s: new Set([row]) },
    { m: { k: { id: 1 } }, s: [{ id: 1 }] },
  ],
  "a loose object": [[v.looseObject({ a: V }), z.looseObject({ a: Z })], { a: row, b: 2 }, { a: { id: 1 }, b: 2 }],
};

for (const [name, [schemas, result, expected]] of Object.entries(CASES)) {
  test(`returns drops what it does not declare: ${name}`, async () => {
    for (const returns of schemas) {
      for (const validateResults of [false, true]) {
        const response = await answer(result, { returns, validateResults });
        assert.deepEqual(response.reported, []);
        assert.deepEqual(await jsonOf(response), expected, returns["~standard"].vendor);
      }
    }
  });
}

test("returns runs no transforms and fills no defaults", async () => {
  const schemas = [
    v.object({ a: v.pipe(V, v.transform(boom)), b: v.optional(v.number(), 1), toString: v.optional(v.string()) }),
    z.object({ a: Z.transform(boom), b: z.number().default(1) }),
    type({ a: A.pipe(boom), b: "number = 1" }),
  ];
  for (const returns of schemas) assert.deepEqual(await jsonOf(answer({ a: row }, { returns })), { a: { id: 1 } });
});

test("returns filters every format, and a stream by its item's schema or a list's", async () => {
  const types = ["application/json", "application/x-ndjson", "text/event-stream", "text/csv"];
  const lists = [v.array(V), z.array(Z), A.array(), v.union([v.array(V), v.array(v.string())])];
  for (const returns of [V, Z, A, ...lists]) {
    for (const accept of types) {
      const spec = accepting(accept, { returns, converters: [csv()], validateResults: true });
      assert.match(await summary(streamOf(row, serverEvent(row)), spec), /^200 (?!.*secret).*1.*1/s);
    }
  }
  assert.match(
    await summary(row, accepting("text/xml", { returns: V, converters: [xml()] })),
    /<response><id>1<\/id><\/r/,
  );
});

test("returns only binds a 2xx", async () => {
  assert.deepEqual(await jsonOf(answer(reply(row, { status: 201 }), { returns: V }), 201), { id: 1 });
  assert.deepEqual(await jsonOf(answer(reply({ why: 1 }, { status: 409 }), { returns: V }), 409), { why: 1 });
  assert.equal(await summary(undefined, accepting("a/b", { returns: v.undefined() })), "204 -");
});

test("validateResults makes a wrong result a reported 500", async () => {
  for (const returns of [V, Z, A]) {
    assert.equal(await summary({ id: "1" }, { returns }), '200 application/json {"id":"1"}');
    for (const result of [{ id: "1" }, streamOf({ id: "1" })]) {
      const { status, reported } = await answer(result, { returns, validateResults: true });
      assert.equal(status, 500);
      assert.match(reported[0].message, /GET \/: the result contradicts returns \(id: /);
    }
  }
});

test("a schema whose fields cannot be read is refused when the app is built", () => {
  const standard = { version: 1, vendor: "other", validate: (value) => ({ value }) };
  const jsonSchema = { input: boom, output: boom };
  for (const props of [standard, { ...standard, jsonSchema }]) {
    assert.throws(() => appOf([get("/", { returns: { "~standard": props } }, () => 1)]), /none could be dropped/);
  }
});
