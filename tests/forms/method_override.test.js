import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import { context, del, derive, form, get, group, mount, partStream, patch, post, put, rawBody } from "handspring";
import { methodOverride } from "handspring/forms";
import { toHono } from "handspring/hono";
import { httpTest } from "../servers.js";
import { appOf, jsonOf, send } from "../support.js";

const FORM = { "content-type": "application/x-www-form-urlencoded" };
const args = { context: context(), name: form(v.optional(v.string())) };
const echo = ({ context, name }) => ({ method: context.request.method, name });
const routes = [...[post, put, patch, del].map((verb) => verb("/", { args }, echo)), get("/", () => "page")];
const overriding = (routes, config) => appOf(routes, { use: [methodOverride()], ...config });
const statusOf = async (pending) => (await pending).status;

function multipart(entries) {
  const body = new FormData();
  for (const [name, value] of Object.entries(entries)) body.append(name, value);
  return { body };
}

test("a posted form's _method is PUT, PATCH or DELETE, and the route still reads the form", async () => {
  const app = overriding(routes);
  for (const method of ["PUT", "patch", "DELETE"]) {
    const expected = { method: method.toUpperCase(), name: "Ada" };
    assert.deepEqual(await jsonOf(send(app, "/", { form: `name=Ada&_method=${method}` })), expected);
    assert.deepEqual(await jsonOf(send(app, "/", multipart({ name: "Ada", _method: method }))), expected);
  }
  assert.equal((await jsonOf(send(app, "/", { form: "_method=PUT&_method=DELETE" }))).method, "DELETE");
});

test("nothing else changes the method", async () => {
  const app = overriding(routes);
  for (const form of ["", "_method=GET", "_method=TRACE", "_method="]) {
    assert.equal((await jsonOf(send(app, "/?_method=DELETE", { form }))).method, "POST");
  }
  assert.equal((await jsonOf(send(app, "/", { method: "PUT", form: "_method=DELETE" }))).method, "PUT");
  assert.equal((await jsonOf(send(appOf(routes), "/", { form: "_method=DELETE" }))).method, "POST");
  assert.equal(await statusOf(send(overriding([del("/", () => {})]), "/", { json: { _method: "DELETE" } })), 405);
});

test("a method that the path lacks is a 405, and never the POST", async () => {
  assert.equal(await statusOf(send(overriding([routes[0]]), "/", { form: "_method=DELETE" })), 405);
});

test("a form on another origin cannot reach a PUT or a DELETE", async () => {
  const app = overriding(routes);
  const attempt = (headers, form = "_method=DELETE") => statusOf(send(app, "/", { form, headers }));
  const foreign = [{ "sec-fetch-site": "cross-site" }, { "sec-fetch-site": "same-site" }, { origin: "null" }];
  for (const headers of [...foreign, { origin: "https://other.example" }]) {
    assert.deepEqual([await attempt(headers), await attempt(headers, "name=Ada")], [403, 200]);
  }
  const own = [{ "sec-fetch-site": "same-origin" }, { origin: "http://localhost" }, { origin: "https://localhost" }];
  for (const headers of own) assert.equal(await attempt(headers), 200);
});

test("_method is no marker of a field named method, and no unknown field", async () => {
  const stored = derive({}, () => ({ name: "Ada", method: "card" }));
  const Payment = v.strictObject({ name: v.string(), method: v.optional(v.string()) });
  const spec = { args: { payment: form(Payment, { into: stored }) } };
  const app = overriding([
    ...[post, put].map((verb) => verb("/", spec, ({ payment }) => payment)),
    put("/all", { args: { all: form(v.record(v.string(), v.string())) } }, ({ all }) => all),
    put("/own", { args: { own: form(v.object({ _method: v.string() })) } }, ({ own }) => own),
  ]);
  for (const init of [{ form: "_method=PUT" }, { form: "_method=POST" }, { method: "PUT", form: "_method=PUT" }]) {
    assert.deepEqual(await jsonOf(send(app, "/", init)), { name: "Ada", method: "card" });
  }
  assert.deepEqual(await jsonOf(send(app, "/all", { form: "_method=PUT&a=1" })), { a: "1" });
  assert.deepEqual(await jsonOf(send(app, "/own", { form: "_method=PUT" })), { _method: "PUT" });
});

test("the body is read no further than the limit", async () => {
  let pulls = 0;
  const body = new ReadableStream({
    pull: (controller) => ++pulls > 1000 ? controller.close() : controller.enqueue(new Uint8Array(64).fill(97)),
  });
  const app = overriding(routes, { limits: { body: 100 } });
  assert.equal(await statusOf(send(app, "/", { body, headers: FORM })), 413);
  assert.ok(pulls < 20, `${pulls} pulls`);
  assert.equal(await statusOf(send(overriding(routes, { limits: { fields: 2 } }), "/", { form: "a&b&c" })), 413);
});

