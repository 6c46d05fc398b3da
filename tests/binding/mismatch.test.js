import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import * as z from "zod";
import { z as z3 } from "zod/v3";
import { body, derive, form, part, post, query } from "handspring";
import { xml } from "handspring/xml";
import { faultsOf, FORM, multipart, typed, valueOf } from "../args/support.js";
import { appOf, send } from "../support.js";
import { LIBRARIES, testEach } from "./libraries.js";

/** Each declared field, with a valid value. */
function fieldsOf(s) {
  const row = s.object({ n: s.optional(s.number) });
  return {
    text: [s.string, "a"],
    count: [s.number, 2],
    flag: [s.boolean, true],
    either: [s.union(s.number, s.boolean), 2],
    ids: [s.list(s.number), [2, 3]],
    names: [s.list(s.string), ["a", "b"]],
    row: [row, { n: 2 }],
    rows: [s.list(row), [{ n: 2 }]],
    counts: [s.record(s.number), { n: 2 }],
    mixed: [s.union(s.number, s.list(s.number)), 2],
    choice: [s.union(s.number, s.object({ n: s.number })), 2],
    open: [s.unknown, "a"],
  };
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));
/** All fields are optional, so that losing one would pass unnoticed. */
const optionalsOf = (s) => mapValues(fieldsOf(s), ([schema]) => s.optional(schema));
const Declared = v.object(optionalsOf(LIBRARIES[0]));
const NEW = 777;

/** A value and an object under one name. */
class Both {
  constructor(value, fields) {
    Object.assign(this, { value, fields });
  }
}

function toPairs(value, name) {
  if (value instanceof Both) return [...toPairs(value.value, name), ...toPairs(value.fields, name)];
  if (typeof value !== "object") return [[name, `${value}`]];
  return Object.entries(value).flatMap(([key, member]) => toPairs(member, name ? `${name}[${key}]` : key));
}

function toXml(value) {
  if (value instanceof Both) return toXml(value.value) + toXml(value.fields);
  if (Array.isArray(value)) return value.map((item) => toXml({ item })).join("");
  if (typeof value !== "object") return `${value}`;
  return Object.entries(value).map(([name, member]) => `<${name}>${toXml(member)}</${name}>`).join("");
}

const asQuery = (value) => ({ url: `/?${new URLSearchParams(toPairs(value))}` });
const asParts = (value) => multipart(...toPairs(value));
const asXml = (root) => typed("application/xml", toXml({ root }));
const whole = (source) => (s) => source(s.object(optionalsOf(s)));
const oneByOne = (source) => (s) =>
  derive(mapValues(optionalsOf(s), (schema, name) => source(schema, { name })), (values) => values);

/** Each is how the fields are declared, and how they are sent. */
const SOURCES = {
  "a query": [whole(query), asQuery],
  "a query's own arguments": [oneByOne(query), asQuery],
  "a form": [whole(form), (value) => ({ form: `${new URLSearchParams(toPairs(value))}` })],
  "a multipart form": [whole(form), asParts],
  "parts": [oneByOne(part), asParts],
  "XML": [whole(body), asXml],
};

const wrapped = fc.array(fc.constantFrom((it) => [it], (it) => ({ n: it })), { maxLength: 3 })
  .map((wrappers) => wrappers.reduce((value, wrap) => wrap(value), NEW));
const shapes = fc.oneof(
  { arbitrary: wrapped, weight: 4 },
  fc.constantFrom(new Both(NEW, { n: 2 }), new Both(2, { n: NEW })),
);

