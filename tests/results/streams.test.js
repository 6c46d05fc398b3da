import assert from "node:assert/strict";
import { test } from "node:test";
import { context, HttpError, onError, reply, serverEvent } from "handspring";
import { xml } from "handspring/xml";
import { sleep, until } from "../support.js";
import { accepting, answer, bytes, streamOf, summary } from "./support.js";

const args = { c: context() };
const readable = (...items) =>
  new ReadableStream({ pull: (controller) => items.length ? controller.enqueue(items.shift()) : controller.close() });

/** An endless source that counts what is asked of it. */
function counted() {
  const source = { read: 0, closed: 0, [Symbol.asyncIterator]: () => source };
  return Object.assign(source, { next: () => ({ value: ++source.read }), return: () => ({ done: ++source.closed }) });
}

test("items go out as a JSON array, NDJSON or events", async () => {
  for (const make of [streamOf, readable, (...items) => items.values()]) {
    assert.equal(await summary(make({ n: 1n }, "a", null)), '200 application/json [{"n":"1"},"a",null]');
    assert.equal(await summary(make()), "200 application/json []");
    assert.equal(
      await summary(make(1, "a\n"), accepting("application/x-ndjson")),
      '200 application/x-ndjson 1\n"a\\n"',
    );
    assert.equal(await summary(make(1), accepting("text/event-stream")), "200 text/event-stream data: 1");
    assert.equal(await summary(make(1), accepting("image/png")), "406");
  }
});

test("server-sent events have their fields, and text cannot forge one", async () => {
  const items = [serverEvent(undefined, { retry: 5 }), serverEvent({ a: 1 }, { event: "e", id: 0 }), "a\r\n\nid: 9\rb"];
  const response = await answer(streamOf(...items), { produces: "text/event-stream" });
  assert.equal(response.headers.get("cache-control"), "no-cache");
  assert.equal(
    await response.text(),
    'retry: 5\n\nevent: e\nid: 0\ndata: {"a":1}\n\ndata: a\ndata: \ndata: id: 9\ndata: b\n\n',
  );
  assert.equal(await summary(streamOf(...items.slice(0, 2))), '200 application/json [{"a":1}]');
  assert.throws(() => serverEvent(1, { retry: -1 }), RangeError);
});

test("bytes pass as they are, under the route's label and never the client's", async () => {
  for (const make of [streamOf, readable]) {
    const chunks = () => make(bytes("a"), bytes(""), "b");
    assert.equal(await summary(chunks(), accepting("text/html, */*")), "200 application/octet-stream ab");
    assert.equal(await summary(chunks(), accepting("application/octet-stream")), "200 application/octet-stream ab");
    assert.equal(await summary(chunks(), { produces: "application/json" }), "200 application/json ab");
    assert.equal(await summary(reply(make("a", "b"), { type: "text/html" })), "200 text/html ab");
    await assert.rejects(summary(make(bytes("a"), {})));
  }
  assert.equal(await summary(streamOf(1, bytes("a"))), '200 application/json [1,"YQ=="]');
});

test("of the types that a route produces, values take one that can be streamed", async () => {
  const spec = { produces: ["application/xml", "application/json"], converters: [xml()] };
  assert.equal(await summary(streamOf({}), spec), "200 application/json [{}]");
  assert.equal(await summary(streamOf({}), accepting("application/xml", spec)), "406");
});

test("an error before the first item gets a normal answer, and a later one breaks the stream", async () => {
  assert.equal(await summary(streamOf(new HttpError(404)), accepting("text/event-stream")), "404");
  const error = new Error("Late");
  const response = await answer(streamOf(1, error));
  await assert.rejects(response.text());
  assert.deepEqual(response.reported, [error]);
});

test("a stream is read only as fast as the client reads, and closed once", async () => {
  const source = counted();
  const log = [];
  const response = await answer(({ c }) => (c.defer(() => log.push(source.closed)), source), { args });
  const reader = response.body.getReader();
  await reader.read();
  await sleep(10);
  assert.ok(source.read <= 2);
  assert.deepEqual(log, []);
  await reader.cancel();
  assert.deepEqual([source.closed, log, response.reported], [1, [1], []]);
});

test("a generator that waits on the signal closes before the cleanups; one that hangs does not hold them", async () => {
  for (const listens of [true, false]) {
    const log = [];
    const client = new AbortController();
    const response = await answer(async function* ({ c }) {
      c.defer(() => log.push("cleanup"));
      try {
        yield 1;
        await new Promise((_, reject) => listens && c.signal.addEventListener("abort", () => reject(c.signal.reason)));
      } finally {
        log.push("closed");
      }
    }, { args, signal: client.signal });
    const broken = assert.rejects(response.text());
    await sleep(5);
    client.abort();
    await broken;
    assert.deepEqual([log, response.reported], [listens ? ["closed", "cleanup"] : ["cleanup"], []]);
  }
});

test("a stream that will not be written is closed and never started", async () => {
  const failing = { after: () => Promise.reject(new HttpError(403)) };
  const cases = [
    [200, { method: "HEAD" }],
    [304, { headers: { "if-none-match": "*" } }],
    [412, { headers: { "if-match": '"b"' } }],
    [406, accepting("image/png")],
    [403, { interceptors: [failing] }],
  ];
  for (const [status, spec] of cases) {
    const source = counted();
    assert.equal((await answer(reply(source, { etag: "a" }), spec)).status, status);
    assert.deepEqual([source.read, source.closed], [0, 1], `${status}`);
  }
});

test("the signal tells a Response's own stream that the client left", async () => {
  let signal;
  const response = await answer(({ c }) => (signal = c.signal, new Response(new ReadableStream())), { args });
  await response.body.cancel();
  assert.equal(signal.aborted, true);
});

test("a timeout is a 503 that aborts the signal, and what comes late does no harm", async () => {
  const source = counted();
  let signal;
  const late = await answer(({ c }) => (signal = c.signal, sleep(30).then(() => source)), { args, timeout: 5 });
  assert.deepEqual([late.status, signal.reason.name], [503, "TimeoutError"]);
  assert.match((await late.json()).detail, /"timeout" limit of 5 ms/);
  await until(() => source.closed);
  assert.equal(source.read, 0);

  const failed = await answer(() => sleep(30).then(() => assert.fail("Late")), { timeout: 5 });
  assert.equal((await until(() => failed.reported[0])).message, "Late");
});

test("a stream only has to start within the timeout", async () => {
  async function* slow(early) {
    if (early) yield 1;
    await sleep(150);
    yield 2;
  }
  assert.equal(await summary(slow(true), { timeout: 100 }), "200 application/json [1,2]");
  assert.equal(await summary(slow(false), { timeout: 5 }), "503");
});

test("an error handler's answer to a timeout arrives whole", async () => {
  for (const make of [() => new Response("[1]", { status: 503 }), () => streamOf(1)]) {
    const response = await answer(({ c }) => (c.defer(() => {}), sleep(30)), {
      args,
      timeout: 5,
      errors: [onError(HttpError, make)],
    });
    assert.deepEqual([response.status, await response.text()], [503, "[1]"]);
  }
});
