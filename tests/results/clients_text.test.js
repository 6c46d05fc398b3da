// What a client sent may end up in an answer, and must neither break it nor widen it.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { html } from "hono/html";
import { jsx } from "hono/jsx";
import * as v from "valibot";
import { z } from "zod";
import { body, get, post, put, redirect, reply, serverEvent } from "handspring";
import { csv } from "handspring/csv";
import { views } from "handspring/views";
import { xml } from "handspring/xml";
import { appOf, jsonOf, send } from "../support.js";

const answer = (result, spec = {}, init) => send(appOf([get("/", spec, () => result)]), "/", init);

test("another header's text past Latin-1 is encoded", async () => {
  const { headers } = await answer(reply(1, { headers: { "x-name": "Ada 日😀\ud800" } }));
  assert.equal(headers.get("x-name"), "Ada %E6%97%A5%F0%9F%98%80%EF%BF%BD");
});

test("a Location in any script is encoded, and a colon in a redirect's target is no mistake", async () => {
  const created = await answer(reply(1, { status: 201, headers: { Location: "/p/日%20\r\nx" } }));
  assert.equal(created.headers.get("location"), "/p/%E6%97%A5%20%0D%0Ax");
  assert.equal((await answer(redirect("/users/:x"))).headers.get("location"), "/users/:x");
  assert.equal((await answer(redirect("/users/:x", { params: { y: 1 } }))).status, 500);
});

test("a line break in an event's type or id starts no other field", async () => {
  const events = [serverEvent(1, { event: "a\rb", id: "c\ndata: d" })].values();
  const response = await answer(events, { produces: "text/event-stream" });
  assert.equal(await response.text(), "event: a%0Db\nid: c%0Adata: d\ndata: 1\n\n");
});

test("a record with listed keys drops the others", async () => {
  for (
    const returns of [v.record(v.picklist(["a", "b"]), v.string()), z.partialRecord(z.enum(["a", "b"]), z.string())]
  ) {
    assert.deepEqual(await jsonOf(answer({ a: "1", secret: "2" }, { returns })), { a: "1" });
  }
});

test("a wildcard does not make a stream of a plain result", async () => {
  const app = appOf([put("/", { returns: v.object({}) }, () => assert.fail("The handler ran"))]);
  await jsonOf(send(app, "/", { method: "PUT", headers: { accept: "text/*" } }), 406);
});

test("returned JSX is a page or an error, and never its props as JSON", async () => {
  const page = jsx(({ user }) => jsx("p", {}, user.name), { user: { name: "<Ada>", secret: "hash" } });
  await jsonOf(answer(page), 500);
  for (const markup of [page, html`<p>${"<Ada>"}</p>`]) {
    const response = await answer(markup, { use: [views()] });
    assert.deepEqual([response.headers.get("content-type"), await response.text()], [
      "text/html; charset=utf-8",
      "<p>&lt;Ada&gt;</p>",
    ]);
  }
  assert.deepEqual(await jsonOf(answer({ isEscaped: true }, { use: [views()] })), { isEscaped: true });
});

const FORM = "application/x-www-form-urlencoded";
const FORMATS = ["application/json", "application/x-ndjson", "text/event-stream", "application/xml", "text/csv", FORM];

/** Sends JSON text to a route that answers with what `wrap` makes of it. */
function echo(text, type, wrap = (value) => value, spec = {}) {
  const route = post("/", { args: { value: body(v.unknown()) }, produces: type, ...spec }, ({ value }) => wrap(value));
  const app = appOf([route], { converters: [xml(), csv()], use: [views()] });
  return send(app, "/", { body: text, headers: { "content-type": "application/json" } });
}

test("any JSON that a client sent can be sent back, in every format", async () => {
  const meaningful = ["constructor", "toJSON", "then", "isEscaped", "__proto__", "toString", "valueOf", "length"];
  const more = ["hasOwnProperty", "pipe", "next", "getReader", "type", "props", "callbacks", "", "a.b", "\ud800", "0"];
  const text = fc.oneof(fc.constantFrom(...meaningful, ...more), fc.string({ unit: "binary", maxLength: 4 }));
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof({ maxDepth: 3 }, fc.constantFrom(null, true, 1, -1e308), text, tie("list"), tie("object")),
    list: fc.array(tie("json"), { maxLength: 3 }),
    object: fc.array(fc.tuple(text, tie("json")), { maxLength: 4 }).map(Object.fromEntries),
  }));
  const deep = JSON.parse('{"a":['.repeat(15) + "1" + "]}".repeat(15));
  const everyKey = [1, true, null, {}].map((value) => Object.fromEntries(meaningful.map((key) => [key, value])));
  const bare = (it) => it?.isEscaped ? Object.assign(Object.create(null), it) : it;
  const wraps = [(it) => it, bare, (it) => Promise.resolve(reply(it)), (it) => [serverEvent(it)].values()];

  const property = fc.asyncProperty(json, async (value) => {
    const sent = JSON.stringify(value);
    for (const spec of [{}, { returns: v.unknown() }]) {
      for (const type of FORMATS) {
        for (const wrap of type === FORM || type.endsWith("xml") ? wraps.slice(0, -1) : wraps) {
          const response = await echo(sent, type, wrap, spec);
          assert.equal(response.status, 200, `${type} ${await response.text()}`);
        }
      }
      assert.deepEqual(await jsonOf(echo(sent, "application/json", undefined, spec)), value);
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 50, examples: [deep, everyKey, ...everyKey].map((it) => [it]) });
});

test("a small value that would be a vast table or form is a 406", async () => {
  const diagonal = Array.from({ length: 20_000 }, (_, index) => ({ [`k${index}`]: 1 }));
  assert.match((await jsonOf(echo(JSON.stringify(diagonal), "text/csv"), 406)).detail, /cells/);
  const named = { ["k".repeat(50_000)]: Array(20_000).fill(1) };
  assert.match((await jsonOf(echo(JSON.stringify(named), FORM), 406)).detail, /names/);
});
