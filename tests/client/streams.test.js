import assert from "node:assert/strict";
import { test } from "node:test";
import { context, get, serverEvent } from "handspring";
import { createClient, unwrap } from "handspring/client";
import { httpTest } from "../servers.js";
import { appOf, send, until } from "../support.js";
import { clientOf, itemsOf } from "./support.js";

const LINES = "application/x-ndjson";
const EVENTS = "text/event-stream";

const streamOf = (handle, spec = {}) => unwrap(clientOf([get("/", spec, handle)]).api["/"].get());

/** A stream that arrives a byte at a time, and then ends as if all were well. */
function trickle(text, type) {
  const body = new ReadableStream({
    start(controller) {
      for (const byte of new TextEncoder().encode(text)) controller.enqueue(Uint8Array.of(byte));
      controller.close();
    },
  });
  return unwrap(createClient({ fetch: () => new Response(body, { headers: { "content-type": type } }) })["/"].get());
}

for (const produces of [undefined, LINES, EVENTS]) {
  test(`a stream's items arrive as they were, and a string stays one (${produces})`, async () => {
    const items = [{ a: 1 }, "1", 1, "", "a\r\nb", '{"a":1}', null, [], "中"];
    const all = await streamOf(async function* () {
      yield* items;
    }, { produces });
    assert.deepEqual(await itemsOf(all), items);
    await assert.rejects(itemsOf(all), /only once/);
    assert.deepEqual(await itemsOf(await streamOf(async function* () {}, { produces })), []);
  });

  test(`leaving a stream ends its request, also while a read waits (${produces})`, async () => {
    let signal;
    const stream = await streamOf(async function* ({ context }) {
      signal = context.signal;
      yield 1;
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
    }, { produces, args: { context: context() } });
    const items = stream[Symbol.asyncIterator]();
    assert.equal((await items.next()).value, 1);
    const waiting = items.next();
    await items.return();
    assert.ok((await waiting).done);
    await until(() => signal.aborted);
  });

  test(`a stream that fails gives what came before, and then throws (${produces})`, async () => {
    const stream = await streamOf(async function* () {
      yield 1;
      throw new Error("The database went away");
    }, { produces });
    const seen = [];
    await assert.rejects(async () => {
      for await (const item of stream) seen.push(item);
    });
    assert.deepEqual(seen, [1]);
  });
}

test("events() gives names and ids, and other clients still get a string as it is", async () => {
  async function* handle() {
    yield serverEvent(undefined, { retry: 10 });
    yield serverEvent("1", { event: "goal", id: 7 });
    yield serverEvent(undefined, { event: "end" });
  }
  const spec = { produces: EVENTS };
  assert.deepEqual(await itemsOf(await streamOf(handle, spec)), ["1"]);
  assert.deepEqual(await itemsOf((await streamOf(handle, spec)).events()), [
    { event: "goal", id: "7", data: "1" },
    { event: "end", id: undefined, data: undefined },
  ]);
  assert.match(await (await send(appOf([get("/", spec, handle)]), "/")).text(), /^data: 1$/m);
});

test("items are put together from any chunks", async () => {
  assert.deepEqual(await itemsOf(await trickle('"中"\r\n\n{"a":1}\n', LINES)), ["中", { a: 1 }]);
  assert.deepEqual(await itemsOf(await trickle(':\n\ndata: [1,\r\ndata: "中"]\r\n\r\n', EVENTS)), [[1, "中"]]);
});

test("a stream that ends within an item throws", async () => {
  for (const [text, type] of [["1\n12", LINES], ["data: 1\n\ndata: 12", EVENTS], ["data: 1\n\ndata: 2\n", EVENTS]]) {
    await assert.rejects(itemsOf(await trickle(text, type)), /broke off/);
  }
});

httpTest(
  "a loop that is left ends the request, and a broken stream throws",
  "tests/fixtures/called.js",
  async ({ url }) => {
    const api = createClient({ baseUrl: url });
    for (const kind of ["lines", "events"]) {
      for await (const { n } of await unwrap(api[`/${kind}`].get())) {
        assert.equal(await unwrap(api["/open"].get()), 1);
        if (n === 1) break;
      }
      await until(async () => await unwrap(api["/open"].get()) === 0, "the request to end");
      await assert.rejects(itemsOf(await unwrap(api[`/broken/${kind}`].get())));
    }
  },
);
