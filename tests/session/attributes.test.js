import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { checked, derive, env, form, get, handler, HttpError, interceptor, reply } from "handspring";
import { flash, memoryStore, session, sessionAttribute, sessions } from "handspring/session";
import { appOf, issuesOf, jsonOf, send } from "../support.js";
import { acting, gate, secret, userRoutes, visitor, withClock } from "./visitor.js";

/** Declares a test for the cookie and for a store. `site` builds an app. */
function storeTest(name, run) {
  for (const [kind, create] of Object.entries({ cookie: () => {}, memory: memoryStore })) {
    const site = (routes = [], options) =>
      appOf([...userRoutes, ...routes], { use: [sessions({ secret, store: create(), ...options })] });
    test(`session (${kind}): ${name}`, () => run(site, kind));
  }
}

const reading = (pattern, value) => get(pattern, { args: { value } }, (args) => args);
const wrote = async (pending) => (await pending).headers.has("set-cookie");

storeTest("an attribute lasts from one request to the next, for its visitor alone", async (site) => {
  const app = site();
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  assert.deepEqual(await jsonOf(send(app, "/user")), {});
});

storeTest("it is written only when it changed", async (site) => {
  const visit = visitor(site([
    acting("/undo", (it) => (it.set("x", 1), it.delete("x"))),
    acting("/list", (it) => it.set("list", [])),
    acting("/push", (it) => ({ length: it.get("list").push(1) })),
  ]));
  assert.equal(await wrote(visit("/user")), false);
  assert.equal(await wrote(visit.post("/undo")), false);
  assert.equal(await wrote(visit.post("/user?name=ada")), true);
  assert.equal(await wrote(visit.post("/user?name=ada")), false);
  assert.equal(await wrote(visit("/user")), false);
  await visit.post("/list");
  await visit.post("/push");
  assert.deepEqual(await jsonOf(visit.post("/push")), { length: 2 });
});

storeTest("deleting the last attribute, or destroying it, ends it", async (site, kind) => {
  const app = site([acting("/delete", (it) => it.delete("user")), acting("/destroy", (it) => it.destroy())]);
  for (const path of ["/delete", "/destroy"]) {
    const visit = visitor(app);
    await visit.post("/user?name=ada");
    const copy = visitor(app, new Map(visit.jar));
    await visit.post(path);
    assert.equal(visit.jar.size, 0);
    // Only a store can revoke.
    assert.deepEqual(await jsonOf(copy("/user")), kind === "cookie" ? { user: "ada" } : {});
  }
});

storeTest("regenerate keeps the attributes under a new id, and a set after destroy starts anew", async (site, kind) => {
  const app = site([
    acting("/id", ({ id }) => ({ id })),
    acting("/regenerate", (it) => (it.regenerate(), { id: it.id })),
    acting("/restart", (it) => (it.destroy(), it.set("other", 1))),
  ]);
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  const first = await jsonOf(visit.post("/id"));
  assert.deepEqual(await jsonOf(visit.post("/id")), first);
  const fixed = visitor(app, new Map(visit.jar));
  const second = await jsonOf(visit.post("/regenerate"));
  assert.notDeepEqual(second, first);
  assert.deepEqual(await jsonOf(visit.post("/id")), second);
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  if (kind !== "cookie") assert.deepEqual(await jsonOf(fixed("/user")), {});
  await visit.post("/restart");
  assert.notDeepEqual(await jsonOf(visit.post("/id")), second);
  assert.deepEqual(await jsonOf(visit("/user")), {});
});

storeTest("it expires from its last write, and with rolling only when idle", (site) =>
  withClock(async (advance) => {
    const [fixed, rolling] = [false, true].map((rolling) => visitor(site([], { maxAge: 100, rolling })));
    for (const visit of [fixed, rolling]) await visit.post("/user?name=ada");
    advance(40);
    assert.equal(await wrote(rolling("/user")), false);
    advance(59);
    assert.deepEqual(await jsonOf(fixed("/user")), { user: "ada" });
    assert.equal(await wrote(rolling("/user")), true);
    advance(1);
    assert.deepEqual(await jsonOf(fixed("/user")), {});
    assert.deepEqual(await jsonOf(rolling("/user")), { user: "ada" });
    advance(100);
    assert.deepEqual(await jsonOf(rolling("/user")), {});
  }));

storeTest("a required session, or a missing attribute, is a 400", async (site) => {
  const visit = visitor(site([
    get("/required", { args: { session: session({ required: true }) } }, () => ({})),
    reading("/attribute", sessionAttribute(undefined, { name: "user" })),
    reading("/checked", checked(sessionAttribute())),
  ]));
  assert.deepEqual(await issuesOf(visit("/required")), ["cookie session missing"]);
  assert.deepEqual(await issuesOf(visit("/attribute")), ["session user missing"]);
  assert.equal((await jsonOf(visit("/checked"))).value.ok, false);
  await visit.post("/user?name=ada");
  await jsonOf(visit("/required"));
  assert.deepEqual(await jsonOf(visit("/attribute")), { value: "ada" });
});

