import assert from "node:assert/strict";
import { test } from "node:test";
import { SpanKind, SpanStatusCode } from "@opentelemetry/api";
import * as names from "@opentelemetry/semantic-conventions";
import * as v from "valibot";
import { get, group, handler, HttpError, post, query, rawBody, route } from "handspring";
import { cors } from "handspring/cors";
import { telemetry } from "handspring/otel";
import { preflight } from "../cors/support.js";
import { appOf, jsonOf, send, sleep } from "../support.js";
import { idOf, parentOf, sdkTest } from "./support.js";

const traced = (routes, config) => appOf(routes, { use: [telemetry()], ...config });
const player = get("/players/:id", { args: { n: query(v.optional(v.number())) } }, () => ({ ok: true }));

/** What a span says of how its request ended. */
function endingOf({ attributes, status }) {
  return [attributes[names.ATTR_HTTP_RESPONSE_STATUS_CODE], status.code, attributes[names.ATTR_ERROR_TYPE]];
}

class OutOfInk extends Error {}

function crash() {
  throw new OutOfInk();
}

// Built before any SDK is registered.
const early = traced([group("/teams/:team", {}, [player])], { basePath: "/v1" });

test("without an SDK, requests are answered as ever", async () => {
  assert.deepEqual(await jsonOf(send(early, "/v1/teams/a/players/7")), { ok: true });
  assert.deepEqual(early.reported, []);
});

sdkTest("a success has one server span and one duration, by the conventions", async ({ spans, durations }) => {
  await send(early, "https://api.example/v1/teams/a/players/7?n=1");
  const bounded = {
    [names.ATTR_HTTP_REQUEST_METHOD]: "GET",
    [names.ATTR_URL_SCHEME]: "https",
    [names.ATTR_HTTP_ROUTE]: "/v1/teams/:team/players/:id",
    [names.ATTR_HTTP_RESPONSE_STATUS_CODE]: 200,
  };
  const [span, ...others] = spans();
  assert.deepEqual([span.name, span.kind, others], ["GET /v1/teams/:team/players/:id", SpanKind.SERVER, []]);
  assert.equal(span.status.code, SpanStatusCode.UNSET);
  assert.deepEqual(span.attributes, {
    ...bounded,
    [names.ATTR_URL_PATH]: "/v1/teams/a/players/7",
    [names.ATTR_SERVER_ADDRESS]: "api.example",
    [names.ATTR_SERVER_PORT]: 443,
  });
  const { descriptor, dataPoints } = await durations();
  assert.deepEqual([descriptor.name, descriptor.unit], [names.METRIC_HTTP_SERVER_REQUEST_DURATION, "s"]);
  assert.deepEqual(dataPoints.map(({ attributes, value }) => [attributes, value.count]), [[bounded, 1]]);
  assert.equal(dataPoints[0].value.buckets.boundaries[0], 0.005);
});

sdkTest("only a 5xx is an error, and the span has the status that was sent", async ({ spans, durations }) => {
  const app = traced([
    player,
    get("/crash", crash),
    get("/gateway", () => new HttpError(502, "No answer", { cause: new TypeError() })),
    get("/slow", { timeout: 1 }, () => sleep(30)),
    get("/late", { interceptors: [{ before: ({ beforeSend }) => beforeSend(crash) }] }, () => "lost"),
  ]);
  for (const path of ["/players/7?n=x", "/nowhere", "/crash", "/gateway", "/slow", "/late"]) await send(app, path);
  // The handler that timed out ends meanwhile.
  await sleep(50);
  const { UNSET, ERROR } = SpanStatusCode;
  assert.deepEqual(spans().map((span) => [span.name, ...endingOf(span)]), [
    ["GET /players/:id", 400, UNSET, undefined],
    ["GET", 404, UNSET, undefined],
    ["GET /crash", 500, ERROR, "OutOfInk"],
    ["GET /gateway", 502, ERROR, "TypeError"],
    ["GET /slow", 503, ERROR, "503"],
    ["GET /late", 500, ERROR, "OutOfInk"],
  ]);
  assert.deepEqual(spans()[2].events.map(({ name, attributes }) => [name, attributes]), [
    [names.EVENT_EXCEPTION, { [names.ATTR_EXCEPTION_TYPE]: "OutOfInk" }],
  ]);
  const { dataPoints } = await durations();
  assert.deepEqual(dataPoints.map(({ value }) => value.count), [1, 1, 1, 1, 1, 1]);
  assert.equal(dataPoints[4].attributes[names.ATTR_ERROR_TYPE], "503");
});

