// Plain data under `returns` is written by a plan. Advice makes a route filter first, and the two must answer alike.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import { get, reply } from "handspring";
import { appOf, jsonOf, send } from "../support.js";

const SEED = 16;
const SEES_THE_VALUE = { advice: [{ beforeWrite: () => undefined }] };

async function answerTo(returns, value, config, init) {
  const app = appOf([get("/", { returns }, () => value)], { report() {}, ...config });
  const response = await send(app, "/", init);
  return { status: response.status, headers: [...response.headers], text: await response.text() };
}

async function assertAlike(returns, value, init) {
  const planned = await answerTo(returns, value, {}, init);
  assert.deepEqual(planned, await answerTo(returns, value, SEES_THE_VALUE, init));
  return planned;
}

class Entity {
  id = 1;
  secret = "hash";
}

const anyUnit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
const text = fc.oneof(fc.string(), fc.string({ unit: anyUnit }), fc.string({ unit: "binary", maxLength: 80 }));
const atom = fc.oneof(text, fc.double(), fc.integer(), fc.boolean(), fc.bigInt(), fc.date(), fc.constant(null));
const oddity = fc.constantFrom(
  undefined,
  () => "hash",
  Symbol("hash"),
  new Entity(),
  new Set([1]),
  new Map([["id", 1]]),
  new Uint8Array([1]),
  new String("boxed"),
  { secret: "hash" },
  { toJSON: () => ({ id: 2 }), id: 1 },
  Object.assign([1], { toJSON: () => [2] }),
  [{ id: 1, secret: "hash" }],
);
const mostly = (values) => fc.oneof({ arbitrary: values, weight: 20 }, atom, oddity);
const name = fc.constantFrom("id", "name", "größe", 'a"b', "7", "toJSON", "toString", "constructor");

function objectOf(fields) {
  const entries = Object.entries(fields);
  const schema = v.object(Object.fromEntries(entries.map(([key, field]) => [key, field.schema])));
  const values = Object.fromEntries(entries.map(([key, field]) => [key, field.values]));
  return { schema, values: mostly(fc.record(values).map((object) => ({ secret: "hash", ...object }))) };
}

/** A schema, and values that mostly fit it. */
const { declared } = fc.letrec((tie) => ({
  declared: fc.oneof(tie("object"), tie("list")),
  any: fc.oneof({ maxDepth: 3 }, tie("leaf"), tie("leaf"), tie("optional"), tie("declared")),
  leaf: fc.constantFrom(v.string(), v.number(), v.date(), v.literal("a")).map((schema) => ({
    schema,
    values: mostly(atom),
  })),
  optional: tie("any").map(({ schema, values }) => ({
    schema: v.optional(schema),
    values: fc.option(values, { nil: undefined, freq: 2 }),
  })),
  object: fc.dictionary(name, tie("any"), { maxKeys: 4 }).map(objectOf),
  list: tie("any").map(({ schema, values }) => ({
    schema: v.array(schema),
    values: mostly(fc.array(values, { maxLength: 3 })),
  })),
}));

test("any value is written as the filter would have it written", async () => {
  const cases = declared.chain(({ schema, values }) => values.map((value) => ({ schema, value })));
  const holds = fc.asyncProperty(cases, async ({ schema, value }) => {
    const { text } = await assertAlike(schema, value);
    assert.doesNotMatch(text, /hash/);
  });
  await fc.assert(holds, { seed: SEED, numRuns: 600 });
});

test("every code unit is written as JSON.stringify writes it", async () => {
  const strings = Array.from({ length: 0x10000 }, (_, code) => `a${String.fromCharCode(code)}`);
  assert.equal((await answerTo(v.array(v.string()), strings)).text, JSON.stringify(strings));
});

test("a date is written as its toJSON writes it, with or without returns", async () => {
  const edges = ["0000-01-01", "0999-12-31T23:59:59.999Z", "9999-12-31", "+010000-01-01", "-000001-01-01", "never"];
  const usual = fc.sample(fc.date({ min: new Date("1900"), max: new Date("2200") }), { seed: SEED, numRuns: 300 });
  const dates = [...edges.map((edge) => new Date(edge)), ...usual];
  for (const returns of [v.array(v.date()), undefined]) {
    assert.equal((await answerTo(returns, dates)).text, JSON.stringify(dates));
  }
});

test("a date that has its own way of being written keeps it", async () => {
  class Day extends Date {
    toISOString() {
      return super.toISOString().slice(0, 10);
    }
  }
  const stamp = Object.assign(new Date(5), { toJSON: () => 5 });
  for (const [date, json] of [[new Day(0), '["1970-01-01"]'], [stamp, "[5]"]]) {
    assert.equal((await assertAlike(v.array(v.date()), [date])).text, json);
  }
});

const Row = v.object({ id: v.number() });

test("a reply's headers, HEAD and conditions apply", async () => {
  const tagged = reply({ id: 1, secret: "hash" }, { etag: "v1", type: "application/vnd.row+json" });
  assert.equal((await assertAlike(Row, tagged)).text, '{"id":1}');
  assert.equal((await assertAlike(Row, tagged, { method: "HEAD" })).text, "");
  assert.equal((await assertAlike(Row, tagged, { headers: { "if-none-match": '"v1"' } })).status, 304);
  assert.equal((await assertAlike(Row, reply({ id: 1 }, { status: 204 }))).text, "");
});

test("a converter that replaces JSON still writes the result", async () => {
  const converters = [{ types: ["application/json"], write: (value) => JSON.stringify({ data: value }) }];
  assert.equal((await answerTo(Row, { id: 1, secret: "hash" }, { converters })).text, '{"data":{"id":1}}');
});

test("a result that fails halfway, or asks its own route, leaves nothing in another answer", async () => {
  let inner;
  const results = [
    [{ id: 1 }, {
      get id() {
        throw new Error("Gone");
      },
    }],
    [{ id: 2 }, { id: {} }],
    [{ id: 3 }],
    [{ id: 4 }, {
      get id() {
        inner = app.fetch(new Request("http://localhost/"));
        return 5;
      },
    }],
    [{ id: 6 }],
  ];
  const app = appOf([get("/", { returns: v.array(Row) }, () => results.shift())], { report() {} });
  assert.equal((await send(app, "/")).status, 500);
  assert.equal((await send(app, "/")).status, 500);
  assert.deepEqual(await jsonOf(send(app, "/")), [{ id: 3 }]);
  assert.deepEqual(await jsonOf(send(app, "/")), [{ id: 4 }, { id: 5 }]);
  assert.deepEqual(await jsonOf(inner), [{ id: 6 }]);
});
