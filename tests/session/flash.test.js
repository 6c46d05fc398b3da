import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { get, HttpError, onError, post, query, redirect, reply } from "handspring";
import { flash, memoryStore, sessions } from "handspring/session";
import { appOf, issuesOf, jsonOf } from "../support.js";
import { acting, secret, userRoutes, visitor, withClock } from "./visitor.js";

const MaybeText = v.optional(v.string());
const target = get("/to/:a/:b?", { args: { note: flash(MaybeText) } }, (args) => args);
const source = post("/from", { args: { to: query(), note: query(MaybeText) } }, ({ to, note }) => {
  return redirect(to, { flash: { note } });
});

function start(routes = [], options, config) {
  const app = appOf([source, target, ...routes], { use: [sessions({ secret, ...options })], ...config });
  const visit = visitor(app);
  return {
    app,
    visit,
    leave: (to, note) => visit.post(`${config?.basePath ?? ""}/from?${new URLSearchParams({ to, note })}`),
    noteAt: async (path) => (await jsonOf(visit(path))).note,
  };
}

test("flash: it is read once, from a cookie of its own, and that answer is not stored", async () => {
  const { visit, leave, noteAt } = start();
  const response = await leave("/to/a", "Saved");
  assert.deepEqual([response.status, response.headers.get("location")], [303, "/to/a"]);
  assert.deepEqual([...visit.jar.keys()], ["session.flash"]);
  await visit("/to/a", { method: "HEAD" });
  const read = await visit("/to/a");
  assert.equal(read.headers.get("cache-control"), "no-store");
  assert.deepEqual(await jsonOf(read), { note: "Saved" });
  assert.equal(visit.jar.size, 0);
  assert.equal(await noteAt("/to/a"), undefined);
});

test("flash: it waits for its target's path and query, however they are spelled", async () => {
  const { leave, noteAt } = start();
  const cases = [
    ["/to/a?x=1&x=2#top", ["/to/b?x=1&x=2", "/to/a", "/to/a?x=1", "/to/a/b?x=1&x=2"], "/to/a?y=0&x=2&x=1"],
    ["/to/é~?q=a b", ["/to/e~?q=a+b"], "/to/%c3%a9%7E?q=a+b"],
    ["/to/a%2Fb", ["/to/a/b", "/to/a%252Fb"], "/to/a%2fb"],
    ["to/relative?blank=", [], "/to/relative"],
    ["https://localhost/to/absolute", [], "/to/absolute"],
    ["http://other.example/to/a", ["/to/a"], "http://other.example/to/a"],
  ];
  for (const [to, others, match] of cases) {
    await leave(to, to);
    for (const other of others) assert.equal(await noteAt(other), undefined, other);
    assert.equal(await noteAt(match), to);
  }
});

test("flash: a target that is no web address harms nothing", async () => {
  const { leave, noteAt } = start();
  await leave("/to/a", "kept");
  for (const to of ["mailto:a@example.com", "http://[", "//"]) assert.equal((await leave(to, "lost")).status, 303);
  assert.equal(await noteAt("/to/a"), "kept");
});

test("flash: the target has the app's prefix", async () => {
  const { leave, noteAt } = start([], {}, { basePath: "/app" });
  await leave("/to/a", "Saved");
  assert.equal(await noteAt("/app/to/a"), "Saved");
});

test("flash: of several, the closest target comes first, and then the oldest", async () => {
  const { leave, noteAt } = start();
  await leave("/to/a", "first");
  await leave("/to/a", "second");
  await leave("/to/a?x=1", "closest");
  for (const note of ["closest", "first", "second", undefined]) assert.equal(await noteAt("/to/a?x=1"), note);
});

test("flash: each expires by itself", () =>
  withClock(async (advance) => {
    const { leave, noteAt } = start();
    await leave("/to/a", "early");
    advance(1);
    await leave("/to/b", "late");
    advance(179);
    assert.equal(await noteAt("/to/a"), undefined);
    assert.equal(await noteAt("/to/b"), "late");
  }));

test("flash: the oldest make way in a full cookie, and one that can never fit is a clear error", async () => {
  const { leave, noteAt } = start();
  const long = "x".repeat(1000);
  for (const name of "abc") await leave(`/to/${name}`, long);
  assert.match((await jsonOf(leave("/to/d", long.repeat(3)), 500)).detail, /"session.flash" would be \d+ bytes/);
  assert.deepEqual([await noteAt("/to/a"), await noteAt("/to/b"), await noteAt("/to/c")], [undefined, long, long]);
});

test("flash: it outlives the session, and never touches the store", async () => {
  const out = acting("/out", (it) => (it.destroy(), redirect("/to/a", { flash: { note: "Signed out" } })));
  const { visit, noteAt } = start([...userRoutes, out], { store: memoryStore() });
  await visit.post("/user?name=ada");
  await visit.post("/out");
  assert.equal(await noteAt("/to/a"), "Signed out");

  const broken = start([], { store: { get: assert.fail, set: assert.fail, delete: assert.fail } });
  await broken.leave("/to/a", "Saved");
  assert.equal(await broken.noteAt("/to/a"), "Saved");
});

test("flash: a handler can pass it on, and replies, interceptors and error handlers can leave it", async () => {
  const onward = (note) => redirect("/to/a", { flash: { note } });
  const { visit, leave, noteAt } = start([
    get("/relay", { args: { note: flash() } }, ({ note }) => onward(note)),
    get("/reply", () => reply(onward("reply"), { headers: { "x-a": "1" } })),
    get("/guard", { interceptors: [{ before: () => onward("guard") }] }, assert.fail),
    get("/error", { errors: [onError(HttpError, () => onward("error"))] }, () => Promise.reject(new HttpError(401))),
  ]);
  await leave("/relay", "relay");
  for (const name of ["relay", "reply", "guard", "error"]) {
    assert.equal((await visit(`/${name}`)).status, 303);
    assert.equal(await noteAt("/to/a"), name);
    assert.equal(visit.jar.size, 0);
  }
  assert.deepEqual(await issuesOf(visit("/relay")), ["flash note missing"]);
});

test("flash: a returned error leaves none of what follows a success", async () => {
  const interceptors = [{ after: () => redirect("/to/a", { flash: { note: "Saved" } }) }];
  for (const result of [new HttpError(409), reply(new HttpError(409))]) {
    const { visit, noteAt } = start([post("/save", { interceptors }, () => result)]);
    await jsonOf(visit.post("/save"), 409);
    assert.equal(await noteAt("/to/a"), undefined);
  }
});

test("flash: several typed values travel together, and none sets no cookie", async () => {
  const values = { at: new Date(0), count: 2n };
  const args = { at: flash(v.date()), n: flash(v.bigint(), { name: "count" }) };
  const { visit } = start([
    post("/typed", () => redirect("/typed", { flash: values })),
    get("/typed", { args }, (it) => it),
  ]);
  await visit.post("/from?to=/to/a");
  assert.equal(visit.jar.size, 0);
  await visit.post("/typed");
  assert.deepEqual(await jsonOf(visit("/typed")), { at: "1970-01-01T00:00:00.000Z", n: "2" });
});
