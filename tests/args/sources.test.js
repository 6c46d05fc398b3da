import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { cookie, form, header, matrix, param, path, query } from "handspring";
import { testEach } from "../binding/libraries.js";
import { attempt, errorsOf, faultsOf, multipart, refusalOf, valueOf } from "./support.js";

const Numbers = v.array(v.number());
const Strings = v.array(v.string());
const Texts = v.record(v.string(), v.string());
const at = (pattern, url, init) => [{ url, ...init }, { pattern }];

test("with no schema, an argument is a required string under its key or its name", async () => {
  assert.equal(await valueOf(query(), "a=007"), "007");
  assert.equal(await valueOf(query(undefined, { name: "b" }), "a=1&b=2"), "2");
  assert.deepEqual(await faultsOf(query(), "A=1"), ["a missing"]);
});

test("a query value that is not UTF-8 is refused only where it is read", async () => {
  assert.match(await refusalOf(query(), "a=caf%E9"), /^400 The field "a" is not valid UTF-8/);
  assert.equal(await valueOf(query(), "a=caf%C3%A9+100%&b=%E9"), "café 100%");
});

test("a path variable is decoded once, and a plus stays", async () => {
  assert.equal(await valueOf(path(), ...at("/:a", "/x+y%2F%2520")), "x+y/%20");
  assert.equal(await valueOf(path(v.optional(v.number(), 1)), ...at("/p/:a?", "/p")), 1);
  assert.deepEqual(await valueOf(path(v.object({ x: v.number(), y: v.date() })), ...at("/:x/:y", "/1/2024-02-29")), {
    x: 1,
    y: new Date("2024-02-29"),
  });
});

test("a list in a path takes the segments of a catch-all, or splits", async () => {
  assert.deepEqual(await valueOf(path(Numbers), ...at("/p/:a*", "/p/1/2")), [1, 2]);
  assert.deepEqual(await valueOf(path(Numbers), ...at("/p/:a*", "/p")), []);
  assert.deepEqual(await valueOf(path(Strings), ...at("/p/:a*", "/p/x%20/y")), ["x ", "y"]);
  assert.deepEqual(await valueOf(path(Strings, { split: "," }), ...at("/:a", "/x%2Cy,z")), ["x,y", "z"]);
  assert.deepEqual(await valueOf(path(Numbers, { split: "," }), ...at("/:a", "/1%2C2,3")), [1, 2, 3]);
});

test("a header is found in any case, and its list splits outside quotes", async () => {
  const headers = [["X-Tags", 'x, "y,z"'], ["x-tags", "w"], ["X-Agent", "a, b"]];
  assert.deepEqual(await valueOf(header(Strings, { name: "x-TAGS" }), { headers }), ["x", '"y,z"', "w"]);
  assert.equal(await valueOf(header(undefined, { name: "x-agent" }), { headers }), "a, b");
});

test("a repeated header that is no string takes its first value", async () => {
  assert.equal(await valueOf(header(v.number()), { headers: [["a", "1"], ["a", "2"]] }), 1);
  assert.equal(await valueOf(header(v.boolean()), { headers: [["a", "0"], ["a", "1"]] }), true);
  assert.deepEqual(await faultsOf(header(v.number()), { headers: { a: "1,5" } }), ["a type"]);
});

test("a date in a header may be an HTTP date", async () => {
  const date = new Date("2024-02-29T10:15:30Z");
  for (const a of [date.toUTCString(), date.toISOString()]) {
    assert.deepEqual(await valueOf(header(v.date()), { headers: { a } }), date);
  }
  assert.deepEqual(await faultsOf(header(v.date()), { headers: { a: "Fri, 30 Feb 2024 10:15:30 GMT" } }), ["a type"]);
});

test("an object or a record binds all the headers", async () => {
  const headers = { "x-count": "2", "x.dot": "1" };
  assert.deepEqual(await valueOf(header(v.strictObject({ "X-Count": v.number() })), { headers }), { "X-Count": 2 });
  assert.deepEqual(await valueOf(header(v.looseObject({ "X-Count": v.number() })), { headers }), {
    "X-Count": 2,
    "x.dot": "1",
  });
  assert.deepEqual(await valueOf(header(Texts), { headers }), headers);
});

test("a cookie loses its quotes and escapes, and a broken neighbour does no harm", async () => {
  const headers = { cookie: 'junk; __proto__=1; b=%E9; a="x%20y+z=="; n=1;n=2; e=' };
  assert.equal(await valueOf(cookie(), { headers }), "x y+z==");
  assert.equal(await valueOf(cookie(v.number(), { name: "n" }), { headers }), 1);
  assert.deepEqual(
    await valueOf(cookie(v.object({ b: v.string(), n: Numbers, e: v.optional(v.number(), 5) })), { headers }),
    {
      b: "%E9",
      n: [1, 2],
      e: 5,
    },
  );
  assert.deepEqual(await faultsOf(cookie()), ["a missing"]);
});

