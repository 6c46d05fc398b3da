import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { memoryStore, sessions } from "handspring/session";
import { appOf, jsonOf } from "../support.js";
import { runRaces } from "./races.js";
import { acting, gate, secret, userRoutes, visitor, withClock } from "./visitor.js";

/** A store that knows of `existing`, and of nothing newer. */
function plainStore() {
  const records = new Map();
  return {
    get: (id) => records.get(id),
    set: (id, record, { existing }) => (!existing || records.has(id)) && void records.set(id, record),
    delete: (id) => void records.delete(id),
  };
}

/** Keeps other text under other ids, and takes the rest from the store that it wraps. */
function encodingStore() {
  const inner = memoryStore();
  return {
    ...inner,
    get: (id) => inner.get(`a:${id}`) && atob(inner.get(`a:${id}`)),
    set: (id, record, options) => inner.set(`a:${id}`, btoa(record), options),
    delete: (id) => inner.delete(`a:${id}`),
  };
}

const STORES = { memory: memoryStore, plain: plainStore, wrapped: encodingStore, Map: () => new Map() };

for (const [kind, create] of Object.entries(STORES)) {
  test(`races (${kind}): a slow request loses no update, and undoes no sign-out`, () => {
    const store = create();
    return runRaces([store, store]);
  });
}

test("races: a request that only reads loses no update through a wrapper that drops options", () =>
  withClock(async (advance) => {
    const inner = memoryStore();
    const store = { ...inner, set: (id, record, { maxAge, existing }) => inner.set(id, record, { maxAge, existing }) };
    const read = acting("/read", () => visit.post("/user?name=joan").then(() => ({})));
    const visit = visitor(
      appOf([...userRoutes, read], { use: [sessions({ secret, store, rolling: true, maxAge: 9 })] }),
    );
    await visit.post("/user?name=ada");
    advance(5);
    await visit.post("/read");
    assert.deepEqual(await jsonOf(visit("/user")), { user: "joan" });
  }));

test("races: in whatever order a store answers, every write is kept and a sign-out stands", async () => {
  const property = fc.asyncProperty(fc.scheduler(), fc.boolean(), fc.boolean(), async (scheduler, shared, signsOut) => {
    const inner = shared ? memoryStore() : new Map();
    const store = { conditional: inner.conditional };
    for (const name of ["get", "set", "delete"]) {
      store[name] = (...args) => scheduler.schedule(Promise.resolve()).then(() => inner[name](...args));
    }
    let waiting = 3;
    const opened = gate();
    const together = (act) => async (it) => (--waiting || opened.open(), await opened.opened, act(it));
    const routes = [
      ...userRoutes,
      acting("/a", together((it) => it.set("a", 1))),
      acting("/b", together((it) => signsOut ? it.regenerate() : it.set("b", 1))),
      acting("/c", together((it) => signsOut ? it.destroy() : it.set("c", 1))),
      acting("/show", (it) => ["user", "a", "b", "c"].filter(it.get)),
    ];
    const replica = () => appOf(routes, { use: [sessions({ secret, store })] });
    const app = replica();
    const visit = visitor(app);
    await scheduler.waitFor(visit.post("/user?name=ada"));
    const requests = ["/a", "/b", "/c"].map((path) => visitor(shared ? replica() : app, visit.jar).post(path));
    await scheduler.waitFor(Promise.all(requests));
    assert.deepEqual(await scheduler.waitFor(jsonOf(visit.post("/show"))), signsOut ? [] : ["user", "a", "b", "c"]);
  });
  await fc.assert(property, { seed: 11, numRuns: 60 });
});

test("races: a save that the store never answers does not stop a sign-out", async () => {
  const store = memoryStore();
  const visit = visitor(appOf([...userRoutes, acting("/out", (it) => it.destroy())], {
    use: [sessions({ secret, store })],
  }));
  await visit.post("/user?name=ada");
  const copy = new Map(visit.jar);
  const stuck = gate();
  store.set = () => (stuck.open(), gate().opened);
  visit.post("/user?name=joan");
  await stuck.opened;
  await visit.post("/out");
  visit.jar.set("session", copy.get("session"));
  assert.deepEqual(await jsonOf(visit("/user")), {});
});
