import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as h from "handspring";
import { AnswerError, createClient, unwrap } from "handspring/client";
import { csv } from "handspring/csv";
import { clientOf } from "./support.js";

const answerOf = (handle, spec = {}) => clientOf([h.get("/", spec, handle)]).api["/"].get();
const dataOf = (result, spec) => unwrap(answerOf(() => result, spec));
const foreign = (body, init) => createClient({ fetch: () => new Response(body, init) })["/"].get();

test("an answer has ok, the status, the data and the response", async () => {
  const { response, ...rest } = await answerOf(() => h.reply({ id: 1 }, { status: 201, headers: { location: "/1" } }));
  assert.deepEqual(rest, { ok: true, status: 201, data: { id: 1 } });
  assert.equal(response.headers.get("location"), "/1");
});

test("nothing is guessed from the look of a value", async () => {
  for (const value of ["2024-02-29T00:00:00.000Z", "1", '{"a":1}', "", 0, false, null, { on: "2024-02-29" }]) {
    assert.deepEqual(await dataOf(value), value);
  }
  assert.deepEqual(await dataOf({ on: new Date(0), id: 1n }), { on: "1970-01-01T00:00:00.000Z", id: "1" });
  assert.equal(await dataOf("[1]", { produces: "text/plain" }), "[1]");
});

test("no body is undefined, under any status", async () => {
  assert.equal(await dataOf(undefined), undefined);
  assert.equal(await dataOf(undefined, { status: 202 }), undefined);
});

test("JSON is preferred to other formats, and a list is no stream", async () => {
  const converters = [csv()];
  assert.deepEqual(await dataOf([{ a: 1 }], { converters, returns: v.array(v.object({ a: v.number() })) }), [{ a: 1 }]);
  assert.deepEqual(await dataOf([{ a: 1 }], { converters, produces: ["text/csv", "application/json"] }), [{ a: 1 }]);
  assert.equal(await dataOf([{ a: 1 }], { converters, produces: "text/csv" }), "a\r\n1\r\n");
});

test("the type of a reply says how it is read", async () => {
  assert.equal(await dataOf(h.reply([{ a: 1 }], { type: "text/csv" }), { converters: [csv()] }), "a\r\n1\r\n");
  assert.equal(await (await dataOf(h.reply("a: 1", { type: "application/yaml" }))).text(), "a: 1");
});

test("a file or bytes are a Blob, whatever they hold", async () => {
  for (const type of ["application/json", "text/plain;charset=utf-8", "application/x-ndjson", "image/png", ""]) {
    const file = await dataOf(new File(["[1]"], "a", { type }));
    assert.equal(await file.text(), "[1]");
  }
  assert.equal((await dataOf(new Uint8Array())).size, 0);
  assert.equal((await dataOf(new Uint8Array(2), { produces: "text/csv" })).size, 2);
  assert.equal(await (await dataOf(new Blob(["ab"]).stream())).text(), "ab");
});

test("a redirect that nobody follows is an answer with its location", async () => {
  const { ok, status, response } = await answerOf(() => h.redirect("/next"));
  assert.deepEqual([ok, status, response.headers.get("location")], [false, 303, "/next"]);
});

test("the error is a problem, the bad values, a reply or the app's own format", async () => {
  const SoldOut = h.problem(409, "/problems/sold-out", { members: v.object({ sku: v.string() }) });
  const { response: _, ...declared } = await answerOf(() => new SoldOut({ sku: "A1" }));
  const error = { type: "/problems/sold-out", title: "Conflict", status: 409, sku: "A1" };
  assert.deepEqual(declared, { ok: false, status: 409, error });

  const args = { n: h.query(v.number()) };
  const invalid = await answerOf(() => {}, { args });
  assert.deepEqual(invalid.error.errors.map(({ name, code }) => [name, code]), [["n", "missing"]]);
  assert.deepEqual((await answerOf(() => h.reply({ why: "gone" }, { status: 410 }))).error, { why: "gone" });
  assert.equal((await answerOf(() => h.reply("No", { status: 403 }))).error.detail, "No");

  const format = h.errorFormat(v.object({ count: v.number() }), ({ issues }) => ({ count: issues.length }));
  assert.deepEqual((await answerOf(() => {}, { args, use: [format] })).error, { count: 1 });
});

test("whatever a proxy answers is an error with a title, a status and its text", async () => {
  const bodies = [["<h1>Down</h1>", "text/html"], ["<h1>", "application/json"], ["null", "application/json"], ["", ""]];
  for (const [detail, type] of bodies) {
    const { error } = await foreign(detail, {
      status: 502,
      statusText: "Bad Gateway",
      headers: { "content-type": type },
    });
    assert.deepEqual(error, { title: "Bad Gateway", status: 502, detail });
  }
});

test("a success whose JSON is cut short rejects", () =>
  assert.rejects(foreign('{"a":', { headers: { "content-type": "application/json" } }), SyntaxError));

test("unwrap takes an answer or its promise, and throws one that is not ok", async () => {
  assert.equal(unwrap(await answerOf(() => 1)), 1);
  const pending = answerOf(() => new h.HttpError(404, "No such player"));
  const { error, response } = await pending;
  const expected = {
    name: "AnswerError",
    message: /^HTTP 404: .*No such player/,
    status: 404,
    error,
    response,
  };
  await assert.rejects(unwrap(pending), expected);
  assert.throws(() => unwrap({ ok: false, status: 404, error, response }), AnswerError);
});
