import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import * as h from "handspring";
import { issuesOf, jsonOf } from "../support.js";

const Player = v.object({ name: v.string(), born: v.date() });
const request = (init, url = "/a?page=2") => new Request(`http://localhost${url}`, init);
const posting = (body, type = "application/json") =>
  request({ method: "POST", body, headers: { "content-type": type } });

test("handler takes params, or a promise of them, and env from any router", async () => {
  const args = { id: h.path(v.number()), rest: h.path(v.optional(v.string())), page: v.number(), key: h.env() };
  const handle = h.handler({ args, env: { key: "own" } }, (values) => values);
  assert.deepEqual(await jsonOf(handle(request(), { params: { id: "7", rest: undefined } })), {
    id: 7,
    page: 2,
    key: "own",
  });
  const routing = { params: Promise.resolve({ id: "7", rest: ["a", "%41"] }), env: { key: "bound" } };
  assert.deepEqual(await jsonOf(handle(request(), routing)), { id: 7, rest: "a/%41", page: 2, key: "bound" });
  assert.deepEqual(await issuesOf(handle(request())), ["path id missing"]);
});

test("handler takes the event of SvelteKit and of Astro", async () => {
  const args = { id: h.path(v.number()), player: h.body(Player), key: h.env(), context: h.context() };
  const handle = h.handler({ args, env: { key: "own" } }, ({ id, player, key, context }) => {
    context.executionContext?.waitUntil(key);
    return [id, player.name, key];
  });
  const eventWith = (more) => ({
    request: posting('{"name":"Ada","born":"1815-12-10"}'),
    url: new URL("http://localhost/a"),
    params: { id: "7" },
    locals: {},
    get clientAddress() {
      throw new Error("Astro has none for a page that it prerenders");
    },
    ...more,
  });
  assert.deepEqual(await jsonOf(handle(eventWith())), [7, "Ada", "own"]);
  for (const name of ["ctx", "context"]) {
    const kept = [];
    const platform = { env: { key: "bound" }, [name]: { waitUntil: (it) => kept.push(it) } };
    assert.deepEqual(await jsonOf(handle(eventWith({ platform }))), [7, "Ada", "bound"]);
    assert.ok(kept.includes("bound"));
  }
  const greet = h.handler({ args: { user: h.attribute() } }, (values) => values);
  assert.deepEqual(await jsonOf(greet(eventWith({ locals: { user: "ada" } }))), { user: "ada" });
  assert.deepEqual(await issuesOf(handle(eventWith({ params: {} }))), ["path id missing"]);
});

test("handler applies its conditions, interceptors and error handlers, and never rejects", async () => {
  const reported = [];
  const handle = h.handler({
    consumes: "text/plain",
    produces: "text/csv",
    interceptors: [{ before: ({ headers }) => headers.set("x-seen", "yes") }],
    errors: [h.onError(RangeError, () => h.reply("range", { status: 409 }))],
    report: (error) => reported.push(error),
  }, () => Promise.reject(new RangeError()));
  const response = await handle(posting("", "text/plain"));
  assert.deepEqual([response.status, response.headers.get("x-seen")], [409, "yes"]);
  await jsonOf(handle(posting("{}")), 415);
  await jsonOf(handle(request({ headers: { "content-type": "text/plain", accept: "a/b" } })), 406);
  await jsonOf(handle(request(), { params: Promise.reject("lost") }), 500);
  assert.deepEqual(reported, ["lost"]);
});

test("resolveArgs and readBody give values, and share one read of the body", async () => {
  const sent = posting('{"name":"Ada","born":"2004-12-10"}');
  const player = { name: "Ada", born: new Date("2004-12-10") };
  const args = { page: h.query(v.number()), id: h.path(), player: h.body(Player) };
  assert.deepEqual(await h.resolveArgs(sent, args, { params: { id: "x" } }), { page: 2, id: "x", player });
  assert.deepEqual(await h.readBody(sent, Player), player);
});

test("resolveArgs and readBody throw what the app would answer with", async () => {
  const error = await h.resolveArgs(posting("{}"), { n: h.query(), player: h.body(Player) }).catch((error) => error);
  assert.ok(error instanceof h.ArgumentError);
  assert.deepEqual(error.issues.map(({ name }) => name), ["n", "name", "born"]);
  await assert.rejects(h.readBody(posting("{}", "a/b"), Player), { status: 415 });
  await assert.rejects(h.readBody(posting("{}"), Player, { limits: { body: 1 } }), { status: 413 });
  const hono = new Hono().post("/a", async (c) => c.json(await h.readBody(c.req.raw, Player)));
  assert.deepEqual(await issuesOf(hono.fetch(posting('{"name":"Ada"}'))), ["body born missing"]);
});

test("negotiate and writeBody choose as the app does", async () => {
  const accepting = (accept) => request({ headers: { accept } });
  assert.equal(h.negotiate(accepting("text/*, application/json;q=.2"), ["application/json", "text/csv"]), "text/csv");
  assert.equal(h.negotiate(accepting("a/b"), ["text/csv"]), undefined);
  assert.equal(h.negotiate(request(), ["text/csv", "a/b"]), "text/csv");
  assert.deepEqual(await jsonOf(h.writeBody(request(), h.reply({ n: 1n }, { status: 201 })), 201), { n: "1" });
  assert.deepEqual(await jsonOf(h.writeBody(request(), { a: 1, b: 2 }, { returns: v.object({ a: v.number() }) })), {
    a: 1,
  });
  await jsonOf(h.writeBody(accepting("a/b"), {}), 406);
});
