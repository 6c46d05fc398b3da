import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as z from "zod";
import { z as z3 } from "zod3";
import { body, derive, form, get, header, part, path, post, query } from "handspring";
import { languages } from "handspring/i18n";
import { xml } from "handspring/xml";
import { appOf, issuesOf, jsonOf, send } from "../support.js";
import { LIBRARIES } from "./libraries.js";

const [valibot, zod, , zod3] = LIBRARIES;
const WAYS = [
  ["valibot", valibot, (change, schema) => v.pipe(v.unknown(), v.transform(change), schema)],
  ["zod", zod, z.preprocess],
  ["zod's pipe", zod, (change, schema) => z.unknown().transform(change).pipe(schema)],
  ["zod 3", zod3, z3.preprocess],
];

/** What the handler gets for the argument `x`. */
async function bound(x, url, init, spec) {
  let value;
  const app = appOf([post("/", { args: { x }, ...spec }, ({ x }) => void (value = x))]);
  const response = await send(app, url, { method: "POST", ...init });
  assert.deepEqual(app.reported, []);
  return response.ok ? value : await issuesOf(response);
}

const trim = (text) => text?.trim();
const unchanged = (value) => value;

for (const [name, s, preprocess] of WAYS) {
  test(`preprocessing sees what was sent, once (${name})`, async () => {
    const seen = [];
    const spy = (schema) => preprocess((value) => (seen.push(value), value), schema);
    const schema = s.object({ n: spy(s.number), on: spy(s.date), box: spy(s.boolean), ids: spy(s.list(s.bigint)) });
    const expected = { n: 7, on: new Date("2024-02-29"), box: false, ids: [1n, 2n] };
    assert.deepEqual(await bound(form(schema), "/", { form: "n=007&on=2024-02-29&ids=1&ids=2" }), expected);
    assert.deepEqual(seen.splice(0), ["007", "2024-02-29", undefined, ["1", "2"]]);
    const json = { n: 7, on: "2024-02-29", box: false, ids: ["1", 2] };
    assert.deepEqual(await bound(body(schema), "/", { json }), expected);
    assert.deepEqual(seen, Object.values(json));
  });

  test(`text that preprocessing passes on is converted (${name})`, async () => {
    const split = preprocess((text) => text.split(","), s.list(s.number));
    assert.deepEqual(await bound(query(split), "/?x=1,2"), [1, 2]);
    assert.deepEqual(await bound(query(split), "/?x=1,b"), ["query x[1] type"]);
    assert.equal(await bound(query(preprocess((text) => text.replace("$", ""), s.number)), "/?x=$5"), 5);
    assert.equal(await bound(query(preprocess((text) => text === "ja", s.boolean)), "/?x=ja"), true);
    assert.equal(await bound(query(s.optional(preprocess(trim, s.number))), "/?x="), undefined);
    assert.deepEqual(await bound(query(preprocess(trim, s.union(s.number, s.oneOf("all")))), "/?x=+3"), 3);
    const conversions = [{ field: "x", parse: (text) => parseInt(text, 16) }];
    assert.equal(await bound(query(preprocess(trim, s.number)), "/?x=ff", {}, { conversions }), 255);
  });

  test(`a field's conversion stays with it where fields share a preprocessing (${name})`, async () => {
    const shared = preprocess(unchanged, s.number);
    const conversions = [{ field: "hex", parse: (text) => parseInt(text, 16) }];
    for (const fields of [{ hex: shared, count: shared }, { count: shared, hex: shared }]) {
      const value = await bound(query(s.object(fields)), "/?hex=10&count=10", {}, { conversions });
      assert.deepEqual(value, { hex: 16, count: 10 });
    }
  });

  test(`a large integer that preprocessing passes on is refused if it was rounded (${name})`, async () => {
    const schema = body(s.object({ n: preprocess(unchanged, s.bigint) }));
    const headers = { "content-type": "application/json" };
    assert.deepEqual(await bound(schema, "/", { body: '{"n":9007199254740993}', headers }), ["body n type"]);
    assert.deepEqual(await bound(schema, "/", { body: '{"n":"9007199254740993"}', headers }), { n: 9007199254740993n });
  });

  test(`preprocessing gets JSON text as text (${name})`, async () => {
    const schema = s.object({ a: preprocess((text) => JSON.parse(text), s.object({ n: s.number, on: s.date })) });
    const sent = 'a={"n":1,"on":"2024-02-29"}';
    assert.deepEqual(await bound(form(schema), "/", { form: sent }), { a: { n: 1, on: new Date("2024-02-29") } });
  });

  test(`preprocessing gets a query's JSON text as text (${name})`, async () => {
    const filter = preprocess((text) => JSON.parse(text), s.object({ n: s.number }));
    assert.deepEqual(await bound(query(filter), '/?x={"n":1}'), { n: 1 });
    assert.deepEqual(await bound(query(filter), '/?x={"n":"a"}'), ["query x.n type"]);
    assert.deepEqual(await bound(query(s.object({ filter })), '/?filter={"n":1}'), { filter: { n: 1 } });
    const ids = preprocess((text) => JSON.parse(text), s.list(s.number));
    assert.deepEqual(await bound(query(ids), "/?x=[1,2]"), [1, 2]);
  });

  test(`preprocessing gets a part's text as text (${name})`, async () => {
    function sent(text) {
      const upload = new FormData();
      upload.set("x", text);
      return { body: upload };
    }
    const parsed = preprocess((text) => JSON.parse(text), s.object({ on: s.date }));
    assert.deepEqual(await bound(part(parsed), "/", sent('{"on":"2024-02-29"}')), { on: new Date("2024-02-29") });
    assert.equal(await bound(part(preprocess(trim, s.number)), "/", sent(" 3")), 3);
    assert.deepEqual(await bound(part(preprocess((text) => text.split(","), s.list(s.number))), "/", sent("1,2")), [
      1,
      2,
    ]);
  });

  test(`preprocessing works in a schema that a lazy one builds anew (${name})`, async () => {
    const { lazy } = { valibot: v, "zod 3": z3 }[s.name] ?? z;
    const schema = lazy(() => s.object({ on: preprocess(trim, s.date) }));
    const expected = { on: new Date("2024-02-29") };
    assert.deepEqual(await bound(form(schema), "/", { form: "on=+2024-02-29" }), expected);
    assert.deepEqual(await bound(body(schema), "/", { json: { on: " 2024-02-29" } }), expected);
  });

  test(`JSON that preprocessing passes on is not coerced (${name})`, async () => {
    const schema = s.object({ n: preprocess(unchanged, s.number) });
    assert.deepEqual(await bound(body(schema), "/", { json: { n: "1" } }), ["body n type"]);
  });

  test(`an object's preprocessing sees the whole source (${name})`, async () => {
    const fields = s.object({ size: s.number, on: s.boolean, rows: s.list(s.object({ n: s.number })) });
    const renamed = preprocess(({ limit, ...others }) => ({ size: limit, ...others }), fields);
    for (const rows of ["rows[0].n=1&rows[1].n=2", "rows[].n=1&rows[].n=2&size=5"]) {
      const expected = { size: 5, on: false, rows: [{ n: 1 }, { n: 2 }] };
      assert.deepEqual(await bound(form(renamed), "/", { form: `limit=5&${rows}` }), expected);
    }
    const filled = preprocess((sent) => ({ size: 10, ...sent }), fields);
    assert.deepEqual(await bound(form(filled), "/", { form: "on=on&rows[0].n=1" }), {
      size: 10,
      on: true,
      rows: [{ n: 1 }],
    });

    const stored = { size: 1, on: true, rows: [] };
    const into = derive({}, () => stored);
    assert.deepEqual(await bound(form(preprocess(unchanged, fields), { into }), "/", { form: "size=2" }), {
      ...stored,
      size: 2,
    });
  });

  test(`preprocessing may make an object of one text (${name})`, async () => {
    const point = preprocess(
      (text) => ({ x: text.split(",")[0], y: text.split(",")[1] }),
      s.object({ x: s.number, y: s.number }),
    );
    const args = { a: path(point), b: query(point), c: header(point) };
    const app = appOf([get("/:a", { args }, ({ a, b, c }) => [a, b, c])]);
    const points = await jsonOf(send(app, "/1,2?b=3,4", { headers: { c: "5,6" } }));
    assert.deepEqual(points, [{ x: 1, y: 2 }, { x: 3, y: 4 }, { x: 5, y: 6 }]);
  });

  test(`preprocessing works in XML and on uploads (${name})`, async () => {
    const schema = preprocess(unchanged, s.object({ n: preprocess(trim, s.number), tags: s.list(s.string) }));
    const init = { body: "<r><n>1</n><tags><tag>a</tag></tags></r>", headers: { "content-type": "text/xml" } };
    assert.deepEqual(await bound(body(schema), "/", init, { converters: [xml()] }), { n: 1, tags: ["a"] });
    const upload = new FormData();
    upload.set("doc", new File(["a"], "a.txt"));
    const { doc } = await bound(form(preprocess(unchanged, s.object({ doc: s.bytes }))), "/", { body: upload });
    assert.deepEqual([...doc], [97]);
  });
}

