import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { context, createApp, derive, get, group, header, path, query } from "handspring";
import { appOf, jsonOf, send } from "../support.js";

test("fetch works detached, and stays synchronous until a promise appears", async () => {
  const args = { id: path(v.number()), who: derive({ who: header(v.optional(v.string())) }, ({ who }) => who) };
  const { fetch } = createApp({
    interceptors: [{ before() {}, after() {}, complete() {} }],
    routes: [get("/now/:id", { args }, ({ id }) => ({ id })), get("/later", () => Promise.resolve(1))],
  });
  for (const url of ["/now/1", "/now/x", "/nowhere"]) {
    assert.ok(fetch(new Request(`http://h${url}`)) instanceof Response, url);
  }
  assert.equal(await (await fetch(new Request("http://h/later"))).text(), "1");
});

test("a thenable that is no promise is awaited", async () => {
  const app = appOf([get("/a", () => ({ then: (resolve) => void resolve([1]) }))]);
  assert.deepEqual(await jsonOf(send(app, "/a")), [1]);
});

test("fetch neither throws nor rejects, whatever is thrown and even if report fails", async () => {
  const hostile = new Proxy({}, { get: () => assert.fail("Read"), getPrototypeOf: () => assert.fail("Read") });
  const cyclic = {};
  cyclic.self = cyclic;
  for (const report of [() => assert.fail("Down"), () => Promise.reject(new Error("Down"))]) {
    for (const thrown of [undefined, null, "text", { status: 404 }, hostile]) {
      const fail = () => {
        throw thrown;
      };
      const app = createApp({
        report,
        routes: [get("/a", fail), get("/b", () => Promise.resolve().then(fail)), get("/c", () => cyclic)],
      });
      for (const url of ["/a", "/b", "/c"]) {
        assert.deepEqual(await jsonOf(send(app, url), 500), { title: "Internal Server Error", status: 500 });
      }
    }
  }
});

test("the nearest setting wins, and a bundle in use applies before the settings beside it", async () => {
  const routes = (
    config,
  ) => [get("/a", { args: { q: query(v.record(v.string(), v.string())) }, ...config }, () => "ok")];
  const app = appOf([
    group("/group", { use: [{ cache: "bundle", limits: { fields: 2 } }], cache: "group" }, routes()),
    group("/route", { cache: "group" }, routes({ cache: "route", limits: { depth: 3 } })),
  ], { cache: "app", limits: { fields: 1 } });
  assert.equal((await send(app, "/group/a?a=1&b=2")).headers.get("cache-control"), "group");
  assert.equal((await send(app, "/route/a")).headers.get("cache-control"), "route");
  assert.match((await jsonOf(send(app, "/route/a?a=1&b=2"), 400)).detail, /"fields" limit of 1/);
});

test("a route's own limit holds for a query that a condition has read", async () => {
  const spec = { when: { params: { a: true } }, limits: { fields: 1 }, args: { a: query() } };
  await jsonOf(send(appOf([get("/a", spec, () => 1)]), "/a?a=1&b=2"), 400);
});

test("the context has the request, the route, the bindings and a link builder", async () => {
  const app = createApp({
    basePath: "/api",
    routes: [
      get(
        "/a/:id",
        { args: { c: context() } },
        ({ c: { url, route, params, prefix, env, link, executionContext } }) => ({
          href: url.href,
          pattern: route.pattern,
          params,
          prefix,
          env,
          executionContext,
          link: link("/b/:id", { query: { q: "a b" } }),
        }),
      ),
    ],
  });
  assert.deepEqual(await jsonOf(app.fetch(new Request("http://h/api/a/7?x"), { KEY: 1 }, { id: 2 })), {
    href: "http://h/api/a/7?x",
    pattern: "/a/:id",
    params: { id: "7" },
    prefix: "/api",
    env: { KEY: 1 },
    executionContext: { id: 2 },
    link: "/api/b/7?q=a+b",
  });
});
