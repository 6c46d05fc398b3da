import assert from "node:assert/strict";
import { SpanStatusCode } from "@opentelemetry/api";
import { get } from "handspring";
import { telemetry } from "handspring/otel";
import { httpTest } from "../servers.js";
import { appOf, jsonOf, send, sleep, until } from "../support.js";
import { idOf, parentOf, sdkTest } from "./support.js";

const streaming = (handle) => appOf([get("/", handle)], { use: [telemetry()] });

async function* endless() {
  while (true) yield await sleep(1).then(() => 1);
}

sdkTest("a stream's span is active for every item, and ends with the last", async ({ spans, tracer, durations }) => {
  const app = streaming(async function* () {
    for (const item of [1, 2, 3]) {
      tracer.startSpan("row").end();
      yield item;
    }
  });
  const response = await send(app, "/");
  await sleep(20);
  assert.ok(spans().every(({ name }) => name === "row"));
  assert.deepEqual(await response.json(), [1, 2, 3]);
  const server = spans().at(-1);
  assert.deepEqual(spans().map(parentOf), [idOf(server), idOf(server), idOf(server), undefined]);
  const [{ value }] = (await durations()).dataPoints;
  assert.ok(value.sum >= 0.015 && value.sum < 15, `${value.sum} seconds`);
});

sdkTest("a stream that the client drops ends its span once, and is no error", async ({ spans, durations }) => {
  const client = new AbortController();
  const bytes = () => new Response(new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1)) }));
  for (const handle of [endless, bytes]) {
    const reader = (await send(streaming(handle), "/")).body.getReader();
    await reader.read();
    await reader.cancel();
  }
  const response = await send(streaming(endless), "/", { signal: client.signal });
  const reading = response.text().catch(() => {});
  client.abort();
  await reading;
  await until(() => spans().length === 3);
  assert.deepEqual(spans().map(({ status }) => status.code), Array(3).fill(SpanStatusCode.UNSET));
  const { dataPoints } = await durations();
  assert.deepEqual(dataPoints.map(({ value }) => value.count), [3]);
});

sdkTest("a stream that breaks off is an error, though its status was 200", async ({ spans }) => {
  const app = streaming(async function* () {
    yield 1;
    throw new RangeError("The cursor is gone");
  });
  await assert.rejects((await send(app, "/")).text());
  const endings = spans().map((
    { attributes: it, status },
  ) => [it["http.response.status_code"], it["error.type"], status]);
  assert.deepEqual(endings, [[200, "RangeError", { code: SpanStatusCode.ERROR }]]);
});

sdkTest("a HEAD for a stream ends its span at once", async ({ spans }) => {
  await send(streaming(endless), "/", { method: "HEAD" });
  assert.deepEqual(spans().map(({ name }) => name), ["HEAD /"]);
});

httpTest("a client that hangs up ends the span", "tests/fixtures/traced.js", async (server) => {
  const client = new AbortController();
  const response = await server.fetch("/ticks", { signal: client.signal, headers: { origin: "https://app.example" } });
  assert.equal(response.headers.get("access-control-allow-origin"), "https://app.example");
  await response.body.getReader().read();
  assert.deepEqual(await jsonOf(server.fetch("/spans")), []);
  client.abort();
  await until(async () => (await jsonOf(server.fetch("/spans"))).length, "the span to end");
  assert.deepEqual(await jsonOf(server.fetch("/spans")), [["GET /ticks", SpanStatusCode.UNSET]]);
});
