import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, del, get, patch, post, put, route } from "handspring";
import { appOf, jsonOf, send } from "../support.js";

test("where no route fits, the answers come in order: 404, 405, 415, 406, 400, 404", async () => {
  const when = { params: { mode: "fast" }, headers: { "X-Version": "2" } };
  const app = appOf([post("/a", { consumes: "text/*", produces: "text/csv", when }, () => "hit")]);
  const headers = { accept: "image/png", "content-type": "image/png" };
  const ask = (url, method = "POST") => send(app, url, { method, headers, body: "x" });
  await jsonOf(ask("/b"), 404);
  assert.equal((await ask("/a", "PUT")).headers.get("allow"), "OPTIONS, POST");
  assert.match((await jsonOf(ask("/a"), 415)).detail, /send text\/\*/);
  headers["content-type"] = "TEXT/plain; charset=utf-8";
  assert.match((await jsonOf(ask("/a"), 406)).detail, /text\/csv/);
  headers.accept = "text/*";
  assert.match((await jsonOf(ask("/a"), 400)).detail, /mode=fast/);
  await jsonOf(ask("/a?mode=fast"), 404);
  headers["x-version"] = "2";
  const response = await ask("/a?mode=fast");
  assert.equal(await response.text(), "hit");
  assert.match(response.headers.get("vary"), /X-Version/);
});

test("each verb answers its own method, and Allow lists them all", async () => {
  const verbs = { GET: get, POST: post, PUT: put, PATCH: patch, DELETE: del };
  const app = appOf([
    ...Object.entries(verbs).map(([method, verb]) => verb("/a", () => method)),
    route("query", "/:any", {}, () => "QUERY"),
  ]);
  for (const method of [...Object.keys(verbs), "QUERY"]) {
    assert.equal(await (await send(app, "/a", { method })).text(), method);
  }
  const options = await send(app, "/a", { method: "OPTIONS" });
  assert.equal(options.status, 204);
  assert.equal(options.headers.get("allow"), "DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT, QUERY");
  assert.equal((await send(app, "/a/b", { method: "OPTIONS" })).status, 404);
});

test("HEAD follows GET unless it has its own route, and so does OPTIONS", async () => {
  const app = appOf([
    get("/a", () => ({ é: 1 })),
    get("/b", () => "get"),
    route(["HEAD", "OPTIONS"], "/b", {}, () => new Headers({ "x-own": "yes" })),
  ]);
  const head = await send(app, "/a", { method: "HEAD" });
  assert.deepEqual([head.status, await head.text(), head.headers.get("content-length")], [200, "", "8"]);
  assert.equal(head.headers.get("content-type"), "application/json");
  for (const method of ["HEAD", "OPTIONS"]) {
    assert.equal((await send(app, "/b", { method })).headers.get("x-own"), "yes");
  }
  assert.equal(await (await send(app, "/c", { method: "HEAD" })).text(), "");
});

test("a less specific route answers where the more specific one does not fit", async () => {
  const app = appOf([
    post("/a/me", () => "post"),
    get("/a/me", { when: { params: { full: true } } }, () => "full"),
    get("/a/:id", () => "any"),
  ]);
  assert.equal(await (await send(app, "/a/me")).text(), "any");
  assert.equal(await (await send(app, "/a/me?full")).text(), "full");
});

test("routes of one path are told apart by what they produce", async () => {
  const app = appOf([get("/a", { produces: "text/html" }, () => "<p>"), get("/a", () => ({ json: true }))]);
  const typeFor = async (accept) => (await send(app, "/a", { headers: { accept } })).headers.get("content-type");
  assert.equal(await typeFor("*/*"), "application/json");
  assert.equal(await typeFor("text/html,application/xml;q=0.9,*/*;q=0.8"), "text/html; charset=utf-8");
  assert.equal(await typeFor("text/html;q=0.1, application/json"), "application/json");
});

test("consumes does not refuse a request with no body where the body is optional", async () => {
  const args = { sent: body(v.optional(v.object({}))) };
  const app = appOf([post("/a", { consumes: "application/json", args }, ({ sent }) => ({ sent }))]);
  assert.deepEqual(await jsonOf(send(app, "/a", { method: "POST" })), {});
  await jsonOf(send(app, "/a", { body: new Uint8Array([123, 125]) }), 415);
  await jsonOf(send(app, "/a", { form: "a=1" }), 415);
});