storeTest("an attribute that no longer fits counts as absent, and is not lost", async (site) => {
  const schemas = [v.optional(v.number(), 7), z.number().default(7), type("number | undefined").pipe((n) => n ?? 7)];
  const visit = visitor(site([
    ...schemas.map((schema, index) => reading(`/${index}`, sessionAttribute(schema, { name: "user" }))),
    reading("/required", sessionAttribute(v.number(), { name: "user" })),
  ]));
  await visit.post("/user?name=ada");
  for (const index of schemas.keys()) assert.deepEqual(await jsonOf(visit(`/${index}`)), { value: 7 });
  assert.deepEqual(await issuesOf(visit("/required")), ["session user missing"]);
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
});

storeTest("a change is saved with any answer, an error too", async (site) => {
  const answers = {
    thrown() {
      throw new HttpError(401);
    },
    immutable: () => Response.redirect("http://localhost/"),
    cookie: () => reply("", { headers: { "set-cookie": "own=1" } }),
  };
  for (const [name, answer] of Object.entries(answers)) {
    const visit = visitor(site([acting("/", (it) => (it.set("user", name), answer()))]));
    await visit.post("/");
    assert.deepEqual(await jsonOf(visit("/user")), { user: name });
  }
});

test("session: interceptors, derived values and the handler share one opening, and other routes make none", async () => {
  const store = memoryStore();
  let reads = 0;
  const counting = { ...store, get: (id) => (reads++, store.get(id)) };
  const mark = interceptor({ args: { session: session() }, before: (_, { session }) => session.set("seen", true) });
  const args = {
    loud: derive({ user: sessionAttribute() }, ({ user }) => `${user}!`),
    seen: sessionAttribute(v.boolean()),
  };
  const visit = visitor(appOf([
    ...userRoutes,
    get("/shared", { interceptors: [mark], args }, (values) => values),
    get("/plain", () => ({})),
  ], { use: [sessions({ secret, store: counting })] }));
  await visit.post("/user?name=ada");
  assert.equal((await visit("/plain")).headers.get("vary"), "Accept");
  assert.equal(reads, 0);
  assert.deepEqual(await jsonOf(visit("/shared")), { loud: "ada!", seen: true });
  assert.equal(reads, 1);
});

test("session: a form binds over an attribute, in a stand-alone handler too", async () => {
  const Prefs = v.object({ theme: v.string(), size: v.number() });
  const prefs = form(Prefs, { into: sessionAttribute(v.optional(Prefs, { theme: "light", size: 1 })) });
  const fetch = handler({ use: [sessions({ secret })], args: { prefs, session: session() } }, ({ prefs, session }) => {
    session.set("prefs", prefs);
    return prefs;
  });
  const visit = visitor({ fetch });
  await visit("/", { form: "theme=dark" });
  assert.deepEqual(await jsonOf(visit("/", { form: "size=2" })), { theme: "dark", size: 2 });
});

test("session: a slow request does not bring back a session that ended, nor replace its successor", async () => {
  const [entered, proceed] = [gate(), gate()];
  const app = appOf([
    ...userRoutes,
    acting("/slow", async (it) => (entered.open(), await proceed.opened, it.set("late", true))),
    acting("/regenerate", (it) => it.regenerate()),
  ], { use: [sessions({ secret, store: memoryStore() })] });
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  const old = visitor(app, new Map(visit.jar));
  const slow = visit.post("/slow");
  await entered.opened;
  await visit.post("/regenerate");
  proceed.open();
  assert.equal(await wrote(slow), false);
  assert.deepEqual(await jsonOf(old("/user")), {});
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
});

test("session: a change after the answer has started throws, rather than being lost", async () => {
  let kept;
  await send(appOf([acting("/", (it) => void (kept = it))], { use: [sessions({ secret })] }), "/", { method: "POST" });
  for (const change of [() => kept.set("a", 1), () => kept.delete("a"), kept.regenerate, kept.destroy]) {
    assert.throws(change, /saved when the answer started/);
  }
});

test("session: mistakes in the declaration throw when the app is built", () => {
  for (const arg of [session(), sessionAttribute(), flash()]) {
    assert.throws(() => appOf([reading("/", arg)]), /GET \/, argument "value".*use: \[sessions\(/);
  }
  const use = [sessions({ secret: env() })];
  assert.throws(() => appOf([reading("/", sessionAttribute({ name: "a" }))], { use }), /"value": it needs a schema/);
  const mistakes = [
    [undefined, /needs a secret/],
    [{ secret: "short" }, /32 characters/],
    [{ secret: [] }, /32 characters/],
    [{ secret: [secret, undefined] }, /32 characters/],
    [{ secret, exclusive: true }, /exclusive needs a store with lock/],
    [{ secret, store: memoryStore }, /needs get, set and delete/],
    [{ secret, maxAge: 0 }, /maxAge must be/],
    [{ secret, lockTimeout: Infinity }, /lockTimeout must be/],
    [{ secret, cookie: { name: "a b" } }, /cannot name a cookie/],
    ...["https://a.example/", "a.example", "*", "null"].map((it) => [{ secret, trustedOrigins: [it] }, /is no origin/]),
  ];
  for (const [options, message] of mistakes) assert.throws(() => sessions(options), message);
});

storeTest("an async check of a stored value runs once, and its rejection is a 500", async (site) => {
  let runs = 0;
  const User = z.string().refine(async () => {
    runs++;
    await Promise.reject(new Error("The directory is down"));
  });
  const app = site([reading("/checked", sessionAttribute(User, { name: "user" }))]);
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  await jsonOf(visit("/checked"), 500);
  assert.equal(runs, 1);
  assert.deepEqual(app.reported.map(({ message }) => message), ["The directory is down"]);
});
