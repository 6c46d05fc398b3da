import assert from "node:assert/strict";
import { body } from "handspring";
import { errorsOf, faultsOf, typed, valueOf } from "../args/support.js";
import { testEach } from "./libraries.js";

const on = new Date("2024-02-29");

testEach("JSON is never coerced into a type that it has", async (s) => {
  const arg = body(s.object({ n: s.number, b: s.boolean, t: s.string, l: s.list(s.number), gone: s.boolean }));
  const json = { n: "1", b: "true", t: 1, l: 1 };
  assert.deepEqual(await faultsOf(arg, { json }), ["b type", "gone missing", "l type", "n type", "t type"]);
});

testEach("dates and bigints are read from JSON at any depth", async (s) => {
  const arg = body(s.object({ l: s.list(s.tuple(s.date, s.bigint)), r: s.record(s.nullable(s.bigint)), tree: s.tree }));
  const tree = { on: "2024-02-29", kids: [{ on: "2024-02-29T01:00:00+01:00" }] };
  assert.deepEqual(
    await valueOf(arg, { json: { l: [["2024-02-29", 5]], r: { x: "9007199254740993", y: null }, tree } }),
    {
      l: [[on, 5n]],
      r: { x: 9007199254740993n, y: null },
      tree: { on, kids: [{ on }] },
    },
  );
  assert.deepEqual(await faultsOf(arg, { json: { l: [[0, 2 ** 53]], r: { x: 1.5 }, tree: { on: "2023-02-29" } } }), [
    "l[0][0] type",
    "l[0][1] type",
    "r.x type",
    "tree.on type",
  ]);
});

testEach("maps and sets are read from objects and arrays", async (s) => {
  const arg = body(s.object({ m: s.map(s.number, s.date), s: s.set(s.bigint) }));
  const value = { m: new Map([[1, on]]), s: new Set([1n, 2n]) };
  assert.deepEqual(await valueOf(arg, { json: { m: { 1: "2024-02-29" }, s: [1, "2", "1"] } }), value);
  assert.deepEqual(await faultsOf(arg, { json: { m: [], s: {} } }), ["m type", "s type"]);
}, "set");

testEach("in a union, a string becomes whichever member it spells", async (s) => {
  const read = (schema, json) => valueOf(body(s.list(schema)), { json });
  assert.deepEqual(await read(s.union(s.bigint, s.date), ["5", "2024-02-29"]), [5n, on]);
  assert.deepEqual(await read(s.union(s.date, s.oneOf("never")), ["never", "2024-02-29"]), ["never", on]);
  assert.deepEqual(await read(s.union(s.bigint, s.number), [5, "5"]), [5, 5n]);
  assert.deepEqual(await read(s.union(s.date, s.email), ["a@b.co", "2024-02-29"]), ["a@b.co", on]);
  const Tagged = s.variant("k", s.object({ k: s.oneOf(1), x: s.string }), s.object({ k: s.oneOf(2), x: s.date }));
  const x = "2024-02-29";
  assert.deepEqual(await read(Tagged, [{ k: 1, x }, { k: 2, x }]), [{ k: 1, x }, { k: 2, x: on }]);
});

testEach("an array is refused where an object or a record is declared", async (s) => {
  const Loose = s.object({ n: s.optional(s.number) });
  assert.deepEqual(await faultsOf(body(Loose), { json: [] }), [" type"]);
  const arg = body(s.object({ l: s.list(Loose), r: s.record(s.number), u: s.union(s.string, Loose) }));
  assert.deepEqual(await faultsOf(arg, { json: { l: [{}, []], r: [1], u: [] } }), ["l[1] type", "r type", "u type"]);
});

testEach("a record's key that would be dropped is an issue", async (s) => {
  const sent = typed("application/json", '{"__proto__":{"x":1},"ok":{}}');
  assert.deepEqual(await faultsOf(body(s.record(s.unknown)), sent), ["__proto__ invalid"]);
  const value = await valueOf(
    body(s.object({ on: s.date })),
    typed("application/json", '{"__proto__":{"x":1},"on":"2024-02-29"}'),
  );
  assert.deepEqual([value.on, value.x, {}.x], [on, undefined, undefined]);
});

testEach("a missing field, a null and a missing body are told apart", async (s) => {
  const Item = s.object({ items: s.list(s.object({ sku: s.string })) });
  assert.deepEqual(await errorsOf(body(Item), { json: { items: [{ sku: "x" }, {}] } }), [
    { in: "body", name: "items[1].sku", code: "missing", detail: "Required" },
  ]);
  assert.deepEqual(await faultsOf(body(Item), { json: { items: null } }), ["items type"]);
  assert.deepEqual(await faultsOf(body(Item), { method: "POST" }), [" missing"]);
  assert.equal(await valueOf(body(s.optional(Item)), { method: "POST" }), undefined);
  assert.equal(await valueOf(body(s.nullable(Item)), { json: null }), null);
});
