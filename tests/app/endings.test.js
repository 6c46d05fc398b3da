// Every kind of result that holds something open, against every way in which a request can end.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import * as v from "valibot";
import * as h from "handspring";
import { appOf, jsonOf, send, sleep, until } from "../support.js";

const CHUNK = new Uint8Array([1]);
const fail = () => Promise.reject(new Error("Broken"));

/** Each source gives one chunk and then waits for ever. */
const SOURCES = {
  "a web stream": (close) => new ReadableStream({ start: (it) => it.enqueue(CHUNK), cancel: close }),
  "a Node stream"(close) {
    const stream = new Readable({ read() {}, destroy: (error, done) => (close(), done(error)) });
    stream.push(CHUNK);
    return stream;
  },
  "an async iterator"(close) {
    const items = [CHUNK];
    return {
      [Symbol.asyncIterator]() {
        return this;
      },
      next: () => items.length ? { value: items.pop() } : new Promise(() => {}),
      return: () => (close(), { done: true }),
    };
  },
  "a Response": (close) => new Response(SOURCES["a web stream"](close)),
};

class Boxed {}

const WRAPPERS = {
  "in a reply": (open, options) => h.reply(open(), options),
  "in nested replies": (open, options) => h.reply(h.reply(open()), options),
  "promised in a reply": (open, options) => h.reply(Promise.resolve(open()), options),
};

/** `reply` are the options of the result's reply, and `spec` is the route's. */
const ENDINGS = {
  "HEAD": { status: 200, init: { method: "HEAD" } },
  "304": { status: 304, reply: { etag: "a" }, init: { headers: { "if-none-match": '"a"' } } },
  "412": { status: 412, reply: { etag: "a" }, init: { headers: { "if-match": '"b"' } } },
  "204": { status: 204, reply: { status: 204 } },
  "a bad header": { status: 500, reply: { headers: { note: "a\nb" } } },
  "a bad status": { status: 500, reply: { status: 99 } },
  "a bad date": { status: 500, reply: { lastModified: new Date(NaN) } },
  "a replaced result": { status: 202, spec: { interceptors: [{ after: () => h.reply("x", { status: 202 }) }] } },
  "a Response in its place": { status: 200, spec: { interceptors: [{ after: () => new Response("x") }] } },
  "an error in after": { status: 500, spec: { interceptors: [{ after: fail }] } },
  "an error in beforeSend": {
    status: 500,
    spec: { interceptors: [{ before: ({ beforeSend }) => beforeSend(fail) }] },
  },
  "a timeout in the handler": { status: 503, spec: { timeout: 5 }, wait: 30 },
  "a timeout in after": { status: 503, spec: { timeout: 5, interceptors: [{ after: () => new Promise(() => {}) }] } },
  "a client that cancels": { status: 200, leave: (response) => response.body.cancel() },
  "a client that cancels, after an error in complete": {
    status: 200,
    spec: { interceptors: [{ complete: fail }] },
    leave: (response) => response.body.cancel(),
  },
};

async function expectClosedOnce(label, ending, build) {
  const { status, init, leave = (response) => response.arrayBuffer() } = ending;
  const counts = { closed: 0, deferred: 0 };
  const counting = { before: ({ defer }) => defer(() => counts.deferred++) };
  const app = appOf([build(() => void counts.closed++)], { interceptors: [counting] });
  const response = await send(app, "/", init);
  assert.equal(response.status, status, label);
  await leave(response);
  await until(() => counts.closed, `${label} to close`, 5000);
  await sleep(1);
  assert.deepEqual(counts, { closed: 1, deferred: 1 }, label);
}

for (const [name, ending] of Object.entries(ENDINGS)) {
  test(`whatever a result holds open is closed once after ${name}`, async () => {
    for (const [kind, source] of Object.entries(SOURCES)) {
      const wrappers = ending.reply ? WRAPPERS : { ...WRAPPERS, "alone": (open) => open() };
      for (const [form, wrap] of Object.entries(wrappers)) {
        await expectClosedOnce(`${kind} ${form}`, ending, (close) =>
          h.get("/", { ...ending.spec }, async () => {
            if (ending.wait) await sleep(ending.wait);
            return wrap(() => source(close), ending.reply);
          }));
      }
    }
  });
}

