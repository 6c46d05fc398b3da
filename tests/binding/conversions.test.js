import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as z from "zod";
import * as mini from "zod/mini";
import { body, form, get, group, header, part, query } from "handspring";
import { errorsOf, faultsOf, multipart, valueOf } from "../args/support.js";
import { appOf, jsonOf, send } from "../support.js";
import { testEach } from "./libraries.js";

const on = new Date("2024-02-29");
const dayFirst = {
  expected: "a date as DD/MM/YYYY",
  parse: (text) => /^\d\d\/\d\d\/\d{4}$/.test(text) ? new Date(text.split("/").reverse().join("-")) : undefined,
};

testEach("a conversion by type replaces the built-in one for text, and never for JSON", async (s) => {
  const spec = { conversions: [{ type: "date", ...dayFirst }] };
  const Days = s.object({ l: s.list(s.date), maybe: s.optional(s.date) });
  assert.deepEqual(await valueOf(query(Days), "l=29/02/2024&maybe=", spec), { l: [on] });
  assert.deepEqual(await valueOf(header(s.date), { headers: { a: "29/02/2024" } }, spec), on);
  for (const text of ["2024-02-29", "99/99/2024"]) {
    assert.equal((await errorsOf(query(s.date), `a=${text}`, spec))[0].detail, "Expected a date as DD/MM/YYYY");
  }
  assert.deepEqual(await valueOf(body(s.date), { json: "2024-02-29" }, spec), on);
});

testEach("a conversion by field reads that field alone, even where two share a schema", async (s) => {
  const Day = s.union(s.date, s.oneOf("never"));
  const arg = query(s.object({ born: Day, x: s.object({ on: Day }), y: s.list(s.object({ on: Day })) }));
  const conversions = [{ field: "y.on", ...dayFirst }];
  const sent = "born=2024-02-29&x.on=never&y[0].on=29/02/2024";
  assert.deepEqual(await valueOf(arg, sent, { conversions }), { born: on, x: { on: "never" }, y: [{ on }] });
});

testEach("a conversion by field can make an object of one value, and refuses by throwing", async (s) => {
  const arg = query(s.object({ x: s.number }));
  const spec = { conversions: [{ field: "a", expected: "JSON", parse: JSON.parse }] };
  assert.deepEqual(await valueOf(arg, 'a={"x":1}', spec), { x: 1 });
  assert.deepEqual(await errorsOf(arg, "a={", spec), [{
    in: "query",
    name: "a",
    code: "type",
    detail: "Expected JSON",
  }]);
});

test("the nearest scope's conversion wins, and a field's outranks a type's", async () => {
  const giving = (value, field) => ({ conversions: [{ type: "number", field, parse: () => value }] });
  const route = (pattern, spec) => get(pattern, { args: { n: v.number() }, ...spec }, ({ n }) => n);
  const app = appOf([
    route("/app"),
    group("/g", giving(2), [route("/group"), route("/route", giving(3))]),
    group("/f", giving(4, "n"), [route("/route", giving(5))]),
  ], giving(1));
  const paths = ["/app", "/g/group", "/g/route", "/f/route"];
  assert.deepEqual(await Promise.all(paths.map((path) => jsonOf(send(app, `${path}?n=x`)))), [1, 2, 3, 4]);
});

test("a schema's own fallback or coercion outranks a failed built-in conversion", async () => {
  assert.equal(await valueOf(query(v.fallback(v.number(), 1)), "a=x"), 1);
  assert.equal(await valueOf(query(z.number().catch(1)), "a=x"), 1);
  assert.equal(await valueOf(query(z.coerce.number()), "a=0x10"), 16);
  assert.equal(await valueOf(query(z.coerce.boolean()), "a=false"), false);
});

test("a schema that declares a string gets the string", async () => {
  assert.equal(await valueOf(query(v.pipe(v.string(), v.transform((text) => parseInt(text, 16)))), "a=10"), 16);
  assert.equal(await valueOf(query(z.stringbool()), "a=enabled"), true);
  assert.equal(await valueOf(query(z.iso.date()), "a=2024-02-29"), "2024-02-29");
});

test("the rest of valibot's and zod's kinds convert too", async () => {
  const cases = [
    [v.enum({ Low: 1, High: 2 }), "a=2", 2],
    [v.picklist([1, 2]), "a=2", 2],
    [v.nullish(v.number(), 5), "a=", 5],
    [v.objectWithRest({ t: v.string() }, v.number()), "t=1&n=1", { t: "1", n: 1 }],
    [v.tupleWithRest([v.string()], v.number()), "a=1&a=1&a=2", ["1", 1, 2]],
    [v.required(v.partial(v.object({ n: v.number() }))), "n=1", { n: 1 }],
    [v.objectAsync({ l: v.arrayAsync(v.optionalAsync(v.number())) }), "l=1", { l: [1] }],
    [z.enum({ Low: 1, High: 2 }), "a=2", 2],
    [z.int().readonly(), "a=2", 2],
    [z.partialRecord(z.enum(["x", "y"]), z.number()), "x=1", { x: 1 }],
    [z.lazy(() => z.date()).nullish(), "a=2024-02-29", on],
    [mini.object({ l: mini.array(mini.bigint()) }), "l=1", { l: [1n] }],
  ];
  for (const [schema, sent, value] of cases) assert.deepEqual(await valueOf(query(schema), sent), value, sent);
});

test("a schema whose shape cannot be read is given strings", async () => {
  const validate = (value) => value === undefined ? { issues: [{ message: "Say something" }] } : { value };
  const opaque = { "~standard": { version: 1, vendor: "other", validate } };
  assert.equal(await valueOf(query(opaque), "a=1"), "1");
  assert.deepEqual(await valueOf(query(opaque), "a=1&a=2"), ["1", "2"]);
  assert.deepEqual(await valueOf(query(opaque), "a.x=1&a[y][]=2"), { x: "1", y: ["2"] });
  assert.deepEqual(await valueOf(form(opaque), { form: "x=1&o.y=2" }), { x: "1", o: { y: "2" } });
  assert.deepEqual(await valueOf(body(opaque), { json: { x: 1 } }), { x: 1 });
  assert.deepEqual(await valueOf(part(opaque), multipart(["a", '{"x":1}', { type: "application/json" }])), { x: 1 });
  assert.deepEqual(await faultsOf(query(opaque)), ["a missing"]);
});
