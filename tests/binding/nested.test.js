import assert from "node:assert/strict";
import { query } from "handspring";
import { errorsOf, faultsOf, refusalOf, valueOf } from "../args/support.js";
import { testEach } from "./libraries.js";

testEach("every spelling of a key reaches the same field", async (s) => {
  const schema = s.object({ o: s.object({ l: s.list(s.object({ n: s.number })) }) });
  const keys = ["o.l[0].n", "o[l][0][n]", "o['l'][0]['n']", 'o["l"].0.n', "o.l[].n", "o%5Bl%5D%5b0%5d%2En"];
  for (const key of keys) assert.deepEqual(await valueOf(query(schema), `&&${key}=1&`), { o: { l: [{ n: 1 }] } }, key);
});

testEach("a declared name may hold a dot or brackets", async (s) => {
  const schema = s.object({ "hub.mode": s.string, "page[size]": s.number, o: s.object({ "x.y": s.number }) });
  assert.deepEqual(await valueOf(query(schema), "hub.mode=s&page[size]=5&o['x.y']=1"), {
    "hub.mode": "s",
    "page[size]": 5,
    o: { "x.y": 1 },
  });
  assert.equal(await valueOf(query(s.number, { name: "page[size]" }), "page%5Bsize%5D=5"), 5);
});

testEach("with a name, an object binds only the fields under it", async (s) => {
  const arg = query(s.object({ n: s.number }), { name: "f" });
  assert.deepEqual(await valueOf(arg, "n=1&f.n=2&ff.n=3"), { n: 2 });
  assert.deepEqual(await faultsOf(arg, "f[n]=x"), ["f.n type"]);
  assert.deepEqual(await faultsOf(arg, "n=1"), ["f missing"]);
  assert.deepEqual(await faultsOf(arg, "f=1"), ["f type"]);
});

testEach("a list takes one value or many, and drops blanks unless they are strings", async (s) => {
  const [numbers, strings] = [query(s.list(s.number)), query(s.list(s.string))];
  assert.deepEqual(await valueOf(numbers, "a=1"), [1]);
  assert.deepEqual(await valueOf(numbers, "a=1&a=&a[]=2"), [1, 2]);
  assert.deepEqual(await valueOf(numbers, "a="), []);
  assert.deepEqual(await valueOf(strings, "a="), []);
  assert.deepEqual(await valueOf(strings, "a=x,y&a="), ["x,y", ""]);
  assert.deepEqual(await faultsOf(numbers, "a=1&a=&a=x"), ["a[2] type"]);
  assert.deepEqual(await faultsOf(numbers, "a=1,2"), ["a[0] type"]);
});

testEach("split trims, and an escaped comma is data only in a string", async (s) => {
  const split = (item, at = ",") => query(s.list(item), { split: at });
  assert.deepEqual(await valueOf(split(s.string), "a=x,+y%2Cz&a=w"), ["x", "y,z", "w"]);
  assert.deepEqual(await valueOf(split(s.number), "a=1%2C2,,3,"), [1, 2, 3]);
  assert.deepEqual(await valueOf(split(s.oneOf("x", "y")), "a=x%2Cy"), ["x", "y"]);
  assert.deepEqual(await valueOf(split(s.number, "|"), "a=1|2%7C3"), [1, 2, 3]);
  assert.deepEqual(await valueOf(query(s.tuple(s.number, s.number), { split: "," }), "a=1.5,2"), [1.5, 2]);
  const whole = query(s.object({ ids: s.list(s.number), q: s.string }), { split: "," });
  assert.deepEqual(await valueOf(whole, "ids=1,2&q=a,b"), { ids: [1, 2], q: "a,b" });
});

