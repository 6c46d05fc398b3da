import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import { createApp, get, group, interceptor, mount, onError, rawBody, reply } from "handspring";
import { appOf, jsonOf, send } from "../support.js";

test("a fetch function, a Hono app and another app can be mounted, and get the whole path", async () => {
  const app = appOf([
    mount("/fn/*", (request, env, execution) => Response.json([request.method, request.url, env, execution])),
    mount("/hono/*", new Hono().get("/hono/:x", (c) => c.json(c.req.param()))),
    mount("/app/*", createApp({ basePath: "/app", routes: [get("/a", () => ["inner"])] })),
    get("/fn/own", () => ["own"]),
  ]);
  const request = new Request("http://localhost/fn/%61%3Bb?q=%61", { method: "OPTIONS" });
  assert.deepEqual(await jsonOf(app.fetch(request, "env", "execution")), [
    "OPTIONS",
    "http://localhost/fn/a%3Bb?q=%61",
    "env",
    "execution",
  ]);
  assert.deepEqual(await jsonOf(send(app, "/hono/1")), { x: "1" });
  assert.deepEqual(await jsonOf(send(app, "/app/a")), ["inner"]);
  assert.deepEqual(await jsonOf(send(app, "/fn/own")), ["own"]);
});

test("a mount runs behind the interceptors and error handlers, and still gets the body", async () => {
  const measure = interceptor({
    args: { raw: rawBody() },
    before: ({ headers }, { raw }) => headers.set("x-size", raw.length),
  });
  const app = appOf([
    group("/old", { interceptors: [measure], errors: [onError(SyntaxError, () => reply(["bad"], { status: 400 }))] }, [
      mount("/*", async (request) => Response.json(JSON.parse(await request.text()))),
    ]),
  ]);
  const response = await send(app, "/old/a", { json: [1] });
  assert.equal(response.headers.get("x-size"), "3");
  assert.deepEqual(await jsonOf(response), [1]);
  assert.deepEqual(await jsonOf(send(app, "/old/a", { body: "{" }), 400), ["bad"]);
});

test("the first adapter that supports a target runs it, and is asked once", async () => {
  let compiled = 0;
  const adapter = (name) => ({
    supports: (target) => target instanceof Map,
    compile: (pages) => (compiled++, (_, { params }) => [name, pages.get(params.page)]),
  });
  const pages = mount("/:page", new Map([["a", 1]]), { adapters: [adapter("near"), adapter("second")] });
  const app = appOf([pages], { adapters: [adapter("far")] });
  for (const _ of [1, 2]) assert.deepEqual(await jsonOf(send(app, "/a")), ["near", 1]);
  assert.equal(compiled, 1);
});
