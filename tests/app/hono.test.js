import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import { setCookie } from "hono/cookie";
import { cors } from "hono/cors";
import * as v from "valibot";
import { attribute, body, context, createApp, env, get, post, rawBody, redirect } from "handspring";
import { toHono } from "handspring/hono";
import { jsonOf, send } from "../support.js";

const api = (config) =>
  toHono(createApp({
    ...config,
    routes: [
      get("/", () => ["root"]),
      get("/me", { args: { user: attribute(v.object({ id: v.number() })), KEY: env() } }, (args) => args),
      get("/go", () => redirect("/me")),
      get("/cookie", { args: { c: context() } }, ({ c }) => (c.setCookie("ours", "1"), {})),
      post(
        "/echo",
        { args: { sent: body(v.object({ n: v.number() })), raw: rawBody() } },
        ({ sent, raw }) => [sent, raw.length],
      ),
    ],
  }));

test("Hono's variables arrive as attributes, and its env as env", async () => {
  const hono = new Hono().use((c, next) => (c.set("user", { id: 7 }), next())).route("/api", api());
  assert.deepEqual(await jsonOf(hono.request("/api/me", {}, { KEY: "k" })), { user: { id: 7 }, KEY: "k" });
});

test("the prefix is known to redirects, however it came about", async () => {
  const mounts = [
    [new Hono().route("/", api()), ""],
    [new Hono().route("/api/", api()), "/api"],
    [new Hono().route("/api", api({ basePath: "/v1" })), "/api/v1"],
    [new Hono().basePath("/a").route("/b", new Hono().route("/c", api())), "/a/b/c"],
    [new Hono().route("/:tenant/api", api()), "/%C3%A9%20%2F/api"],
  ];
  for (const [hono, prefix] of mounts) {
    assert.equal((await send(hono, `${prefix}/go`)).headers.get("location"), `${prefix}/me`);
    assert.deepEqual(await jsonOf(send(hono, prefix || "/")), ["root"]);
  }
});

test("cookies and Vary from both sides survive", async () => {
  const hono = new Hono().use(cors({ origin: ["https://a.example"] }), async (c, next) => {
    setCookie(c, "before", "1");
    await next();
    setCookie(c, "after", "1");
  }).route("/api", api());
  const { headers } = await send(hono, "/api/cookie", { headers: { origin: "https://a.example" } });
  assert.deepEqual(headers.getSetCookie().map((line) => line.split("=")[0]), ["before", "ours", "after"]);
  assert.deepEqual(headers.get("vary").split(", ").sort(), ["Accept", "Origin"]);
  assert.equal(headers.get("access-control-allow-origin"), "https://a.example");
  assert.equal(headers.get("content-type"), "application/json");
});

test("a body that Hono's middleware has read still arrives", async () => {
  for (const read of ["json", "text", "arrayBuffer"]) {
    const hono = new Hono().use(async (c, next) => (await c.req[read](), next())).route("/", api());
    const headers = { "content-type": "application/json" };
    assert.deepEqual(await jsonOf(send(hono, "/echo", { body: '{ "n": 1 }', headers })), [{ n: 1 }, 10], read);
  }
});

test("a path that the app lacks goes on to Hono's later routes, and is our 404 where there are none", async () => {
  const hono = new Hono().route("/", api()).get("/later", (c) => c.json(["later"]));
  assert.deepEqual(await jsonOf(send(hono, "/later")), ["later"]);
  assert.equal((await jsonOf(send(hono, "/none"), 404)).title, "Not Found");
  await jsonOf(send(hono, "/echo"), 405);
  assert.equal((await send(hono, "/", { method: "HEAD" })).status, 200);
});
