import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import { Option, Schema as E } from "effect";
import * as v from "valibot";
import * as z from "zod";
import { z as z3 } from "zod/v3";
import { get } from "handspring";
import { csv } from "handspring/csv";
import { LIBRARIES, testEach } from "../binding/libraries.js";
import { appOf, jsonOf, send, sleep } from "../support.js";
import { accepting, answer, streamOf, summary } from "./support.js";

const effect = E.toStandardSchemaV1;
const row = { id: 1, hash: "HASH" };
const User = v.object({ id: v.number() });
const userOf = (s) => s.object({ id: s.number });

async function sends(returns, result, expected) {
  const response = await answer(result, { returns });
  assert.deepEqual(response.reported, []);
  assert.deepEqual(await jsonOf(response), expected);
}

async function refuses(returns, result, reason = /contradicts returns/) {
  const response = await answer(result, { returns });
  assert.equal(response.status, 500);
  assert.doesNotMatch(await response.text(), /HASH/);
  assert.match(response.reported[0].message, reason);
  assert.doesNotMatch(response.reported[0].message, /HASH/);
}

testEach("an object or a list where a scalar is declared is a reported 500", async (s) => {
  class Entity {
    hash = "HASH";
  }
  const results = [row, [row], new Entity(), new Map([["a", row]]), new Set([row]), { toJSON: () => row }];
  for (const scalar of [s.string, s.number, s.date, s.oneOf("a"), s.nullable(s.string), s.union(s.string, s.number)]) {
    for (const owner of results) {
      await refuses(s.object({ a: s.list(s.object({ owner: scalar })) }), { a: [{ owner }] });
    }
  }
  await refuses(s.object({ a: s.list(s.string) }), { a: ["x", row] }, /\(a\.1: this object stands where a string/);
  await refuses(s.object({ a: s.list(s.unknown) }), { a: row }, /where a list is declared/);
});

testEach("a Date, a Decimal or an ObjectId goes out for a string", async (s) => {
  class ObjectId {
    buffer = "HASH";
    toJSON = () => "65f0";
  }
  class Decimal128 {
    toJSON = () => ({ $numberDecimal: "1.50" });
    toString = () => "1.50";
  }
  const values = [new Date(0), new ObjectId(), new Decimal128(), 5n];
  const texts = ["1970-01-01T00:00:00.000Z", "65f0", "1.50", "5"];
  await sends(s.list(s.string), values, texts);
  await sends(s.list(s.union(s.string, userOf(s))), values, texts);
});

testEach("a required field that is lost on the way is a reported 500", async (s) => {
  const returns = s.object({ user: s.object({ id: s.number, name: s.string }) });
  const lost = [
    { id: 1, name: "Ada", toJSON: () => ({ _id: 1, name: "Ada" }) },
    { id: 1, name: () => "Ada" },
    { data: { id: 1, name: "Ada" } },
    { toJSON: () => JSON.stringify(row) },
    Promise.resolve({ id: 1, name: "Ada" }),
    new Date(0),
  ];
  for (const user of lost) await refuses(returns, { user });
  await sends(returns, { user: row }, { user: { id: 1 } });
});

testEach("a union's member is one whose rules the value meets", async (s) => {
  const role = (name) => s.check(s.string, (text) => text === name, "Another role");
  const either = s.union(s.object({ role: role("admin"), hash: s.string }), s.object({ role: role("user") }));
  await sends(either, { ...row, role: "user" }, { role: "user" });
  await sends(either, { ...row, role: "admin" }, { role: "admin", hash: "HASH" });
  await refuses(either, { ...row, role: "guest" }, /fits no member/);

  const own = s.check(s.object({ id: s.number, hash: s.string }), ({ id }) => id === 7, "Another user");
  await sends(s.union(own, userOf(s)), row, { id: 1 });
  await sends(s.union(s.object({ id: s.positive, hash: s.string }), userOf(s)), { ...row, id: 0 }, { id: 0 });
});

testEach("of the members that fit, the one that declares most wins", async (s) => {
  const either = s.union(s.object({ id: s.positive }), s.object({ id: s.number, name: s.string }));
  await sends(either, [row, { ...row, name: "Ada" }], [{ id: 1 }, { id: 1, name: "Ada" }]);
});

testEach("a union of lists is judged by all the items", async (s) => {
  const listOf = (owner) => s.list(s.object({ owner: s.nullable(owner) }));
  const either = s.union(listOf(s.number), listOf(userOf(s)));
  await sends(either, [{ owner: null }, { owner: row }], [{ owner: null }, { owner: { id: 1 } }]);
  await refuses(either, [{ owner: 1 }, { owner: row }]);
});

testEach("a value with an unknown tag fits no member", async (s) => {
  const either = s.variant("t", s.object({ t: s.oneOf("a"), hash: s.string }), s.object({ t: s.oneOf("b") }));
  for (const t of ["c", undefined, null]) await refuses(either, { ...row, t });
});

test("never keeps nothing, and a record only the keys of its pattern", async () => {
  const nothing = [
    v.objectWithRest(User.entries, v.never()),
    v.object({ id: v.number(), hash: v.optional(v.never()) }),
    z.object({ id: z.number(), hash: z.never().optional() }),
    z3.object({ id: z3.number() }).catchall(z3.never()),
    type({ id: "number", "hash?": "never" }),
    effect(E.Struct({ id: E.Number, hash: E.optionalKey(E.Never) })),
  ];
  for (const returns of nothing) await sends(returns, row, { id: 1 });
  const patterned = [
    v.record(v.pipe(v.string(), v.startsWith("x-")), v.string()),
    v.recordAsync(v.pipeAsync(v.string(), v.checkAsync((key) => Promise.resolve(key[0] === "x"))), v.string()),
    v.map(v.pipe(v.string(), v.startsWith("x-")), v.string()),
    z.record(z.templateLiteral(["x-", z.string()]), z.string()),
    z.record(z.string().regex(/^x-/), z.string()),
    z3.record(z3.string().startsWith("x-"), z3.string()),
    type({ "[/^x-/]": "string" }),
    effect(E.Record(E.TemplateLiteral(["x-", E.String]), E.String)),
  ];
  const headers = { "x-a": "1", hash: "HASH" };
  for (const returns of patterned) {
    for (const result of [headers, new Map(Object.entries(headers))]) await sends(returns, result, { "x-a": "1" });
  }
  await sends(z.record(z.number(), z.string()), { 7: "a", hash: "HASH" }, { 7: "a" });
  await sends(type({ "[/^a/]": { id: "number" }, "[/^b/]": "string" }), { a: row, b: "x", c: 1 }, {
    a: { id: 1 },
    b: "x",
  });
});

test("what a user wrote as open goes out whole", async () => {
  const open = [
    v.any(),
    v.looseObject({}),
    v.custom((it) => "id" in it),
    z.record(z.string(), z.unknown()),
    z.looseRecord(z.string().regex(/^x/), z.number()),
    z3.object({}).passthrough(),
    type("Record<string, unknown>"),
    effect(E.Json),
  ];
  for (const returns of open) await sends(returns, row, row);
  for (const custom of [v.custom, z.custom, z3.custom]) await refuses(custom((it) => typeof it === "string"), row);
  await refuses(v.instance(URL), row);
});

test("a lazy schema may be late, async or dependent on the value", async () => {
  const late = {};
  const lists = [
    v.array(v.lazy(() => late.valibot.wrapped)),
    v.lazy(() => late.list),
    z.array(z.lazy(() => late.zod.unwrap())),
    z.array(z.intersection(z.lazy(() => late.zod.unwrap()), z.object({}))),
    z3.array(z3.lazy(() => late.zod3)),
    effect(E.Array(E.suspend(() => late.effect))),
    v.arrayAsync(v.lazyAsync(() => Promise.resolve(User))),
    v.array(v.lazy((input) => typeof input === "string" ? v.string() : User)),
  ];
  const apps = lists.map((returns) =>
    appOf([get("/", { returns }, () => [row, row]), get("/stream", { returns }, () => streamOf(row))])
  );
  late.valibot = v.optional(User);
  late.list = v.array(User);
  late.zod = z.object({ id: z.number() }).optional();
  late.zod3 = z3.object({ id: z3.number() });
  late.effect = E.Struct({ id: E.Number });
  for (const app of apps) {
    assert.deepEqual(await jsonOf(send(app, "/")), [{ id: 1 }, { id: 1 }]);
    assert.deepEqual(await jsonOf(send(app, "/stream", accepting("application/x-ndjson"))), { id: 1 });
  }
  await refuses(v.lazy(() => late.missing), row, /cannot be read/);
});

for (const s of LIBRARIES.filter(({ name }) => name !== "Effect")) {
  const stored = s.object({ id: s.number, hash: s.string, salt: s.string });

  test(`a field that a transform removes stays home (${s.name})`, async () => {
    const returns = s.transform(stored, ({ id }) => ({ id }));
    for (const result of [{ ...row, salt: "HASH" }, row, { id: 1 }]) await sends(returns, result, { id: 1 });
    await sends(s.transform(stored, (user) => ({ ...user, hash: undefined })), row, { id: 1 });
    await sends(s.list(s.transform(s.object({ a: stored }), ({ a }) => ({ a: a.id }))), [{ a: { ...row, salt: "" } }], [
      { a: 1 },
    ]);
    await refuses(s.transform(stored, ({ id, salt }) => ({ id, salted: salt.length > 0 })), row);
    await refuses(s.transform(s.string, JSON.parse), row, /cannot be read/);

    const list = s.transform(s.list(stored), (users) => users.map(({ id }) => ({ id })));
    const table = await summary(streamOf(row), accepting("text/csv", { returns: list, converters: [csv()] }));
    assert.equal(table, "200 text/csv id\r\n1");
  });

  test(`a transform's output goes out as the handler gave it (${s.name})`, async () => {
    const price = s.transform(s.object({ price: s.number }), ({ price }) => ({ price: price / 100, unit: "EUR" }));
    await sends(price, { price: 5, unit: "USD", hash: "HASH" }, { price: 5, unit: "USD" });
    await sends(s.transform(s.object({ _id: s.number }), ({ _id }) => ({ id: _id })), row, { id: 1 });
    await sends(s.transform(s.string, (text) => text.split(",")), ["a", "b"], ["a", "b"]);
  });
}

testEach("a rule that rejects is a reported 500", async (s) => {
  const down = s.checkAsync(s.string, () => sleep(1).then(() => Promise.reject(new Error("down"))), "Refused");
  const [object, union] = s.name === "valibot" ? [v.objectAsync, v.unionAsync] : [s.object, (all) => s.union(...all)];
  const either = union([object({ a: down, b: down, hash: s.string }), object({ a: down })]);
  await refuses(either, [{ ...row, a: "a", b: "b" }, { a: "a" }], /down/);
  await sleep(10);
}, "checkAsync");

test("Effect's classes and options are read by their fields", async () => {
  class Member extends E.Class("Member")({ id: E.Number }) {}
  await sends(effect(Member), Object.assign(new Member({ id: 1 }), row), { id: 1 });
  await sends(effect(E.Option(Member)), Option.some(row), { _tag: "Some", value: { id: 1 } });
});

test("where another library's JSON Schema leaves a doubt, the schema's own output decides", async () => {
  const properties = { id: { type: "number" } };
  const validate = ({ id }) => id ? { value: { id } } : { issues: [{ message: "No id" }] };
  const described = (input, output) => ({
    "~standard": { version: 1, vendor: "other", validate, jsonSchema: { input: () => input, output: () => output } },
  });
  const loose = { type: "object", properties, additionalProperties: true };
  const stored = { type: "object", properties: { ...properties, hash: { type: "string" } } };
  for (const returns of [described(loose, loose), described(stored, {})]) {
    await sends(returns, row, { id: 1 });
    await refuses(returns, { ...row, id: 0 });
  }
});

test("nested unions read each part of a value a bounded number of times", async () => {
  const node = (extra) => v.object({ next: v.optional(v.lazy(() => Chain)), [extra]: v.optional(v.string()) });
  const Chain = v.union([node("a"), node("b"), node("c")]);
  async function readsAt(depth) {
    let reads = 0;
    const link = (left) => {
      const next = left ? link(left - 1) : undefined;
      return {
        get next() {
          reads++;
          return next;
        },
      };
    };
    await jsonOf(answer(link(depth), { returns: Chain }));
    return reads;
  }
  assert.ok(await readsAt(100) <= 2 * await readsAt(50));
});

test("a field that is declared only as undefined or null sends no value", async () => {
  const schemas = [
    v.object({ id: v.number(), hash: v.optional(v.undefined()) }),
    z.object({ id: z.number(), hash: z.void() }),
    z3.object({ id: z3.number(), hash: z3.null().optional() }),
    type({ "id": "number", "hash?": "undefined" }),
    effect(E.Struct({ id: E.Number, hash: E.Undefined })),
  ];
  for (const returns of schemas) await sends(returns, row, { id: 1 });
  await sends(z.object({ a: z.null() }), { a: null }, { a: null });
  await sends(z.object({ a: z.null().transform(() => "none") }), { a: "none" }, { a: "none" });
});

test("a field that zod's overwrite removes stays behind", async () => {
  const Account = z.object({ id: z.number(), hash: z.string().optional() }).overwrite(({ id }) => ({ id }));
  await sends(z.array(Account), [row], [{ id: 1 }]);
  await sends(z.array(z.number()).overwrite((list) => list.sort()), [2, 1], [2, 1]);
});

test("an ArkType index signature for symbols admits no other key", async () => {
  await sends(type({ "id": "number", "[symbol]": "unknown" }), row, { id: 1 });
});

test("a form keeps only the declared names, with all their values", async () => {
  const returns = v.object({ id: v.number(), tag: v.array(v.string()) });
  const entries = new URLSearchParams("id=1&hash=HASH&tag=a&tag=b");
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  for (const form of [entries, data]) {
    const sent = await (await answer(form, { returns })).formData();
    assert.deepEqual([...sent], [["id", "1"], ["tag", "a"], ["tag", "b"]]);
  }
  assert.equal(await (await answer(entries, { returns: v.instance(URLSearchParams) })).text(), `${entries}`);
});
