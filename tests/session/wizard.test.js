import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { context, derive, form, get, group, HttpError, model, post, reply, view } from "handspring";
import { sessions, wizard } from "handspring/session";
import { views } from "handspring/views";
import { appOf, issuesOf, jsonOf } from "../support.js";
import { acting, secret, userRoutes, visitor } from "./visitor.js";

const Draft = v.object({ name: v.string(), age: v.optional(v.number()) });
const steps = wizard({ draft: Draft });
const { progress } = steps;

function start(routes = [], config) {
  const app = appOf([
    ...userRoutes,
    acting("/stale", (it) => it.set("draft", { title: "An earlier release's" })),
    group("/w", { use: [steps], ...config }, [
      get("/", { args: { context: context() } }, ({ context }) => ({ ...context.model })),
      post(
        "/",
        { args: { draft: form(Draft, { into: model(v.optional(Draft)) }), progress } },
        ({ draft, progress }) => {
          progress.keep({ draft, other: "not kept" });
        },
      ),
      post("/finish", { args: { draft: model(), progress } }, ({ progress }) => {
        progress.complete();
        return view(({ draft }) => draft.name);
      }),
      ...routes,
    ]),
  ], { use: [sessions({ secret }), views()] });
  return Object.assign(visitor(app), { reported: app.reported });
}

test("wizard: it keeps its attributes until they are complete, and leaves the rest of the session", async () => {
  const visit = start();
  await visit.post("/user?name=ada");
  assert.deepEqual(await issuesOf(visit.post("/w/finish")), ["model draft missing"]);
  await visit("/w", { form: "name=Joan" });
  await visit("/w", { form: "age=5" });
  assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Joan", age: 5 } });
  assert.equal(await (await visit.post("/w/finish")).text(), "Joan");
  assert.deepEqual(await jsonOf(visit("/w")), {});
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
});

test("wizard: every answer is no-store, and a step that changes nothing writes nothing", async () => {
  const visit = start();
  for (const form of [undefined, "age=x", "name=Joan", undefined]) {
    const { headers } = await visit("/w", { form });
    assert.equal(headers.get("cache-control"), "no-store");
    assert.equal(headers.has("set-cookie"), form === "name=Joan");
  }
});

test("wizard: a provider gives the first value, and does not run once one is kept", async () => {
  let runs = 0;
  const visit = start([], { model: { draft: derive({}, () => ({ name: `Draft ${++runs}` })) } });
  await visit("/w", { form: "age=5" });
  assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Draft 1", age: 5 } });
  assert.equal(runs, 1);
});

test("wizard: a step that fails, and a view's own model, change nothing", async () => {
  const visit = start([
    post("/fail", { args: { draft: model(), progress } }, ({ draft, progress }) => {
      draft.name = "Changed";
      progress.complete();
      throw new HttpError(409);
    }),
    post("/page", () => view(() => "", { draft: { name: "Only for this page" } })),
    post("/misfit", { args: { progress } }, ({ progress }) => progress.keep({ draft: 5 })),
  ]);
  await visit("/w", { form: "name=Joan" });
  for (const [path, status] of Object.entries({ fail: 409, page: 200, misfit: 500 })) {
    assert.equal((await visit.post(`/w/${path}`)).status, status);
    assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Joan" } });
  }
  assert.match(visit.reported[0].message, /"draft" does not fit its schema/);
});

test("wizard: a returned error is a failure too, also inside a reply", async () => {
  for (const wrap of [(it) => it, reply, (it) => reply(Promise.resolve(it), { status: 200 })]) {
    const failing = (pattern, act) =>
      post(pattern, { args: { progress } }, ({ progress }) => (act(progress), wrap(new HttpError(409))));
    const visit = start([
      failing("/keep", (it) => it.keep({ draft: { name: "Joan" } })),
      failing("/complete", (it) => it.complete()),
    ]);
    await visit("/w", { form: "name=Ada" });
    for (const path of ["/w/keep", "/w/complete"]) await jsonOf(visit.post(path), 409);
    assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Ada" } });
  }
});

test("wizard: a change in place is kept, and undefined forgets", async () => {
  const visit = start([
    post("/change", { args: { draft: model() } }, ({ draft }) => void (draft.age = 9)),
    post("/forget", { args: { progress } }, ({ progress }) => progress.keep({ draft: undefined })),
  ]);
  await visit("/w", { form: "name=Joan" });
  await visit.post("/w/change");
  assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Joan", age: 9 } });
  await visit.post("/w/forget");
  assert.equal(visit.jar.size, 0);
});

test("wizard: a kept value that no longer fits lets the visitor start again", async () => {
  const visit = start();
  await visit.post("/stale");
  assert.deepEqual(await jsonOf(visit("/w")), {});
  await visit("/w", { form: "name=Joan" });
  assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Joan" } });
});

test("wizard: completing one leaves another around it alone", async () => {
  const inner = wizard({ note: v.string() });
  const visit = start([group("/inner", { use: [inner] }, [
    post("/", { args: { it: inner.progress } }, ({ it }) => (it.keep({ note: "a" }), it.complete())),
  ])]);
  await visit("/w", { form: "name=Joan" });
  assert.equal((await visit.post("/w/inner")).status, 204);
  assert.deepEqual(await jsonOf(visit("/w")), { draft: { name: "Joan" } });
});

test("wizard: mistakes in the declaration throw when the app is built", () => {
  assert.throws(() => appOf([get("/", { use: [steps] }, () => {})]), /use: \[sessions\(/);
  assert.throws(() => appOf([get("/", { args: { progress } }, () => {})]), /Add its wizard/);
  assert.throws(() => wizard(["draft"]), /needs a schema/);
});
