// What a client sent may end up in an answer, and must neither break it nor widen it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { html } from "hono/html";
import { jsx } from "hono/jsx";
import * as v from "valibot";
import { z } from "zod";
import { get, put, redirect, reply, serverEvent } from "handspring";
import { views } from "handspring/views";
import { appOf, jsonOf, send } from "../support.js";

const answer = (result, spec = {}, init) => send(appOf([get("/", spec, () => result)]), "/", init);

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
