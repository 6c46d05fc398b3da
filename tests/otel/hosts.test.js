import assert from "node:assert/strict";
import { context, SpanKind } from "@opentelemetry/api";
import { RPCType, setRPCMetadata } from "@opentelemetry/core";
import { Hono } from "hono";
import { get, mount } from "handspring";
import { toHono } from "handspring/hono";
import { telemetry } from "handspring/otel";
import { appOf, send } from "../support.js";
import { idOf, parentOf, sdkTest } from "./support.js";

const traced = (...routes) => appOf(routes, { use: [telemetry()] });
const players = (tracer) => traced(get("/players/:id", () => tracer.startSpan("query").end()));
const namesOf = (spans) => spans().map(({ name }) => name);

function within(tracer, kind, run) {
  return tracer.startActiveSpan("host", { kind }, (span) => run(span).finally(() => span.end()));
}

sdkTest("under a host's server span, it names that span and makes no other", async ({ spans, tracer, durations }) => {
  const hono = new Hono()
    .use((_, next) => within(tracer, SpanKind.SERVER, next))
    .route("/:tenant/api", toHono(players(tracer)));
  await send(hono, "/acme/api/players/7", { headers: { traceparent: `00-${"ab".repeat(16)}-${"cd".repeat(8)}-01` } });
  assert.deepEqual(namesOf(spans), ["query", "GET /:tenant/api/players/:id"]);
  assert.equal(parentOf(spans()[0]), idOf(spans()[1]));
  assert.equal(spans()[1].attributes["http.route"], "/:tenant/api/players/:id");
  assert.equal(await durations(), undefined);
});

sdkTest("the span of node:http is found behind a middleware's, and learns the route", async ({ spans, tracer }) => {
  const metadata = { type: RPCType.HTTP };
  await within(tracer, SpanKind.SERVER, (span) => {
    const active = setRPCMetadata(context.active(), Object.assign(metadata, { span }));
    return context.with(active, () => within(tracer, SpanKind.INTERNAL, () => send(players(tracer), "/players/7")));
  });
  assert.deepEqual(namesOf(spans), ["query", "host", "GET /players/:id"]);
  assert.equal(metadata.route, "/players/:id");
});

sdkTest("a span of another kind is only a parent", async ({ spans, tracer }) => {
  await within(tracer, SpanKind.CLIENT, () => send(players(tracer), "/players/7"));
  assert.deepEqual(namesOf(spans), ["query", "GET /players/:id", "host"]);
  assert.equal(parentOf(spans()[1]), idOf(spans()[2]));
});

sdkTest("a mounted app shares the span, and a request from a handler has its own", async ({ spans, tracer }) => {
  const inner = players(tracer);
  const app = traced(mount("/players/*", inner), get("/team", () => send(inner, "/players/1")));
  await send(app, "/players/7");
  await send(app, "/team");
  assert.deepEqual(namesOf(spans), ["query", "GET /players/:id", "query", "GET /players/:id", "GET /team"]);
});

sdkTest("under Hono with no span of its own, the route has the mount's pattern", async ({ spans, tracer }) => {
  await send(new Hono().route("/api", toHono(players(tracer))), "/api/players/7");
  await send(new Hono().route("/", toHono(players(tracer))), "/players/7");
  assert.deepEqual(namesOf(spans), ["query", "GET /api/players/:id", "query", "GET /players/:id"]);
});