testEach("no answer repeats the value of a header or a cookie", async (s) => {
  const echoing = s.transform(s.check(s.string, () => false, "Hunter2 is no good"), String);
  for (
    const schema of [s.number, s.email, s.oneOf("x", "y"), s.list(s.oneOf("x")), s.object({ a: s.email }), echoing]
  ) {
    for (const arg of [header(schema), cookie(schema)]) {
      const { status, text } = await attempt(arg, { headers: { a: "hunter2", cookie: "a=hunter2" } });
      assert.equal(status, 400);
      assert.doesNotMatch(text, /hunter2/i);
    }
  }
});

test("matrix variables come from any segment, or from one", async () => {
  const pets = (url) => at("/:owner/pets/:pet", url);
  assert.deepEqual(await valueOf(matrix(Strings), ...pets("/1;a=x,y%2Cz/pets/2;;a=w")), ["x", "y,z", "w"]);
  assert.equal(await valueOf(matrix(v.number(), { of: "pet" }), ...pets("/1;a=1/pets/2;a=2;a=3")), 2);
  assert.deepEqual(await faultsOf(matrix(v.number()), ...pets("/1;a=1/pets/2;a=2")), ["a invalid"]);
  assert.deepEqual(await valueOf(matrix(v.object({ x: v.number(), y: v.string() })), ...pets("/1;x=1/pets;y=%3B=/2")), {
    x: 1,
    y: ";=",
  });
});

test("a semicolon is special only on a route that declares a matrix variable", async () => {
  assert.equal(await valueOf(path(), ...at("/:a", "/x;m=1")), "x;m=1");
  assert.equal(await valueOf(path(), { url: "/x%3By;m=1" }, { pattern: "/:a", args: { m: matrix() } }), "x;y");
});

test("param reads the path, else the query and then the form", async () => {
  assert.equal(await valueOf(v.number(), ...at("/:a", "/1?a=2", { form: "a=3" })), 1);
  assert.equal(await valueOf(v.number(), { url: "/?a=2", form: "a=3" }), 2);
  assert.equal(await valueOf(v.number(), multipart(["a", "3"])), 3);
  assert.deepEqual(await valueOf(Numbers, { url: "/?a=2", form: "a=3" }), [2, 3]);
  assert.equal(await valueOf(v.number(), { url: "/?a=2", json: { a: 3 } }), 2);
});

test("an object param joins the three, and reports where each value was", async () => {
  const arg = param(v.object({ id: v.number(), q: v.number(), f: v.number() }));
  assert.deepEqual(await valueOf(arg, ...at("/:id", "/1?id=9&q=2", { form: "id=8&f=3" })), { id: 1, q: 2, f: 3 });
  const errors = await errorsOf(arg, ...at("/:id", "/x?q=x", { form: "f=x" }));
  assert.deepEqual(errors.map((issue) => issue.in), ["path", "query", "form"]);
});

test("an object param refuses a body that is no form", async () => {
  assert.match(
    await refusalOf(v.object({ n: v.optional(v.number()) }), { json: { n: 1 } }),
    /^415 .*x-www-form-urlencoded/,
  );
});

test("form reads only the body, and only a form", async () => {
  assert.deepEqual(await faultsOf(form(), { url: "/?a=1", form: "b=1" }), ["a missing"]);
  assert.match(await refusalOf(form(), { json: { a: "1" } }), /^415 .*x-www-form-urlencoded, multipart\/form-data/);
  assert.deepEqual(await faultsOf(form(v.object({ on: v.boolean() })), { method: "POST" }), [" missing"]);
  assert.equal(await valueOf(form(v.optional(v.string())), { method: "POST" }), undefined);
});

test("all bad arguments come back in one 400, each once", async () => {
  const n = v.number();
  const args = { p: path(n), q: query(n), again: query(n, { name: "q" }), h: header(n), c: cookie(n) };
  const { problem, headers } = await attempt(form(n), { url: "/x?q=x", form: "a=x", headers: { h: "x" } }, {
    pattern: "/:p",
    args,
  });
  assert.equal(headers.get("content-type"), "application/problem+json");
  assert.equal(problem.detail, "5 invalid values");
  assert.deepEqual(problem.errors.map((issue) => `${issue.in} ${issue.code} ${issue.detail}`), [
    "path type Expected a number",
    "query type Expected a number",
    "header type Expected a number",
    "cookie missing Required",
    "form type Expected a number",
  ]);
});

test("a schema's own message is kept, a detail is cut, and 100 issues are listed", async () => {
  assert.equal((await errorsOf(query(v.number("A page, please")), "a=x"))[0].detail, "A page, please");
  assert.equal((await errorsOf(query(v.object({ n: v.number("How many?") }))))[0].detail, "How many?");
  assert.equal((await errorsOf(query(v.pipe(v.string(), v.email())), `a=${"x".repeat(500)}`))[0].detail.length, 200);
  const { problem } = await attempt(query(Numbers), "a=x&".repeat(150));
  assert.deepEqual([problem.detail, problem.errors.length], ["150 invalid values", 100]);
});
