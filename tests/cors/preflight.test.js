import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import { bearer, del, get, group, handler, HttpError, mount, post, put, route } from "handspring";
import { cors } from "handspring/cors";
import { toHono } from "handspring/hono";
import { appOf, send } from "../support.js";
import { corsHeadersOf, OTHER, PAGE, preflight, varyOf } from "./support.js";

const policy = cors({ origin: [PAGE], credentials: true, expose: ["ETag"], maxAge: 0 });
const ok = () => "ok";
const notes = [get("/notes/:id", ok), put("/notes/:id", { args: { token: bearer() } }, ok), post("/notes", ok)];

const guard = {
  before() {
    throw new HttpError(401);
  },
};

/** The methods that a preflight allows, or `undefined` where it refuses. */
async function allowed(app, path, method) {
  const headers = corsHeadersOf(await send(app, path, preflight(method)));
  assert.equal("allow-origin" in headers, "allow-methods" in headers);
  return headers["allow-methods"];
}

test("a preflight is answered from the route table, wherever cors and the guards stand", async () => {
  const apps = [
    appOf(notes, { use: [policy], interceptors: [guard] }),
    appOf(notes, { use: [{ interceptors: [guard], filters: [guard] }, policy] }),
    appOf([group("", { use: [policy] }, notes)], { interceptors: [guard], filters: [{ around: guard.before }] }),
    appOf([group("", { interceptors: [guard] }, notes)], { use: [policy] }),
  ];
  for (const app of apps) {
    const response = await send(app, "/notes/1", preflight("PUT", { "access-control-request-headers": "x-a,x-b" }));
    assert.equal(response.status, 204);
    assert.deepEqual(corsHeadersOf(response), {
      "allow-origin": PAGE,
      "allow-credentials": "true",
      "allow-methods": "GET, HEAD, OPTIONS, PUT",
      "allow-headers": "x-a,x-b",
      "max-age": "0",
    });
    assert.deepEqual(varyOf(response), ["access-control-request-headers", "access-control-request-method", "origin"]);
    assert.equal(await allowed(app, "/notes", "DELETE"), "OPTIONS, POST");
    assert.equal((await send(app, "/notes/1", { method: "PUT", headers: { origin: PAGE } })).status, 401);
  }
});

test("a preflight for a path that no route has is a 404, and meets no guard", async () => {
  const app = appOf([group("/api", { use: [policy] }, notes)], { interceptors: [guard] });
  const response = await send(app, "/api/nowhere", preflight("PUT"));
  assert.deepEqual([response.status, corsHeadersOf(response)["allow-origin"]], [404, PAGE]);
});

test("a refused origin learns nothing from a preflight", async () => {
  const response = await send(appOf(notes, { use: [policy] }), "/notes/1", preflight("PUT", { origin: OTHER }));
  assert.deepEqual([response.status, corsHeadersOf(response)], [204, {}]);
  assert.ok(varyOf(response).includes("origin"));
});

test("an OPTIONS that is no preflight is routed, and meets the guards", async () => {
  const own = route(["OPTIONS"], "/notes", {}, () => "own");
  const init = { method: "OPTIONS", headers: { origin: PAGE } };
  const app = appOf([...notes, own], { use: [policy] });
  assert.equal(await (await send(app, "/notes", init)).text(), "own");
  assert.equal(await allowed(app, "/notes", "POST"), "OPTIONS, POST");
  assert.equal((await send(appOf(notes, { use: [policy], interceptors: [guard] }), "/notes", init)).status, 401);
});

test("a preflight allows only the methods whose routes are in its scope", async () => {
  const routes = [del("/x", ok), post("/x", ok), put("/x", { use: [policy] }, ok), get("/x", { use: [cors()] }, ok)];
  for (const app of [appOf(routes), appOf(routes.toReversed())]) {
    assert.equal(await allowed(app, "/x", "PUT"), "OPTIONS, PUT");
    assert.equal(await allowed(app, "/x", "GET"), "GET, HEAD, OPTIONS");
    assert.equal(await allowed(app, "/x", "HEAD"), "GET, HEAD, OPTIONS");
    assert.equal(await allowed(app, "/x", "DELETE"), undefined);
    assert.equal(await allowed(app, "/x", "POST"), undefined);
  }
});

test("a preflight does not open a route outside its scope that could take the request", async () => {
  const shadowed = appOf([post("/files/secret", ok), mount("/files/*", () => new Response(), { use: [policy] })]);
  assert.equal(await allowed(shadowed, "/files/open", "POST"), "OPTIONS, POST");
  assert.equal(await allowed(shadowed, "/files/secret", "POST"), undefined);

  const conditional = put("/x", { use: [policy], when: { headers: { "x-a": true } } }, ok);
  assert.equal(await allowed(appOf([conditional]), "/x", "PUT"), "OPTIONS, PUT");
  assert.equal(await allowed(appOf([conditional, put("/:any", ok)]), "/x", "PUT"), undefined);
  assert.equal(await allowed(appOf([put("/x", { use: [policy] }, ok), put("/:any", ok)]), "/x", "PUT"), "OPTIONS, PUT");
});

test("a catch-all mount outside the scope does not take a preflight away", async () => {
  const app = appOf([group("/api", { use: [policy] }, notes), mount("/*", () => new Response("A page"))]);
  assert.equal(await allowed(app, "/api/notes/1", "PUT"), "GET, HEAD, PUT");
  assert.equal(await (await send(app, "/about", preflight("PUT"))).text(), "A page");
});

test("a stand-alone handler answers a preflight, whatever its conditions", async () => {
  const spec = { use: [policy], consumes: "text/plain", when: { headers: { "x-a": true } }, interceptors: [guard] };
  for (const fetch of [handler(spec, ok), handler({ use: [policy], args: { token: bearer() } }, ok)]) {
    assert.equal(await allowed({ fetch }, "/any", "PATCH"), "OPTIONS, PATCH");
    const response = await send({ fetch }, "/any", { body: "", headers: { origin: PAGE, "x-a": "1" } });
    assert.deepEqual([response.status, corsHeadersOf(response)["allow-origin"]], [401, PAGE]);
  }
});

test("under Hono, preflights, 404s and the redirect to a plain spelling get the headers", async () => {
  const app = appOf([...notes, get("/@me", ok)], { use: [policy], interceptors: [guard] });
  const hono = new Hono().use(async (c, next) => {
    c.header("vary", "Cookie");
    await next();
  }).route("/api", toHono(app));
  assert.equal(await allowed(hono, "/api/notes/1", "PUT"), "GET, HEAD, OPTIONS, PUT");
  for (const [path, status] of [["/api/notes/1", 401], ["/api/nowhere", 401], ["/api/%40me", 308]]) {
    const response = await send(hono, path, { headers: { origin: PAGE } });
    assert.deepEqual([response.status, corsHeadersOf(response)["allow-origin"]], [status, PAGE], path);
    assert.deepEqual(varyOf(response), ["cookie", "origin"], path);
  }
});

test("a filter that only looks sees a preflight too", async () => {
  const seen = [];
  const log = { complete: (_, { response }) => seen.push(response.status) };
  await send(appOf([group("", { use: [policy] }, notes)], { filters: [log] }), "/notes", preflight("POST"));
  assert.deepEqual(seen, [204]);
});
