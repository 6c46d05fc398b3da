import assert from "node:assert/strict";
import { test } from "node:test";
import * as h from "handspring";
import { appOf, send } from "../support.js";

/** Runs with a global Response that, like some versions of Node's adapter, loses what is set after it was made. */
async function withForgetfulResponse(run) {
  const Native = globalThis.Response;
  globalThis.Response = class extends Native {
    get headers() {
      return new Headers(super.headers);
    }
  };
  try {
    await run();
  } finally {
    globalThis.Response = Native;
  }
}

test("every kind of answer is built with its final headers", () =>
  withForgetfulResponse(async () => {
    const results = [
      () => ({ a: 1 }),
      () => {},
      () => h.redirect("/in"),
      () => new Response("own"),
      () => new Blob(["bytes"]),
      () => [1].values(),
      () => new h.HttpError(409),
      () => Promise.reject(new Error()),
    ];
    const before = ({ setCookie, beforeSend }) => beforeSend(() => setCookie("id", "1"));
    for (const result of results) {
      for (const method of ["GET", "HEAD"]) {
        const app = appOf([h.get("/", result)], { cache: "no-store", interceptors: [{ before }] });
        const response = await send(app, "/", { method });
        assert.match(response.headers.get("set-cookie"), /^id=1;/, `${method} ${result}`);
        assert.equal(response.headers.get("cache-control"), "no-store");
        await response.arrayBuffer();
      }
    }
  }));

test("a beforeSend hook may read a clone of the response, and set its headers", async () => {
  const measure = async (response) => response.headers.set("x-size", (await response.clone().text()).length);
  for (const result of [() => [1], () => [1].values()]) {
    const app = appOf([h.get("/", result)], { interceptors: [{ before: ({ beforeSend }) => beforeSend(measure) }] });
    const response = await send(app, "/");
    assert.deepEqual([response.headers.get("x-size"), await response.text()], ["3", "[1]"]);
  }
});

test("a route's cache outranks a host's default, but neither the host's no-store nor the handler's own", async () => {
  const cacheOf = async (hostDefault, cache, handle = () => 1) => {
    const app = appOf([h.get("/", { cache, args: { context: h.context() } }, handle)]);
    const headers = new Headers({ "cache-control": hostDefault });
    return (await app.dispatch(new Request("http://localhost/"), { headers })).headers.get("cache-control");
  };
  assert.equal(await cacheOf("public, max-age=600", "no-store"), "no-store");
  assert.equal(await cacheOf("public, max-age=600", "no-store", () => new h.HttpError(403)), "no-store");
  assert.equal(await cacheOf("public, max-age=600", "private"), "private");
  assert.equal(await cacheOf("public, max-age=600", undefined), "public, max-age=600");
  assert.equal(await cacheOf("no-store", "max-age=60"), "no-store");
  assert.equal(
    await cacheOf("public", "no-store", (it) => it.context.headers.set("cache-control", "private")),
    "private",
  );
});
