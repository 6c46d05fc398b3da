import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import * as h from "handspring";
import { toHono } from "handspring/hono";
import { appOf, issuesOf, jsonOf, send, sleep, until } from "../support.js";

const never = () => new Promise(() => {});
const appWith = (around, handle = () => ({ ok: true }), config) =>
  appOf([h.get("/", handle)], { interceptors: [{ around }], ...config });

/** A transaction as database libraries have it: what its function throws rolls it back, and is thrown again. */
function transactional(log, commit = () => {}) {
  return async (_, next) => {
    log.push("begin");
    const { error } = await next();
    if (error) {
      log.push("rollback");
      throw error;
    }
    await commit();
    log.push("commit");
  };
}

test("around holds its own hooks and all later ones, and complete comes last", async () => {
  const log = [];
  const traced = (name) => ({
    async around(_, next) {
      log.push(`${name}(`);
      await next();
      log.push(`)${name}`);
    },
    before: () => log.push(`${name}.before`),
    complete: () => log.push(`${name}.complete`),
  });
  const interceptors = [
    { before: () => log.push("first") },
    traced("a"),
    { before: () => log.push("between") },
    traced("b"),
  ];
  await send(appOf([h.get("/", () => void log.push("handler"))], { interceptors }), "/");
  assert.equal(log.join(" "), "first a( a.before between b( b.before handler )b )a b.complete a.complete");
});

test("next gives the outcome, after the error handlers, and does not reject", async () => {
  const seen = [];
  const around = async (_, next) => {
    const { response, error, handled } = await next();
    seen.push([response.status, error?.name, handled]);
  };
  const errors = { range: new RangeError(), plain: new Error() };
  const app = appOf([
    h.get("/", { args: { fail: v.optional(v.picklist(["range", "plain"])) } }, ({ fail }) => errors[fail]),
  ], {
    interceptors: [{ around }],
    errors: [h.onError(RangeError, () => h.reply("No", { status: 422 }))],
  });
  for (const path of ["/", "/?fail=range", "/?fail=plain", "/?fail=x", "/none"]) await send(app, path);
  assert.deepEqual(seen, [
    [204, undefined, false],
    [422, "RangeError", true],
    [500, "Error", false],
    [400, "ArgumentError", true],
    [404, "HttpError", true],
  ]);
});

test("what around sets up is active in the arguments, the handler and the error handlers", async () => {
  const storage = new AsyncLocalStorage();
  const interceptors = [h.interceptor({ args: { id: h.query() }, around: (_, next, { id }) => storage.run(id, next) })];
  const derived = h.derive({}, () => sleep(2).then(() => storage.getStore()));
  const spec = { args: { derived }, interceptors, errors: [h.onError(RangeError, () => [storage.getStore()])] };
  const handle = ({ derived }) => derived === "bad" ? new RangeError() : [derived, storage.getStore()];
  const app = appOf([h.get("/", spec, handle)]);
  for (const host of [app, new Hono().route("/", toHono(app)), { fetch: h.handler(spec, handle) }]) {
    const answers = ["a", "b"].map((id) => jsonOf(send(host, `/?id=${id}`)));
    assert.deepEqual(await Promise.all(answers), [["a", "a"], ["b", "b"]]);
    assert.deepEqual(await jsonOf(send(host, "/?id=bad"), 500), ["bad"]);
    assert.deepEqual(await issuesOf(send(host, "/")), ["query id missing"]);
  }
});

test("a failed commit is never a 200, and the stream that it would have sent is closed", async () => {
  const failure = new Error("Cannot commit");
  let closed = 0;
  const stream = () => new ReadableStream({ start: (it) => it.enqueue(1), cancel: () => void closed++ });
  const seen = [];
  const app = appOf([h.get("/", stream)], {
    interceptors: [
      { around: transactional([], () => Promise.reject(failure)) },
      { complete: (_, { response, error }) => seen.push(response.status, error) },
    ],
  });
  await jsonOf(send(app, "/"), 500);
  assert.deepEqual([app.reported, seen, closed], [[failure], [500, failure], 1]);
});

test("an error that is thrown again to roll back keeps its answer, and is handled and reported once", async () => {
  const log = [];
  const errors = [h.onError(RangeError, () => (log.push("handled"), h.reply("No", { status: 409 })))];
  const interceptors = [{ around: transactional(log) }, { around: transactional([]) }];
  const appFor = (error) => appOf([h.get("/", () => error)], { errors, interceptors });
  assert.equal((await send(appFor(new RangeError()), "/")).status, 409);
  assert.deepEqual(log, ["begin", "handled", "rollback"]);
  const app = appFor(new Error());
  await jsonOf(send(app, "/"), 500);
  assert.equal(app.reported.length, 1);
  const invalid = appOf([h.get("/", { args: { n: h.query() } }, () => {})], { interceptors });
  assert.deepEqual(await issuesOf(send(invalid, "/")), ["query n missing"]);
});

test("around may answer in the handler's place, or after it, and may set headers", async () => {
  const early = appWith(() => h.reply("Closed", { status: 503 }), () => assert.fail());
  assert.equal(await (await send(early, "/")).text(), "Closed");
  const late = appWith((_, next) => next().then(() => h.redirect("/done")));
  assert.equal((await send(late, "/")).status, 303);
  const timed = appWith(async ({ headers }, next) => {
    const outcome = await next();
    headers.set("x-first", "1");
    outcome.response.headers.set("x-second", "2");
    return outcome.response;
  });
  const response = await send(timed, "/");
  assert.deepEqual([response.headers.get("x-first"), response.headers.get("x-second")], ["1", "2"]);
  assert.deepEqual(await jsonOf(response), { ok: true });
});

