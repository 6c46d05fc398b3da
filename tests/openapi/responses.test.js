import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, del, get, group, post, put, query } from "handspring";
import { csv } from "handspring/csv";
import { xml } from "handspring/xml";
import { appOf, warningsOf } from "../support.js";
import { operationOf } from "./support.js";

const noop = () => {};
const Row = v.object({ n: v.number() });
const ROW = { type: "object", properties: { n: { type: "number" } }, required: ["n"] };
const contentOf = (spec, handle = noop) => operationOf(get("/", spec, handle)).responses[200].content;

test("a route has the refusals that its declaration can bring about, and no others", () => {
  const statusesOf = (route) => Object.keys(operationOf(route).responses).join(" ");
  assert.equal(statusesOf(del("/", { status: 204 }, noop)), "204 default");
  assert.equal(statusesOf(get("/", { returns: v.void() }, noop)), "204 default");
  assert.equal(statusesOf(get("/", { returns: Row }, noop)), "200 406 default");
  assert.equal(
    statusesOf(get("/", { returns: v.optional(Row), args: { q: query() } }, noop)),
    "200 204 400 406 default",
  );
  assert.equal(
    statusesOf(post("/", { args: { it: body(Row) }, returns: Row }, noop)),
    "200 400 406 413 415 2XX default",
  );
  assert.equal(
    statusesOf(get("/", { returns: Row, validators: noop, timeout: 9 }, noop)),
    "200 304 406 412 503 default",
  );
  assert.equal(statusesOf(put("/", { status: 204, validators: noop }, noop)), "204 412 default");
  assert.equal(statusesOf(get("/", { returns: v.blob() }, noop)), "200 206 406 416 default");
});

test("a result has each type that it is offered as", () => {
  const content = contentOf({ returns: v.array(Row), converters: [xml({ root: "rows" }), csv()] });
  assert.deepEqual(Object.keys(content), ["application/json", "application/xml", "text/xml", "text/csv"]);
  assert.deepEqual(content["text/xml"].schema.xml, { wrapped: true, name: "rows" });
  assert.equal(content["text/csv"].schema.type, "string");
  assert.deepEqual(Object.keys(contentOf({ returns: v.string() })), ["text/plain", "application/json"]);
  assert.deepEqual(Object.keys(contentOf({ returns: v.instance(Uint8Array) })), ["application/octet-stream"]);
  assert.deepEqual(contentOf({ returns: Row, produces: ["text/html", "application/json"] }), {
    "text/html": { schema: { type: "string" } },
    "application/json": { schema: ROW },
  });
  assert.deepEqual(contentOf({ returns: v.union([v.instance(Uint8Array), Row]) }), {
    "application/octet-stream": { schema: { type: "string", format: "binary" } },
    "application/json": { schema: ROW },
  });
  assert.deepEqual(contentOf({}), { "*/*": {} });
});

test("a stream is a list in JSON, and one item where it comes item by item", () => {
  for (
    const content of [
      contentOf({ returns: Row }, async function* () {}),
      contentOf({ returns: v.array(Row), responses: { 200: { stream: true } } }),
    ]
  ) {
    assert.deepEqual(content["application/json"].schema, { type: "array", items: ROW });
    assert.deepEqual([content["application/x-ndjson"].schema, content["text/event-stream"].schema], [ROW, ROW]);
    assert.deepEqual(content["application/x-ndjson"]["x-oai-itemSchema"], ROW);
    assert.deepEqual(content["text/event-stream"]["x-oai-itemSchema"].properties.data.contentSchema, ROW);
  }
});

test("further statuses add up over the scopes, and the nearest wins", () => {
  const responses = {
    303: {},
    404: { description: "Gone fishing" },
    409: { schema: Row },
    429: { headers: { "retry-after": v.number() } },
  };
  const found =
    operationOf(get("/", { responses }, noop), { responses: { 401: {}, 404: { description: "Far" } } }).responses;
  assert.deepEqual(Object.keys(found[401].content), ["application/problem+json"]);
  assert.deepEqual(Object.keys(found[303].headers), ["Location"]);
  assert.equal(found[404].description, "Gone fishing");
  assert.deepEqual(found[409].content, { "application/json": { schema: ROW } });
  assert.deepEqual(found[429].headers, { "retry-after": { required: true, schema: { type: "number" } } });
});

test("a result that advice rewrites is unknown, until envelope describes it", () => {
  const spec = { returns: Row, advice: [{ beforeWrite: (data) => ({ data }) }] };
  assert.deepEqual(contentOf(spec), { "application/json": { schema: {} } });
  const { schema } = contentOf({ ...spec, envelope: { result: (data) => v.object({ data }) } })["application/json"];
  assert.deepEqual(schema.properties.data, ROW);
});

test("a body that advice reads says so, until envelope describes it", () => {
  const route = post("/", { args: { it: body(Row) }, advice: [{ afterRead: ({ data }) => data }] }, noop);
  assert.match(operationOf(route).description, /advice/);
  const { requestBody, description } = operationOf(route, { envelope: { body: (data) => v.object({ data }) } });
  assert.deepEqual([requestBody.content["application/json"].schema.properties.data, description], [ROW, undefined]);
});

test("default describes every status that has no entry, beside the errors that any route may give", () => {
  const responses = { default: { description: "Trouble", schema: Row, headers: { "x-trace": v.string() } } };
  const { description, content, headers } =
    operationOf(get("/", { returns: Row }, noop), { responses }).responses.default;
  assert.deepEqual([description, Object.keys(content)], ["Trouble", ["application/problem+json", "application/json"]]);
  assert.deepEqual([content["application/json"].schema, Object.keys(headers)], [ROW, ["x-trace"]]);
});

test("a mistake in responses is a warning when the app is built", async () => {
  const warningsFor = (responses) =>
    warningsOf(() => appOf([group("/a", { responses }, [get("/b", noop), get("/c", noop)])]));
  for (
    const [responses, expected] of [
      [{ "4xx": {} }, /"4xx" in responses is no status/],
      [{ 600: {} }, /"600" in responses is no status/],
      [{ 404: Row }, /"404" in responses must be an object/],
      [{ 404: "Not found" }, /"404" in responses must be an object/],
      [{ default: { content: {} } }, /has no setting "content"/],
      [{ 409: { schema: ROW } }, /needs a schema/],
      [{ 429: { headers: { "retry-after": "seconds" } } }, /needs a schema/],
    ]
  ) {
    const [warning, ...others] = await warningsFor(responses);
    assert.match(warning, expected);
    assert.deepEqual([warning.includes("/a"), others], [true, []]);
  }
  assert.deepEqual(await warningsFor({ 201: { headers: { location: v.string() } }, default: { schema: Row } }), []);
});
