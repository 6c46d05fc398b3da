import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { attribute, context, env, get } from "handspring";
import { appOf, jsonOf, send } from "../support.js";
import { errorsOf, faultsOf, valueOf } from "./support.js";

const setting = (value) => ({ interceptors: [{ before: ({ attributes }) => void attributes.set("a", value) }] });

test("an attribute is converted if it is text, and always read by name", async () => {
  assert.equal(await valueOf(attribute(v.number()), "", setting("5")), 5);
  assert.deepEqual(await valueOf(attribute(v.object({ id: v.number() })), "", setting({ id: 1 })), { id: 1 });
  assert.deepEqual(await errorsOf(attribute(), "a=1"), [{
    in: "attribute",
    name: "a",
    code: "missing",
    detail: "Required",
  }]);
});

test("an attribute that refers to itself can still be refused", async () => {
  const cyclic = {};
  cyclic.self = cyclic;
  assert.deepEqual(await faultsOf(attribute(), "", setting(cyclic)), ["a type"]);
});

test("env reads the runtime's bindings, then the app's env", async () => {
  const args = {
    PORT: env(v.number()),
    DEBUG: env(v.optional(v.boolean(), false)),
    hosts: env(v.array(v.string()), { name: "HOSTS", split: "," }),
    KV: env(v.object({ id: v.number() })),
  };
  const app = appOf([get("/", { args }, (all) => all)], { env: { PORT: "80", DEBUG: "", HOSTS: "x, y" } });
  assert.deepEqual(await jsonOf(app.fetch(new Request("http://localhost/"), { PORT: "81", KV: { id: 1 } })), {
    PORT: 81,
    DEBUG: false,
    hosts: ["x", "y"],
    KV: { id: 1 },
  });
});

test("a missing or invalid env value is a bare 500, and its report names it without the value", async () => {
  for (const given of [{}, { TOKEN: "hunter2" }]) {
    const app = appOf([get("/", { args: { TOKEN: env(v.pipe(v.string(), v.uuid())) } }, () => 1)], { env: given });
    assert.deepEqual(await jsonOf(send(app, "/"), 500), { title: "Internal Server Error", status: 500 });
    assert.match(app.reported[0].message, /^GET \/: the env value "TOKEN"/);
    assert.doesNotMatch(app.reported[0].message, /hunter2/);
  }
});

test("context gives the request and its URL", async () => {
  const { request, url } = await valueOf(context(), "x=1");
  assert.deepEqual([request.method, url.search], ["GET", "?x=1"]);
});