test("returning the outcome's own response keeps a stream and its cleanups", async () => {
  const log = [];
  const route = h.get("/", { args: { c: h.context() } }, async function* ({ c }) {
    c.defer(() => log.push("cleanup"));
    for (const item of [1, 2, 3, 4]) yield await sleep(2).then(() => (log.push(item), item));
  });
  const app = appOf([route], { interceptors: [{ around: async (_, next) => (await next()).response }] });
  assert.deepEqual(await jsonOf(send(app, "/")), [1, 2, 3, 4]);
  assert.deepEqual(log, [1, 2, 3, 4, "cleanup"]);
});

test("a mistake in around is a reported 500, and the handler never runs twice", async () => {
  let runs = 0;
  const mistakes = [[() => {}, /neither called next/], [() => false, /returned false/], [
    (_, next) => next().then(next),
    /once/,
  ]];
  for (const [around, message] of mistakes) {
    const app = appWith(around, () => ++runs);
    await jsonOf(send(app, "/"), 500);
    assert.match(app.reported[0].message, message);
  }
  assert.equal(runs, 1);
  assert.equal(await jsonOf(send(appWith((_, next) => void next(), () => sleep(5).then(() => 7)), "/")), 7);
});

test("around is skipped for the paths that it excludes", async () => {
  const interceptors = [{ include: "/:page", exclude: "/open", around: () => h.reply("No", { status: 403 }) }];
  const app = appOf([h.get("/:page", () => "ok")], { interceptors });
  assert.deepEqual([(await send(app, "/open")).status, (await send(app, "/other")).status], [200, 403]);
});

test("a timeout inside around is its outcome, so a transaction rolls back", async () => {
  const log = [];
  const errors = [h.onError(h.HttpError, () => (log.push("handled"), "Too slow"))];
  const app = appWith(transactional(log), never, { timeout: 5, errors });
  const response = await send(app, "/");
  assert.deepEqual([response.status, await response.text()], [503, "Too slow"]);
  assert.deepEqual([log, app.reported], [["begin", "handled", "rollback"], []]);
});

test("an around that hangs does not hold the timeout's answer, before next or after it", async () => {
  for (const handle of [never, () => 1]) {
    const app = appWith((_, next) => next().then(never), handle, { timeout: 5 });
    await jsonOf(send(app, "/"), 503);
  }
  let refused;
  const slow = (_, next) => sleep(30).then(next).catch((error) => void (refused = error));
  await jsonOf(send(appWith(slow, () => assert.fail(), { timeout: 5 }), "/"), 503);
  assert.equal((await until(() => refused)).name, "TimeoutError");
});

test("the outcome tells the time taken", async () => {
  const durations = [];
  const interceptors = [{
    around: (_, next) => next().then(({ duration }) => durations.push(duration)),
    complete: (_, { duration }) => durations.push(duration),
  }];
  const before = performance.now();
  await send(appOf([h.get("/", () => sleep(20))], { interceptors }), "/");
  const [inner, whole] = durations;
  assert.ok(inner >= 15 && whole >= inner && whole <= performance.now() - before, `${durations}`);
});

test("a route with no around stays synchronous, beside one that has it and with services and filters", () => {
  const name = h.service("name");
  const app = appOf([
    h.get("/plain", { args: { name, token: h.bearer(v.optional(v.string())) } }, ({ name }) => name),
    h.get("/wrapped", { interceptors: [{ around: (_, next) => next() }] }, () => 1),
  ], {
    use: [h.provide(name, "Ada"), h.errorFormat(v.string(), ({ title }) => title)],
    filters: [{ before() {}, complete() {} }],
  });
  for (const path of ["/plain", "/none"]) {
    assert.ok(app.fetch(new Request(`http://localhost${path}`)) instanceof Response);
  }
});

test("filters run before every interceptor, and see the refusals under their scope", async () => {
  const log = [];
  const note = (name) => ({ before: () => log.push(name) });
  const api = h.group("/api/:version", { filters: [note("filter")], interceptors: [note("group")] }, [
    h.get("/a", () => 1),
  ]);
  const app = appOf([api, h.get("/b", () => 1)], { interceptors: [note("app")] });
  const logOf = (path, method) => send(app, path, { method }).then(() => log.splice(0).join(" "));
  assert.equal(await logOf("/api/1/a", "GET"), "filter app group");
  assert.equal(await logOf("/api/1/a", "OPTIONS"), "filter app");
  assert.equal(await logOf("/api/1/none", "GET"), "filter app");
  assert.equal(await logOf("/api/1", "GET"), "filter app");
  assert.equal(await logOf("/b", "POST"), "app");
  assert.equal(await logOf("/apiary", "GET"), "app");
});

test("around: a failure with no error still has one in its outcome", async () => {
  for (const thrown of [undefined, null, 0, "", false]) {
    const seen = [];
    const around = async (_, next) => void seen.push((await next()).error);
    const app = appWith(around, () => Promise.reject(thrown));
    assert.equal((await send(app, "/")).status, 500);
    assert.ok(seen[0] instanceof Error, `${thrown}`);
    assert.deepEqual(app.reported, [thrown]);
  }
});
