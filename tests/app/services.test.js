import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import * as h from "handspring";
import { toHono } from "handspring/hono";
import { session, sessions } from "handspring/session";
import { appOf, jsonOf, send } from "../support.js";

const db = h.service("db");
const showing = (arg, spec) => h.get("/", { args: { arg }, ...spec }, ({ arg }) => [arg]);
const shown = async (app, path = "/", init) => (await jsonOf(send(app, path, init)))[0];

test("a service reaches a handler, a derive, a model provider, an interceptor and resolveArgs", async () => {
  const seen = [];
  const route = h.get("/", {
    args: { db, derived: h.derive({ db }, ({ db }) => db), fromModel: h.model(), checked: h.checked(db) },
    model: { fromModel: db },
    interceptors: [
      h.interceptor({ args: { db }, before: (_, { db }) => seen.push(db) }),
      { before: async (context) => seen.push((await h.resolveArgs(context, { db })).db) },
    ],
  }, (args) => args);
  const expected = { db: "real", derived: "real", fromModel: "real", checked: { ok: true, value: "real" } };
  assert.deepEqual(await jsonOf(send(appOf([route], { use: [h.provide(db, "real")] }), "/")), expected);
  assert.deepEqual(seen, ["real", "real"]);
  const alone = await h.resolveArgs(new Request("http://localhost/"), { db }, { use: [h.provide(db, "alone")] });
  assert.deepEqual(alone, { db: "alone" });
});

test("a service that nobody provides is an error when the app is built, and a namesake is no help", () => {
  const message = /GET \/, argument "db": nobody provides the service "db"\. Add provide\(db, value\) to use/;
  const inside = h.derive({ db }, () => {});
  assert.throws(() => appOf([showing(inside)], { use: [h.provide(h.service("db"), 1)] }), message);
  assert.throws(() => appOf([h.group("/a", { use: [h.provide(db, 1)] }, []), showing(inside)]), message);
  assert.throws(() => h.handler({ args: { db } }, () => {}), /nobody provides/);
  assert.throws(() => h.provide("db", 1), /not its name/);
});

test("the nearest provision counts, and within a scope the later", async () => {
  const routes = [showing(db), h.group("/a", { use: [h.provide(db, "group")] }, [showing(db)])];
  const app = appOf(routes, { use: [h.provide(db, "first"), h.provide(db, "second")] });
  assert.deepEqual([await shown(app), await shown(app, "/a")], ["second", "group"]);
});

test("any value is provided as it is, also one that looks like an argument or answers to every key", async () => {
  const everything = new Proxy({}, { get: (_, key) => key === "then" ? undefined : () => {} });
  for (const value of [undefined, null, 0, () => {}, { kind: "query" }, v.string(), everything]) {
    const app = appOf([h.get("/", { args: { db } }, ({ db }) => [db === value])], { use: [h.provide(db, value)] });
    assert.equal(await shown(app), true);
  }
});

test("the value may be another argument, which may wrap the one that it replaces", async () => {
  let runs = 0;
  const perTenant = h.derive({ tenant: h.header() }, ({ tenant }) => (runs++, `db of ${tenant}`));
  const logged = h.derive({ db }, ({ db }) => `logged ${db}`);
  const route = showing(db, { use: [h.provide(db, logged)], interceptors: [{ args: { db } }] });
  const app = appOf([route], { use: [h.provide(db, perTenant)] });
  assert.equal(await shown(app, "/", { headers: { tenant: "a" } }), "logged db of a");
  assert.equal(runs, 1);
  await jsonOf(send(app, "/"), 400);

  const use = [sessions({ secret: "x".repeat(32) }), h.provide(db, session())];
  assert.equal(
    await shown(appOf([h.get("/", { args: { db } }, ({ db }) => [typeof db.regenerate])], { use })),
    "function",
  );
});

test("provisions that lead in a circle are an error when the app is built", () => {
  const other = h.service("other");
  assert.throws(() => appOf([showing(db)], { use: [h.provide(db, other), h.provide(other, db)] }), /nobody provides/);
});

test("any argument can be replaced, and what it would have read is then not read", async () => {
  const args = [h.query(v.number()), v.number(), h.bearer(), h.derive({ db, token: h.bearer() }, () => assert.fail())];
  for (const arg of args) assert.equal(await shown(appOf([showing(arg)], { use: [h.provide(arg, 7)] })), 7);
});

test("override outranks every scope, under Hono too, and leaves the first app as it was", async () => {
  const app = appOf([showing(db, { use: [h.provide(db, "route")] })]);
  const faked = h.override(app, [h.provide(db, "fake")]);
  const again = h.override(faked, [{ use: [h.provide(db, "again")] }]);
  const hosts = [faked, again, new Hono().route("/", toHono(faked)), app];
  assert.deepEqual(await Promise.all(hosts.map((host) => shown(host))), ["fake", "again", "fake", "route"]);
  assert.throws(() => h.override(new Hono(), []), /what createApp or handler gave/);
});

test("a stand-alone handler takes provisions, and can be overridden", async () => {
  const fetch = h.handler({ args: { db }, use: [h.provide(db, "real")] }, ({ db }) => [db]);
  assert.equal(await shown({ fetch: h.override(fetch, [h.provide(db, "fake")]) }), "fake");
  assert.equal(await shown({ fetch }), "real");
});