const ORIGINS = {
  "before": (open) => h.get("/", { interceptors: [{ before: () => h.reply(open()) }] }, () => {}),
  "after": (open) => h.get("/", { interceptors: [{ after: () => h.reply(open()) }] }, () => {}),
  "a throw": (open) => h.get("/", () => Promise.reject(h.reply(open()))),
  "an error handler": (open) =>
    h.get("/", { errors: [h.onError(Error, () => h.reply(open(), { status: 200 }))] }, fail),
  "a result handler": (open) =>
    h.get("/", { results: [{ supports: (it) => it instanceof Boxed, write: open }] }, () => new Boxed()),
  "a mount": (open) => h.mount("/", open),
};

test("a source is closed once wherever it came from", async () => {
  for (const [origin, build] of Object.entries(ORIGINS)) {
    for (const [kind, source] of Object.entries(SOURCES)) {
      for (const name of ["HEAD", "a client that cancels"]) {
        await expectClosedOnce(`${kind} from ${origin}, ${name}`, ENDINGS[name], (close) => build(() => source(close)));
      }
    }
  }
});

test("a source that cannot be written in any accepted type is closed", async () => {
  const ending = { status: 406, init: { headers: { accept: "image/png" } } };
  for (const kind of ["a Node stream", "an async iterator"]) {
    await expectClosedOnce(kind, ending, (close) => h.get("/", () => SOURCES[kind](close)));
  }
  const values = (cancel) => new ReadableStream({ start: (it) => it.enqueue({}), cancel });
  await expectClosedOnce("a web stream", ending, (close) => h.get("/", () => values(close)));
});

test("what a resource opens is closed, also when it opens late", async () => {
  for (const name of ["an error in beforeSend", "a timeout in the handler", "a client that cancels"]) {
    const ending = ENDINGS[name];
    for (const kind of ["a web stream", "a Node stream", "an async iterator"]) {
      await expectClosedOnce(`${kind}, ${name}`, ending, (close) => {
        const open = () => sleep(ending.wait ?? 0).then(() => SOURCES[kind](close));
        return h.get("/", { ...ending.spec }, () => h.resource({ size: 9, open }));
      });
    }
  }
});

test("a stream that after wraps stays open for as long as the wrapper reads it", async () => {
  async function* doubled(items) {
    for await (const item of items) yield item * 2;
  }
  const slowly = new TransformStream({ transform: (item, it) => sleep(5).then(() => it.enqueue(item)) });
  const cases = [
    [() => Readable.from([1, 2]), (result) => h.reply(doubled(result))],
    [() => new Response("[2,4]"), (result) => new Response(result.body.pipeThrough(slowly))],
    [() => new Response("[2,4]"), (result) => new Response(result.body)],
  ];
  for (const [handle, wrap] of cases) {
    const app = appOf([h.get("/", handle)], { interceptors: [{ after: (_, result) => wrap(result) }] });
    assert.deepEqual(await jsonOf(send(app, "/")), [2, 4]);
  }
});

test("a Node stream that fails before it is read is an error answer, and never ends the process", async () => {
  const missing = () => new Readable({ construct: (done) => done(new Error("No such file")), read() {} });
  const app = appOf([h.get("/", missing)], { interceptors: [{ after: () => sleep(10) }] });
  assert.equal((await send(app, "/", { method: "HEAD" })).status, 200);
  assert.equal((await send(app, "/")).status, 500);
  assert.deepEqual(app.reported.map((error) => error.message), ["No such file"]);
});

test("a promise in a reply that rejects while after waits is only a 500", async () => {
  const app = appOf([h.get("/", () => h.reply(fail()))], { interceptors: [{ after: () => sleep(10) }] });
  assert.equal((await send(app, "/")).status, 500);
});