for (const [source, [declare, requestOf]] of Object.entries(SOURCES)) {
  testEach(`${source}: a declared field in another shape is refused, or its data arrives`, async (s) => {
    let got;
    const app = appOf([post("/", { args: { a: declare(s) }, converters: [xml()] }, ({ a }) => void (got = a))]);
    async function statusOf(value) {
      const { url = "/", ...init } = requestOf(value);
      return (await send(app, url, { method: "POST", ...init })).status;
    }
    const valid = mapValues(fieldsOf(s), ([, value]) => value);
    assert.equal(await statusOf(valid), 204);
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(valid)), shapes, async (name, sent) => {
      const status = await statusOf({ ...valid, [name]: sent });
      if (status === 400) return;
      assert.equal(status, 204);
      assert.match(JSON.stringify(got[name]) ?? "", new RegExp(NEW));
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
}

test("a key below a scalar's name is an issue, unless another argument reads it", async () => {
  const optional = query(v.optional(v.number()));
  for (const sent of ["a.b=1", "a=1&a[b]=2", "a[]=1&a[]=2"]) {
    assert.deepEqual(await faultsOf(optional, sent), ["a type"], sent);
  }
  assert.equal(await valueOf(optional, "a[]=1&ab=2"), 1);
  for (const other of [query(v.number(), { name: "a.b" }), query(v.record(v.string(), v.string()))]) {
    assert.equal(await valueOf(optional, "a=1&a.b=2", { args: { other } }), 1);
  }
  const files = multipart(["a[0]", "1", { filename: "1" }], ["a[1]", "2", { filename: "2" }]);
  assert.deepEqual(await faultsOf(part(v.file()), files), ["a type"]);
});

test("XML in a wrong shape is an issue for each element", async () => {
  for (
    const [sent, faults] of [
      ["<flag><on>1</on></flag>", ["flag type"]],
      ["<ids><id><n>1</n></id><id><n>2</n></id></ids>", ["ids[0] type", "ids[1] type"]],
      ["<row>1<n>2</n></row>", ["row type"]],
      ["<row><item><n>2</n></item></row>", ["row type"]],
    ]
  ) {
    const request = typed("text/xml", `<root>${sent}</root>`);
    assert.deepEqual(await faultsOf(body(Declared), request, { converters: [xml()] }), faults, sent);
  }
});

test("a wrong shape is one issue, under the name that was sent", async () => {
  for (
    const [sent, faults] of [
      ["ids[0][id]=1&ids[1]=2&ids[5][id]=3", ["ids[0] type", "ids[5] type"]],
      ["count=1&count.b=2", ["count type"]],
      ["count[]=1&count[]=2", ["count type"]],
      ["row=1&row.n=2", ["row type"]],
      ["row[0].n=2", ["row type"]],
      ["open=1&open.b=2", ["open type"]],
    ]
  ) assert.deepEqual(await faultsOf(form(Declared), { form: sent }), faults, sent);
  assert.deepEqual(await valueOf(query(Declared), "count[]=1&text[0]=a&row=&row.n=2"), {
    text: "a",
    count: 1,
    row: { n: 2 },
  });
});

test("a JSON integer that was rounded is refused where a whole number is wanted", async () => {
  const sent = (id) => ({
    body: `{"id":${id},"text":"9007199254740993"}`,
    headers: { "content-type": "application/json" },
  });
  const integer = v.pipe(v.number(), v.integer());
  const integers = [
    v.object({ id: integer }),
    v.object({ id: v.union([v.string(), integer]) }),
    z3.object({ id: z3.number().int() }),
    type({ id: "number.integer" }),
  ];
  for (const schema of [...integers, z.object({ id: z.coerce.bigint() })]) {
    for (const id of ["9007199254740993", "-9007199254740993", "9.007199254740993e15", "1e23"]) {
      assert.deepEqual(await faultsOf(body(schema), sent(id)), ["id type"]);
    }
  }
  for (const schema of integers) assert.equal((await valueOf(body(schema), sent("9007199254740992"))).id, 2 ** 53);
  assert.equal((await valueOf(body(v.object({ id: v.number() })), sent("9007199254740993"))).id, 2 ** 53);

  const inText = (id) => ({ form: `row=${encodeURIComponent(`{"id": ${id}}`)}` });
  const Outer = v.object({ row: integers[0] });
  for (const arg of [form(Outer), body(Outer)]) {
    const spec = { consumes: FORM };
    assert.deepEqual(await faultsOf(arg, inText("9007199254740993"), spec), ["row.id type"]);
    assert.deepEqual(await valueOf(arg, inText("1e22"), spec), { row: { id: 1e22 } });
  }
});

test("a date may be written as databases, feeds and other languages write it", async () => {
  const dateOf = (text) => [query(v.date()), `a=${encodeURIComponent(text)}`];
  for (
    const text of [
      "2024-02-29 11:15:30+01",
      "2024-02-29T10:15:30,000Z",
      "2024-02-29 10:15:30 UTC",
      "2024-02-29 05:15:30 -0500 EST",
      "2024-02-29T11:15:30+01:00[Europe/Paris]",
      "Thu, 29 Feb 2024 11:15:30 +0100",
      "Thu Feb 29 2024 11:15:30 GMT+0100 (Central European Standard Time)",
    ]
  ) assert.deepEqual(await valueOf(...dateOf(text)), new Date("2024-02-29T10:15:30Z"), text);
  assert.deepEqual(await valueOf(...dateOf("2016-12-31T15:59:60-08:00")), new Date("2017-01-01"));
  for (
    const text of [
      "2024-02-29T10:15:60Z",
      "2016-12-31T23:59:60+01",
      "Fri, 30 Feb 2024 10:15:30 GMT",
      "2024-02-29 10:15:30 CST",
    ]
  ) {
    assert.deepEqual(await faultsOf(...dateOf(text)), ["a type"], text);
  }
});

test("an object that may be undefined is absent until one of its fields is sent", async () => {
  const arg = query(v.object({ row: v.undefinedable(v.object({ n: v.number() })) }));
  assert.deepEqual(await valueOf(arg, ""), { row: undefined });
  assert.deepEqual(await valueOf(arg, "row.n=1"), { row: { n: 1 } });
});

test("a lone file may be named as a list's item", async () => {
  const sent = multipart(["doc[]", "a", { filename: "a.txt" }]);
  assert.equal((await valueOf(form(v.object({ doc: v.optional(v.file()) })), sent)).doc.name, "a.txt");
});

test("a union's member may be told by an unticked box, or by a rule alone", async () => {
  const Boxed = v.variant("on", [v.object({ on: v.literal(true), n: v.number() }), v.object({ on: v.literal(false) })]);
  assert.deepEqual(await valueOf(form(Boxed), { form: "other=1" }), { on: false });
  const Ruled = v.union([
    v.object({ to: v.pipe(v.string(), v.email()), at: v.string() }),
    v.object({ to: v.pipe(v.string(), v.url()), at: v.date() }),
  ]);
  assert.deepEqual(
    (await valueOf(body(Ruled), { json: { to: "http://a.example", at: "2024-01-01" } })).at,
    new Date("2024-01-01"),
  );
});