sdkTest("the span continues traceparent, and is the parent of a handler's spans", async ({ spans, tracer }) => {
  const app = traced([get("/", async () => {
    await sleep(1);
    tracer.startSpan("query").end();
  })]);
  const [traceId, spanId] = ["ab".repeat(16), "cd".repeat(8)];
  await Promise.all(
    [`00-${traceId}-${spanId}-01`, "nonsense"].map((traceparent) => send(app, "/", { headers: { traceparent } })),
  );
  const servers = spans().filter(({ kind }) => kind === SpanKind.SERVER);
  assert.deepEqual(servers.map(parentOf), [spanId, undefined]);
  assert.equal(servers[0].spanContext().traceId, traceId);
  assert.deepEqual(spans().filter(({ name }) => name === "query").map(parentOf), servers.map(idOf));
});

sdkTest("no query value, header or body is recorded, unless it is asked for", async ({ spans, durations }) => {
  const leaky = post("/", { args: { q: query(), bytes: rawBody() } }, ({ q }) => {
    throw new Error(`No row for ${q}`);
  });
  const headers = { authorization: "secret", cookie: "a=secret", "user-agent": "secret", "x-tenant": "secret" };
  const ask = (options) =>
    send(appOf([leaky], { use: [telemetry(options)] }), "/?q=secret", { body: "secret", headers });
  await ask();
  const [{ name, attributes, events, status }] = spans();
  assert.doesNotMatch(JSON.stringify([name, attributes, events, status, await durations()]), /secret/);

  await ask({ errorMessages: true, attributes: ({ request }) => ({ tenant: request.headers.get("x-tenant") }) });
  assert.equal(spans()[1].attributes.tenant, "secret");
  assert.equal(spans()[1].events[0].attributes[names.ATTR_EXCEPTION_MESSAGE], "No row for secret");
  assert.doesNotMatch(JSON.stringify(await durations()), /secret/);
});

sdkTest("a failure of the attributes function is reported, and spares the request", async ({ spans }) => {
  const app = appOf([player], { use: [telemetry({ attributes: crash })] });
  await jsonOf(send(app, "/players/7"));
  assert.deepEqual([spans().length, app.reported.length], [1, 1]);
});

sdkTest("a client cannot make up span names with its method", async ({ spans }) => {
  const routes = [route(["PURGE"], "/x", {}, () => {})];
  await send(traced(routes), "/x", { method: "PURGE" });
  await send(appOf(routes, { use: [telemetry({ knownMethods: ["PURGE"] })] }), "/x", { method: "PURGE" });
  const methodsOf = ({ attributes }) =>
    [names.ATTR_HTTP_REQUEST_METHOD, names.ATTR_HTTP_REQUEST_METHOD_ORIGINAL].map((name) => attributes[name]);
  assert.deepEqual(spans().map((span) => [span.name, ...methodsOf(span)]), [
    ["HTTP /x", names.HTTP_REQUEST_METHOD_VALUE_OTHER, "PURGE"],
    ["PURGE /x", "PURGE", undefined],
  ]);
});

sdkTest("each request has one span, wherever telemetry stands", async ({ spans }) => {
  const guard = { filters: [{ before: () => new HttpError(401) }] };
  for (const use of [[guard, cors(), telemetry()], [telemetry(), guard, cors()]]) {
    const app = appOf([player, group("/twice", { use: [telemetry()] }, [player])], { use });
    await send(app, "/players/7", preflight("GET"));
    await send(app, "/twice/players/7");
  }
  await send({ fetch: handler({ use: [telemetry()] }, () => "Hello") }, "/anything");
  const both = [["OPTIONS", 204], ["GET /twice/players/:id", 401]];
  assert.deepEqual(spans().map((span) => [span.name, endingOf(span)[0]]), [...both, ...both, ["GET", 200]]);
});
