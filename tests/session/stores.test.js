import assert from "node:assert/strict";
import { test } from "node:test";
import { get, HttpError, query, reply } from "handspring";
import { memoryStore, session, sessions } from "handspring/session";
import { httpTest } from "../servers.js";
import { appOf, jsonOf, sleep } from "../support.js";
import { acting, gate, secret, userRoutes, visitor } from "./visitor.js";

function site(routes, options) {
  const use = [sessions({ secret, store: memoryStore(), ...options })];
  return appOf([...userRoutes, ...routes], { use });
}

/** A visitor, one of whose requests holds the session until `proceed` opens. */
async function held(options) {
  const [entered, proceed] = [gate(), gate()];
  const hold = acting("/hold", () => (entered.open(), proceed.opened));
  const app = site([hold], { exclusive: true, ...options });
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  const holding = visit.post("/hold");
  await entered.opened;
  return { app, visit, holding, proceed };
}

httpTest("exclusive: concurrent increments lose none", "tests/fixtures/counter.js", async (server) => {
  const first = await server.fetch("/count", { method: "POST" });
  const init = { method: "POST", headers: { cookie: first.headers.get("set-cookie").split(";")[0] } };
  assert.equal(await jsonOf(first), 1);
  const counts = await Promise.all(Array.from({ length: 40 }, () => jsonOf(server.fetch("/count", init))));
  assert.deepEqual(counts.sort((a, b) => a - b), counts.map((_, index) => index + 2));
}, { env: { SESSION_SECRET: secret } });

test("exclusive: a request waits no longer than lockTimeout, and other sessions do not wait", async () => {
  const { app, visit, holding, proceed } = await held({ lockTimeout: 20 });
  const other = visitor(app);
  await other.post("/user?name=joan");
  assert.deepEqual(await jsonOf(other("/user")), { user: "joan" });
  assert.match((await jsonOf(visit("/user"), 503)).detail, /"lockTimeout" limit of 20 ms/);
  proceed.open();
  await holding;
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
});

test("exclusive: a client that leaves gives up its place", async () => {
  const { app, visit, holding, proceed } = await held();
  const leaving = new AbortController();
  const left = visit.post("/user?name=gone", { signal: leaving.signal });
  await sleep(20);
  leaving.abort();
  await left;
  proceed.open();
  await holding;
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  assert.deepEqual(app.reported, []);
});

test("exclusive: a handler past the route's timeout lets go", async () => {
  const hang = get("/hang", { args: { session: session() }, timeout: 50 }, () => gate().opened);
  const visit = visitor(site([hang], { exclusive: true }));
  await visit.post("/user?name=ada");
  assert.equal((await visit("/hang")).status, 503);
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
});

test("exclusive: an error, and a stream that is still open, let go", async () => {
  const visit = visitor(site([
    acting("/fail", () => Promise.reject(new HttpError(409))),
    get("/stream", { args: { session: session() } }, () => new Response(new ReadableStream())),
  ], { exclusive: true }));
  await visit.post("/user?name=ada");
  await jsonOf(visit.post("/fail"), 409);
  const streaming = await visit("/stream");
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  await streaming.body.cancel();
});

