import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { context, derive, form, get, group, header, HttpError, model, path, post, query } from "handspring";
import { appOf, issuesOf, jsonOf, send, sleep } from "../support.js";

const constant = (value) => derive({}, () => value);
const whole = (pattern, spec, verb = get) =>
  verb(pattern, { ...spec, args: { context: context() } }, ({ context }) => ({ ...context.model }));

test("model: providers run before the handler, outer scopes first, and a name that is set is kept", async () => {
  const order = [];
  const step = (name) => derive({}, async () => (await sleep(1), order.push(name), name));
  const app = appOf([
    group("/in", { model: { b: step("group b"), a: step("group a") } }, [
      whole("/", { model: { c: step("route c"), b: step("route b"), set: step("route set") } }),
    ]),
    whole("/out"),
  ], { model: { a: step("app a") }, interceptors: [{ before: ({ model }) => void (model.set = "before") }] });
  assert.deepEqual(await jsonOf(send(app, "/in")), { set: "before", a: "app a", b: "group b", c: "route c" });
  assert.deepEqual(order, ["app a", "group b", "route c"]);
  assert.deepEqual(await jsonOf(send(app, "/out")), { set: "before", a: "app a" });
});

test("model: a provider runs once, after those that it depends on, in any order of declaration", async () => {
  let runs = 0;
  const providers = {
    both: derive({ loud: model(), word: model() }, ({ loud, word }) => `${loud} ${word}`),
    loud: derive({ word: model() }, ({ word }) => word.toUpperCase()),
    word: derive({ say: query() }, async ({ say }) => (runs++, await sleep(1), say)),
  };
  const app = appOf([whole("/", { model: providers })]);
  assert.deepEqual(await jsonOf(send(app, "/?say=hi")), { word: "hi", loud: "HI", both: "HI hi" });
  assert.equal(runs, 1);
  assert.deepEqual(await issuesOf(send(app, "/")), ["query say missing"]);
});

test("model: any argument is a provider, and its issues join the handler's", async () => {
  const providers = { id: path(v.number()), tag: header(), page: v.optional(v.number(), 1), note: form() };
  const app = appOf([group("/:id", { model: providers }, [
    post("/", { args: { n: query(v.number()), note: form(), id: model(), page: model() } }, (args) => args),
  ])]);
  const good = send(app, "/7?n=1", { form: "note=a", headers: { tag: "t" } });
  assert.deepEqual(await jsonOf(good), { n: 1, note: "a", id: 7, page: 1 });
  const issues = await issuesOf(send(app, "/x", { form: "note=a" }));
  assert.deepEqual(issues.sort(), ["header tag missing", "path id type", "query n missing"]);
});

test("model: model() validates, renames and defaults, and falsy values count as set", async () => {
  const args = { n: model(v.number(), { name: "zero" }), nothing: model(), other: model(v.optional(v.string(), "a")) };
  const app = appOf([
    get("/", { args }, (values) => values),
    get("/missing", { args: { constructor: model() } }, assert.fail),
  ], { model: { zero: constant(0), nothing: constant(null) } });
  assert.deepEqual(await jsonOf(send(app, "/")), { n: 0, nothing: null, other: "a" });
  assert.deepEqual(await issuesOf(send(app, "/missing")), ["model constructor missing"]);
});

test("model: it belongs to one request, and never reaches a plain result", async () => {
  const app = appOf([get("/", { args: { context: context() } }, ({ context: { model } }) => {
    return { count: model.count = (model.count ?? 0) + 1 };
  })], { model: { token: constant("private") } });
  for (const _ of [1, 2]) assert.deepEqual(await jsonOf(send(app, "/")), { count: 1 });
});

test("model: a provider's error stops the handler, and none runs where no route matches", async () => {
  const refusing = derive({}, () => Promise.reject(new HttpError(401)));
  const app = appOf([get("/", assert.fail)], { model: { user: refusing } });
  await jsonOf(send(app, "/"), 401);
  await jsonOf(send(app, "/none"), 404);
});

test("model: a cycle throws when the app is built", () => {
  const providers = { a: derive({ b: model() }, () => 1), b: derive({ a: model() }, () => 1) };
  assert.throws(() => appOf([whole("/", { model: providers })]), /depends on itself/);
});
