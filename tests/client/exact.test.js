import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as root from "handspring";
import { exactJson, unwrap } from "handspring/client";
import { openapi } from "handspring/openapi";
import { appOf, send } from "../support.js";
import { clientOf, itemsOf } from "./support.js";

const { get, reply } = root;
const config = { converters: [exactJson()] };
const answerOf = (handle, spec = {}) =>
  clientOf([get("/", spec, handle)], { format: exactJson() }, config).api["/"].get();
const dataOf = (result, spec) => unwrap(answerOf(() => result, spec));
const on = new Date(0);

test("the root and the client have the same exactJson", () => assert.equal(root.exactJson, exactJson));

test("what JSON lacks arrives as itself, alone or within a value", async () => {
  const values = [on, 2n ** 70n, new Map([[on, new Set([1n])]]), new Set(["a"]), NaN, -0, [undefined], "text", null];
  for (const value of values) assert.deepEqual(await dataOf(value), value);
  const bytes = {
    view: new Uint8Array([1, 2, 3]).subarray(1),
    buffer: new Uint8Array([4]).buffer,
    wide: new Float32Array([0.5, 2]).subarray(1),
    values,
  };
  assert.deepEqual(await dataOf(bytes), bytes);
});

test("data cannot pass for a tag, or reach a prototype", async () => {
  const value = JSON.parse('{"a":{"$Date":"2024"},"b":{"$$bigint":"1"},"$exact":1,"__proto__":{"admin":true}}');
  const data = await dataOf(value);
  assert.equal(JSON.stringify(data), JSON.stringify(value));
  assert.equal(data.admin, undefined);
});

test("returns and toJSON keep fields home, as in plain JSON", async () => {
  const returns = v.object({ by: v.map(v.string(), v.object({ on: v.date() })) });
  const stored = { by: new Map([["a", { on, secret: 1 }]]), secret: 1 };
  assert.deepEqual(await dataOf(stored, { returns }), { by: new Map([["a", { on }]]) });
  assert.deepEqual(await dataOf({ user: { secret: 1, toJSON: () => ({ on }) }, method() {} }), { user: { on } });
  const itself = { on, toJSON: () => itself };
  assert.deepEqual(await dataOf(itself), { on });
});

test("a Map's keys say no more than returns declares", async () => {
  const returns = v.map(v.object({ id: v.number() }), v.number());
  assert.deepEqual(await dataOf(new Map([[{ id: 1, secret: 1 }, 2]]), { returns }), new Map([[{ id: 1 }, 2]]));
});

test("a stream's items and an error's reply are exact too", async () => {
  async function* handle() {
    yield { on, secret: 1 };
  }
  const returns = v.object({ on: v.date() });
  assert.deepEqual(await itemsOf(await unwrap(answerOf(handle, { returns }))), [{ on }]);
  assert.deepEqual(await itemsOf(await unwrap(answerOf(async function* () {}))), []);
  assert.deepEqual((await answerOf(() => reply({ on }, { status: 410 }))).error, { on });
});

test("everyone else gets plain JSON, and the document names nothing else", async () => {
  const routes = [get("/", { returns: v.object({ on: v.date() }) }, () => ({ on }))];
  const app = appOf(routes, config);
  for (const accept of ["*/*", "application/*", "application/json"]) {
    const response = await send(app, "/", { headers: { accept } });
    assert.deepEqual([response.headers.get("vary"), await response.json()], ["Accept", { on: on.toISOString() }]);
  }
  assert.deepEqual(await unwrap(clientOf(routes, {}, config).api["/"].get()), { on: on.toISOString() });
  assert.doesNotMatch(JSON.stringify(openapi(app, { title: "", version: "" })), /exact/);
});

test("a server without the converter is told of, and never passes for one with it", async () => {
  const routes = [
    get("/value", () => ({ on })),
    get("/stream", async function* () {
      yield on;
    }),
  ];
  const { api } = clientOf(routes, { format: exactJson() });
  for (const path of ["/value", "/stream"]) {
    await assert.rejects(api[path].get(), /Add exactJson\(\) to its converters/);
  }
});