const trimAction = v.transform(trim);
const valibotTrimmed = v.pipe(v.unknown(), trimAction);
const zodTrimmed = z.transform(trim);
const zod3Trimmed = z3.unknown().transform(trim);
const SHARED = [
  ["a valibot action", valibot, (schema) => v.pipe(v.unknown(), trimAction, schema)],
  ["a valibot pipe", valibot, (schema) => v.pipe(valibotTrimmed, schema)],
  ["zod", zod, (schema) => zodTrimmed.pipe(schema)],
  ["zod 3", zod3, (schema) => zod3Trimmed.pipe(schema)],
];

for (const [name, s, trimmed] of SHARED) {
  test(`one preprocessing may serve fields of several types (${name})`, async () => {
    const schema = s.object({ n: trimmed(s.number), on: trimmed(s.boolean), text: trimmed(s.string) });
    assert.deepEqual(await bound(query(schema), "/?n=+1&on=+1&text=+1"), { n: 1, on: true, text: "1" });
  });
}

for (const [name, library] of [["zod", z], ["zod 3", z3]]) {
  test(`what conversion refuses after preprocessing is never coerced (${name})`, async () => {
    for (const target of [library.coerce.string(), library.coerce.boolean(), library.string().catch("fallback")]) {
      const arg = form(library.object({ a: library.preprocess(unchanged, target) }));
      assert.deepEqual(await bound(arg, "/", { form: "a.b=1" }), ["form a type"]);
    }
  });
}

for (const [name, s, preprocess] of WAYS) {
  test(`a refusal after preprocessing is in the binder's words, and is translated (${name})`, async () => {
    const route = get("/", { args: { x: query(s.object({ a: preprocess(unchanged, s.string) })) } }, () => {});
    const response = await send(appOf([route], { use: [languages({ offered: ["de"] })] }), "/?a.b=1");
    const { errors } = await response.json();
    assert.deepEqual(errors.map(({ name, detail }) => [name, detail]), [["a", "Muss ein einzelner Wert sein"]]);
  });
}