test("each route keeps its own limits", async () => {
  const app = overriding([put("/", { args, limits: { body: 1000 } }, echo), routes[3]], { limits: { body: 100 } });
  const name = "a".repeat(500);
  assert.equal(await statusOf(send(app, "/", { form: `_method=PUT&name=${name}` })), 200);
  assert.equal(await statusOf(send(app, "/", { form: `_method=DELETE&name=${name}` })), 413);
  assert.equal(await statusOf(send(app, "/", multipart({ _method: "DELETE", file: new File([name], "a") }))), 200);
});

test("the request stays readable, byte for byte", async () => {
  const spec = { args: { bytes: rawBody(), context: context() } };
  const read = async ({ bytes, context }) => [new TextDecoder().decode(bytes), await context.request.text()];
  const app = overriding([
    ...[post, put].map((verb) => verb("/", spec, read)),
    mount("/other", async (request) => Response.json([request.method, await request.text()])),
  ]);
  for (const form of ["a=%20", "a=%20&_method=PUT"]) {
    assert.deepEqual(await jsonOf(send(app, "/", { form })), [form, form]);
  }
  assert.deepEqual(await jsonOf(send(app, "/other", { form: "_method=PUT" })), ["PUT", "_method=PUT"]);
});

test("a POST route that streams still gets an upload of any size", async () => {
  const upload = post("/", { args: { parts: partStream() } }, async ({ parts }) => {
    let size = 0;
    for await (const part of parts) size += (await new Response(part.body).arrayBuffer()).byteLength;
    return { size };
  });
  const remove = del("/", () => ({ removed: true }));
  for (const all of [[upload], [upload, remove]]) {
    const app = overriding(all, { limits: { body: 500 } });
    const file = new File(["a".repeat(2000)], "a");
    assert.deepEqual(await jsonOf(send(app, "/", multipart({ file }))), { size: 2000 });
  }
  assert.deepEqual(await jsonOf(send(overriding([upload, remove]), "/", { form: "_method=DELETE" })), {
    removed: true,
  });
});

test("on a group it reaches only that group's routes, through their guards", async () => {
  const guard = {
    before: ({ request }) => request.headers.has("x-key") ? undefined : new Response(null, { status: 401 }),
  };
  const app = appOf([
    group("/in", { use: [methodOverride()], interceptors: [guard] }, [routes[3]]),
    put("/in", () => "outside"),
    del("/out", () => "outside"),
  ]);
  assert.equal(await statusOf(send(app, "/in", { form: "_method=DELETE" })), 401);
  assert.equal(await statusOf(send(app, "/in", { form: "_method=DELETE", headers: { "x-key": "1" } })), 200);
  assert.equal(await statusOf(send(app, "/in", { form: "_method=PUT" })), 403);
  assert.equal(await statusOf(send(app, "/out", { form: "_method=DELETE" })), 405);
});

test("it works under Hono, after a middleware has read the form", async () => {
  const hono = new Hono().use(async (c, next) => {
    await c.req.parseBody();
    await next();
  });
  hono.route("/app", toHono(overriding([del("/a", { args }, echo)]), { host: hono }));
  const answer = send(hono, "/app/a", { form: "_method=DELETE&name=Ada" });
  assert.deepEqual(await jsonOf(answer), { method: "DELETE", name: "Ada" });
});

test("it does not pass by Hono's middleware for one method", async () => {
  const host = new Hono().delete("/app/*", (c) => c.text("Guarded", 401));
  host.route("/app", toHono(overriding([put("/a", { args }, echo), del("/a", { args }, echo)]), { host }));
  assert.equal(await statusOf(send(host, "/app/a", { form: "_method=PUT" })), 200);
  assert.equal(await statusOf(send(host, "/app/a", { form: "_method=DELETE" })), 403);
});

test("it is refused where Hono's middleware cannot be seen", async () => {
  const app = overriding([post("/a", { args }, echo), del("/a", { args }, echo)]);
  const hono = new Hono().delete("/app/*", (c) => c.text("Guarded", 401)).route("/app", toHono(app));
  assert.equal(await statusOf(send(hono, "/app/a", { form: "name=Ada" })), 200);
  assert.equal(await statusOf(send(hono, "/app/a", { form: "_method=DELETE" })), 500);
  assert.match(app.reported[0].message, /toHono\(app, \{ host \}\)/);
});

httpTest("a form of many chunks is overridden, within the limit", "tests/fixtures/overridden.js", async (server) => {
  const name = "a".repeat(200_000);
  const posting = (body) => server.fetch("/", { method: "POST", body });
  assert.deepEqual(await jsonOf(posting(new URLSearchParams({ name }))), ["POST", name.length]);
  assert.deepEqual(await jsonOf(posting(new URLSearchParams({ name, _method: "PUT" }))), ["PUT", name.length]);
  assert.deepEqual(await jsonOf(posting(multipart({ name, _method: "PUT" }).body)), ["PUT", name.length]);
  assert.equal((await jsonOf(posting(new URLSearchParams({ name, more: name })), 413)).status, 413);
});