testEach("indices give order, gaps close, and an issue names the index as it was sent", async (s) => {
  const arg = query(s.object({ l: s.list(s.object({ n: s.positive, m: s.list(s.number) })) }));
  const rows = [{ n: 1, m: [4, 5] }, { n: 2, m: [3] }];
  assert.deepEqual(await valueOf(arg, "l[10].n=2&l[10].m=3&l[9].m[7]=5&l[9].m[2]=4&l[9].n=1"), { l: rows });
  assert.deepEqual(await faultsOf(arg, "l[3].n=0&l[3].m=1&l[7].m[5]=x"), [
    "l[3].n invalid",
    "l[7].m[5] type",
    "l[7].n missing",
  ]);
  for (const index of ["-1", "x", "1.5"]) {
    assert.match(await refusalOf(arg, `l[${index}].n=1`), /^400 .* not a list index/);
  }
});

testEach("rows without indices start anew when a key comes again", async (s) => {
  const arg = query(s.list(s.object({ n: s.number, t: s.optional(s.list(s.string)) })));
  const sent = "a[][n]=1&a[][t][]=x&a[][t][]=y&a[][n]=2";
  assert.deepEqual(await valueOf(arg, sent), [{ n: 1, t: ["x", "y"] }, { n: 2 }]);
});

testEach("a tuple converts by place, and its gaps stay", async (s) => {
  const arg = query(s.tuple(s.string, s.number, s.boolean));
  assert.deepEqual(await valueOf(arg, "a=1&a=1&a=1"), ["1", 1, true]);
  assert.deepEqual(await valueOf(arg, "a[2]=no&a[0]=x&a[1]=2"), ["x", 2, false]);
  assert.deepEqual(await faultsOf(arg, "a[0]=x&a[2]=no"), ["a[1] missing"]);
});

testEach("sets and maps convert their keys and values", async (s) => {
  const arg = query(s.object({ s: s.set(s.number), m: s.map(s.number, s.date) }));
  const value = { s: new Set([1, 2]), m: new Map([[7, new Date("2024-02-29")]]) };
  assert.deepEqual(await valueOf(arg, "s=1&s=2&s=01&m[7]=2024-02-29"), value);
  assert.deepEqual(await faultsOf(arg, "s=1&s=x&m[7]=y"), ["m.7 type", "s[1] type"]);
}, "set");

testEach("a record of plain values takes its keys as they are", async (s) => {
  assert.deepEqual(await valueOf(query(s.record(s.string)), "x.y=1&l[]=&_m=on&x.y=2"), {
    "x.y": "1",
    "l[]": "",
    _m: "on",
  });
  assert.deepEqual(await valueOf(query(s.record(s.list(s.string))), "x.y=1&x.y=2&e="), { "x.y": ["1", "2"], e: [""] });
  assert.deepEqual(await valueOf(query(s.record(s.number)), "example.com=1&b=2"), { "example.com": 1, b: 2 });
  assert.deepEqual(await valueOf(query(s.record(s.string))), {});
  const nested = query(s.object({ r: s.record(s.number) }));
  assert.deepEqual(await valueOf(nested, "r[a.b]=1&r.c=2&r.d.e=3"), { r: { "a.b": 1, c: 2, "d.e": 3 } });
});

testEach("a record of objects follows the key grammar", async (s) => {
  const arg = query(s.record(s.object({ n: s.number })));
  assert.deepEqual(await valueOf(arg, "x.n=1&y[n]=2"), { x: { n: 1 }, y: { n: 2 } });
});

testEach("an optional object is absent until one of its fields is sent", async (s) => {
  const Range = s.object({ from: s.number, to: s.optional(s.number, 9) });
  const arg = query(s.object({ r: s.optional(Range) }));
  assert.deepEqual(await valueOf(arg, "other=1&r.other=1"), {});
  assert.deepEqual(await valueOf(arg, "r.from=1&r.to="), { r: { from: 1, to: 9 } });
  assert.deepEqual(await faultsOf(arg, "r.to=1"), ["r.from missing"]);
  assert.equal(await valueOf(query(s.optional(Range)), "other=1"), undefined);
  assert.deepEqual(await valueOf(query(s.object({ r: s.nullable(Range) })), "r="), { r: null });
});