test("exclusive: the lock is let go once, however a request ends", async () => {
  const fail = () => Promise.reject(new Error("Failed"));
  const args = { session: session() };
  const hooked = (hooks) => ({ interceptors: [{ args, before() {} }, hooks] });
  const ends = {
    "a bad argument": [{ args: { ...args, id: query() } }, () => ({})],
    "a returned error": [{ args }, () => new HttpError(409)],
    "a value that cannot be written": [{ args }, () => ({ toJSON: () => assert.fail() })],
    "a bad header": [{ args }, () => reply({}, { headers: { a: "\n" } })],
    "a 304": [{ args, validators: () => ({ etag: "a" }) }, () => ({}), { headers: { "if-none-match": '"a"' } }],
    "a 406": [{ args }, () => ({}), { headers: { accept: "image/png" } }],
    "a HEAD of a stream": [{ args }, () => new ReadableStream(), { method: "HEAD" }],
    "an early answer": [hooked({ before: () => reply({}) }), () => ({})],
    "a failed before": [hooked({ before: fail }), () => ({})],
    "a failed after": [hooked({ after: fail }), () => ({})],
    "a failed complete": [hooked({ complete: fail }), () => ({})],
    "a failed beforeSend": [hooked({ before: ({ beforeSend }) => beforeSend(fail) }), () => ({})],
    "a value that cannot be saved": [{ args }, ({ session }) => (session.set("a", []), session.get("a").push(fail))],
    "a timeout in the handler": [{ args, timeout: 20 }, () => gate().opened],
    "a timeout before the lock is given": [{ args, timeout: 20 }, () => ({}), {}, "lock"],
    "a timeout while the record is read": [{ args, timeout: 20 }, () => ({}), {}, "get"],
  };
  for (const [name, [spec, handle, init, slow]] of Object.entries(ends)) {
    const inner = memoryStore();
    const steps = [];
    const store = {
      ...inner,
      get: (id) => sleep(slow === "get" ? 60 : 0).then(() => inner.get(id)),
      lock: () => sleep(slow === "lock" ? 60 : 0).then(() => (steps.push("lock"), () => steps.push("unlock"))),
    };
    const visit = visitor(site([get("/", spec, handle)], { store, exclusive: true }));
    await visit.post("/user?name=ada");
    await visit("/", init);
    await sleep(slow ? 80 : 0);
    // On a busy machine, a timeout can come before the lock is even asked for.
    if (steps.length || !spec.timeout) assert.deepEqual(steps, ["lock", "unlock"], name);
  }
});

test("store: any failure is a reported 503 that leaves the cookie alone", async () => {
  for (const broken of ["get", "set", "delete", "lock"]) {
    const store = memoryStore();
    const change = acting("/change", (it) => broken === "delete" ? it.destroy() : it.set("a", 1));
    const app = site([change], { store, exclusive: true });
    const visit = visitor(app);
    await visit.post("/user?name=ada");
    const working = store[broken];
    store[broken] = () => Promise.reject(new Error("Down"));
    const response = await visit.post("/change");
    assert.equal(response.headers.has("set-cookie"), false);
    assert.equal((await jsonOf(response, 503)).detail, "The session store is unavailable");
    assert.equal(app.reported[0].cause.message, "Down");
    store[broken] = working;
    assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  }
});

test("store: a failure to unlock is only reported", async () => {
  const store = { ...memoryStore(), lock: () => Promise.resolve(() => Promise.reject(new Error("Stuck"))) };
  const app = site([], { store, exclusive: true });
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  assert.deepEqual(app.reported.map(({ message }) => message), ["Stuck"]);
});

test("store: a Map is one, and a record that cannot be read is no session", async () => {
  const store = new Map();
  const visit = visitor(site([], { store }));
  for (const record of ["{", "null", '{"v":1}', '{"v":2,"data":{"user":"ada"}}']) {
    await visit.post("/user?name=ada");
    assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
    for (const id of store.keys()) store.set(id, record);
    assert.deepEqual(await jsonOf(visit("/user")), {});
  }
  assert.equal(store.size, 4);
});

test("memoryStore: past its capacity, the session written longest ago ends", async () => {
  const app = site([], { store: memoryStore({ capacity: 2 }) });
  const [a, b, c] = [visitor(app), visitor(app), visitor(app)];
  for (const [index, visit] of [a, b, a, c].entries()) await visit.post(`/user?name=${index}`);
  const users = await Promise.all([a, b, c].map((visit) => jsonOf(visit("/user"))));
  assert.deepEqual(users, [{ user: "2" }, {}, { user: "3" }]);
});