test("an upload that was begun is stopped, and a reader that goes on learns that it was cut off", async () => {
  const head = '--B\r\nContent-Disposition: form-data; name="f"\r\n\r\n' + "x".repeat(99);
  const readers = [
    [h.bodyStream(), (stream) => stream.getReader()],
    [h.partStream(), async (parts) => (await parts[Symbol.asyncIterator]().next()).value.body.getReader()],
  ];
  const ways = [[204, () => {}], [500, fail], [503, () => new Promise(() => {})]];
  for (const [upload, begin] of readers) {
    for (const [status, end] of ways) {
      let cancelled = 0;
      let reader;
      const app = appOf([h.post("/", { args: { upload }, timeout: status === 503 ? 50 : Infinity }, async (args) => {
        reader = await begin(args.upload);
        await reader.read();
        return end();
      })]);
      const start = (controller) => controller.enqueue(new TextEncoder().encode(head));
      const body = new ReadableStream({ start, cancel: () => void cancelled++ });
      const response = await send(app, "/", { body, headers: { "content-type": "multipart/form-data; boundary=B" } });
      assert.equal(response.status, status);
      await until(() => cancelled, "the upload to stop", 5000);
      await assert.rejects(reader.read(), /ended before its body was read/);
    }
  }
});

test("no step starts once the timeout has passed", async () => {
  let finishSlowSteps;
  const finished = new Promise((resolve) => finishSlowSteps = resolve);
  const slow = () => finished;
  const ran = [];
  const step = () => void ran.push("step");
  const specs = [
    { interceptors: [{ before: slow }], args: { x: h.derive({}, step) } },
    { interceptors: [{ before: slow }, { args: { x: h.derive({}, step) } }] },
    { args: { slow: h.derive({}, slow), x: h.derive({}, step) } },
    { args: { x: h.derive({ slow: h.derive({}, slow) }, step) } },
    { args: { slow: h.derive({}, slow) }, validators: step },
    { model: { slow: h.derive({}, slow), x: h.derive({}, step) } },
    { interceptors: [{ after: step }, { after: slow }] },
    { interceptors: [{ after: slow }], advice: [{ beforeWrite: step }] },
  ];
  for (const spec of specs) await jsonOf(send(appOf([h.get("/", { ...spec, timeout: 5 }, () => 1)]), "/"), 503);
  finishSlowSteps();
  await sleep(60);
  assert.deepEqual(ran, []);
});

test("a returned error is a failure: after is skipped, and complete learns of it", async () => {
  class Refusal extends Error {}
  const results = [{ supports: (it) => it instanceof Refusal, write: () => h.reply("No", { status: 403 }) }];
  for (const error of [new h.HttpError(403), new Refusal()]) {
    for (const result of [error, h.reply(error), h.reply(Promise.resolve(error))]) {
      const seen = [];
      const watching = { after: () => seen.push("after"), complete: (_, outcome) => seen.push(outcome.error) };
      const app = appOf([h.get("/", () => result)], { results, interceptors: [watching] });
      assert.equal((await send(app, "/")).status, 403);
      assert.deepEqual(seen, [error]);
    }
  }
});

test("a thrown redirect or reply is the answer, from anywhere, and past a catch-all", async () => {
  const places = [
    (raise) => h.get("/", raise),
    (raise) => h.get("/", { args: { me: h.derive({}, raise) } }, () => 1),
    (raise) => h.get("/", { interceptors: [{ before: raise }] }, () => 1),
    (raise) => h.get("/", { interceptors: [{ after: raise }] }, () => 1),
    (raise) => h.get("/", { errors: [h.onError(Error, raise)] }, fail),
  ];
  for (const place of places) {
    const appFor = (answer) =>
      appOf([place(() => Promise.reject(answer))], { errors: [h.onError(Error, () => "all")] });
    const app = appFor(h.redirect("/login"));
    const response = await send(app, "/");
    assert.deepEqual([response.status, response.headers.get("location"), app.reported], [303, "/login", []]);
    assert.deepEqual(await jsonOf(send(appFor(h.reply({ why: 1 }, { status: 402 })), "/"), 402), { why: 1 });
  }
});

test("a thrown success is filtered by returns, as a returned one is", async () => {
  const spec = { returns: v.object({ id: v.number() }), status: 201 };
  const app = appOf([h.get("/", spec, () => Promise.reject(h.reply({ id: 1, hash: "HASH" })))]);
  assert.deepEqual(await jsonOf(send(app, "/"), 201), { id: 1 });
});