testEach("a tag chooses the variant, and so the conversion", async (s) => {
  const arg = query(s.variant(
    "kind",
    s.object({ kind: s.oneOf("text"), value: s.string }),
    s.object({ kind: s.oneOf("count"), value: s.number }),
  ));
  assert.deepEqual(await valueOf(arg, "value=007&kind=text"), { kind: "text", value: "007" });
  assert.deepEqual(await valueOf(arg, "value=007&kind=count"), { kind: "count", value: 7 });
  assert.deepEqual(await faultsOf(arg, "value=x&kind=count"), ["value type"]);
  const [wrong, ...others] = await errorsOf(arg, "value=1&kind=other");
  // Effect blames the union, and not its tag.
  if (s.name === "Effect") return assert.match(wrong.detail, /"kind": "text".*"kind": "count"/);
  assert.deepEqual(await faultsOf(arg, "value=1"), ["kind missing"]);
  assert.deepEqual([wrong.name, others], ["kind", []]);
  assert.match(wrong.detail, /count.*text|text.*count/);
});

testEach("a union without tags goes by what was sent", async (s) => {
  const arg = query(s.union(s.object({ id: s.number }), s.object({ on: s.date })));
  assert.deepEqual(await valueOf(arg, "id=1"), { id: 1 });
  assert.deepEqual(await valueOf(arg, "on=2024-02-29"), { on: new Date("2024-02-29") });
  const oneOrMany = query(s.union(s.number, s.list(s.number), s.object({ gt: s.number })));
  assert.equal(await valueOf(oneOrMany, "a=1"), 1);
  assert.deepEqual(await valueOf(oneOrMany, "a=1&a=2"), [1, 2]);
  assert.deepEqual(await valueOf(oneOrMany, "a[]=1"), [1]);
  assert.deepEqual(await valueOf(oneOrMany, "a[gt]=1"), { gt: 1 });
});

testEach("an intersection binds the fields of both sides", async (s) => {
  const arg = query(s.both(s.object({ n: s.number }), s.object({ on: s.date })));
  assert.deepEqual(await valueOf(arg, "n=1&on=2024-02-29"), { n: 1, on: new Date("2024-02-29") });
  assert.deepEqual(await faultsOf(arg, "n=x"), ["n type", "on missing"]);
});

testEach("a recursive schema binds as deep as it is sent", async (s) => {
  const on = new Date("2024-02-29");
  const sent = "on=2024-02-29&kids[0].on=2024-02-29&kids[0].kids[4].on=";
  assert.deepEqual(await valueOf(query(s.tree), `${sent}2024-02-29`), { on, kids: [{ on, kids: [{ on }] }] });
  assert.deepEqual(await faultsOf(query(s.tree), `${sent}x`), ["kids[0].kids[4].on type"]);
});

testEach("a transform on an object or a field sees converted input", async (s) => {
  const Sum = s.transform(s.object({ l: s.list(s.transform(s.number, (n) => n * 2)) }), ({ l }) => l[0] + l[1]);
  assert.equal(await valueOf(query(Sum), "l=1&l=2"), 6);
});

testEach("unknown fields are ignored, unless the schema is strict", async (s) => {
  assert.deepEqual(await valueOf(query(s.object({ n: s.number })), "n=1&admin=1&x[y]=%FF&[=1&=2"), { n: 1 });
  const strict = query(s.strict({ n: s.number, o: s.optional(s.strict({ m: s.number })) }));
  assert.deepEqual(await faultsOf(strict, "n=1&admin=1&o.m=1&o.x=1"), ["admin invalid", "o.x invalid"]);
  assert.deepEqual(await faultsOf(strict, "n=1&n[x]=2"), ["n invalid"]);
}, "strict");

testEach("no key reaches a prototype", async (s) => {
  const sent = "n=1&__proto__[x]=1&constructor[prototype][x]=1";
  assert.deepEqual(await valueOf(query(s.object({ n: s.number })), sent), { n: 1 });
  assert.deepEqual(await faultsOf(query(s.record(s.unknown)), sent), ["__proto__ invalid", "constructor invalid"]);
  assert.deepEqual(await faultsOf(query(s.record(s.string)), "__proto__=1&toString=2"), ["__proto__ invalid"]);
  assert.deepEqual({ ...await valueOf(query(s.object({ valueOf: s.optional(s.string) }))) }, {});
  assert.equal({}.x, undefined);
});
