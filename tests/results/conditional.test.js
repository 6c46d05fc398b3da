import assert from "node:assert/strict";
import { test } from "node:test";
import { context, HttpError, put, redirect, reply, route } from "handspring";
import { appOf, send } from "../support.js";
import { answer, streamOf } from "./support.js";

const state = { etag: "v1", lastModified: new Date("2020-01-15T12:00:00.750Z") };
const THEN = "Wed, 15 Jan 2020 12:00:00 GMT";
const BEFORE = "Wed, 15 Jan 2020 11:59:59 GMT";

/** The request's headers, and the status of a read and of a write. */
const CASES = [
  [{}, 200, 200],
  [{ "if-none-match": '"v1"' }, 304, 412],
  [{ "if-none-match": '"a,b", W/"v1"' }, 304, 412],
  [{ "if-none-match": "*" }, 304, 412],
  [{ "if-none-match": '"v0"', "if-modified-since": THEN }, 200, 200],
  [{ "if-match": '"v0", "v1"', "if-unmodified-since": BEFORE }, 200, 200],
  [{ "if-match": "*" }, 200, 200],
  [{ "if-match": 'W/"v1"' }, 412, 412],
  [{ "if-match": "garbage" }, 412, 412],
  [{ "if-match": '"v0"', "if-none-match": '"v1"' }, 412, 412],
  [{ "if-modified-since": THEN }, 304, 200],
  [{ "if-modified-since": "Wednesday, 15-Jan-20 12:00:00 GMT" }, 304, 200],
  [{ "if-modified-since": "Sun Feb  2 12:00:00 2020" }, 304, 200],
  [{ "if-modified-since": BEFORE }, 200, 200],
  [{ "if-modified-since": "2099" }, 200, 200],
  [{ "if-unmodified-since": THEN }, 200, 200],
  [{ "if-unmodified-since": BEFORE }, 412, 412],
];

test("a reply's validators are compared for a 200 to GET or HEAD, whatever it holds", async () => {
  for (const make of [() => 1, () => new Blob(["a"]), () => streamOf(1), () => new Response("a")]) {
    for (const [headers, status] of CASES) {
      for (const method of ["GET", "HEAD"]) {
        assert.equal((await answer(reply(make(), state), { headers, method })).status, status, JSON.stringify(headers));
      }
    }
  }
  const headers = { "if-none-match": '"v1"' };
  assert.equal((await answer(reply(1, { ...state, status: 201 }), { headers })).status, 201);
  assert.equal((await send(appOf([put("/", () => reply(1, state))]), "/", { method: "PUT", headers })).status, 200);
});

test("a route's validators decide before the handler runs", async () => {
  for (const [headers, ...statuses] of CASES) {
    for (const [index, method] of ["GET", "PUT"].entries()) {
      let ran = false;
      const app = appOf([route(["GET", "PUT"], "/", { validators: () => Promise.resolve(state) }, () => ran = true)]);
      const response = await send(app, "/", { method, headers });
      assert.deepEqual([response.status, ran], [statuses[index], statuses[index] === 200], JSON.stringify(headers));
      assert.equal(response.headers.get("etag"), method === "GET" && response.status < 400 ? '"v1"' : null);
    }
  }
});

test("where there is no resource, If-None-Match: * creates and If-Match fails", async () => {
  const app = appOf([route(["GET", "PUT"], "/", { validators: () => {} }, () => 1)]);
  assert.equal((await send(app, "/", { method: "PUT", headers: { "if-none-match": "*" } })).status, 200);
  assert.equal((await send(app, "/", { method: "PUT", headers: { "if-match": "*" } })).status, 412);
  assert.equal((await send(app, "/", { headers: { "if-match": "*" } })).status, 200);
});

test("a weak etag matches only weakly", async () => {
  const statusOf = async (headers) => (await answer(reply(1, { etag: 'W/"a"' }), { headers })).status;
  assert.deepEqual([await statusOf({ "if-none-match": '"a"' }), await statusOf({ "if-match": 'W/"a"' })], [304, 412]);
});

test("a 304 keeps what a cache updates", async () => {
  const result = reply(1, { ...state, filename: "a", headers: { expires: THEN } });
  const response = await answer(result, { cache: "max-age=9", headers: { "if-none-match": "*" } });
  assert.deepEqual(Object.fromEntries(response.headers), {
    "cache-control": "max-age=9",
    etag: '"v1"',
    expires: THEN,
    "last-modified": THEN,
    vary: "Accept",
  });
});

test("cache applies to a success that sets none, and with no-store to every answer", async () => {
  const cacheOf = async (result, cache = "max-age=9") =>
    (await answer(result, { cache, args: { c: context() } })).headers.get("cache-control");
  for (const result of [1, undefined, new Response("a"), new Blob([])]) {
    assert.equal(await cacheOf(result), "max-age=9");
  }
  assert.equal(await cacheOf(reply(1, { headers: { "cache-control": "private" } })), "private");
  assert.equal(await cacheOf(({ c }) => c.headers.set("cache-control", "private")), "private");
  for (const result of [new HttpError(404), reply(1, { status: 404 }), redirect("/")]) {
    assert.deepEqual([await cacheOf(result), await cacheOf(result, "no-store")], [null, "no-store"]);
  }
  for (const cache of [60, "a\nb"]) await assert.rejects(cacheOf(1, cache), /cache must be/);
});
