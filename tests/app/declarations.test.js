import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, createApp, get, group, mount, path, post, query, route } from "handspring";

const none = () => {};

const MISTAKES = [
  [[get("/a", { args: { id: path() } }, none)], /GET \/a, argument "id": the pattern has no variable "id"\. Add ":id"/],
  [[get("/a", { args: { page: query } }, none)], /argument "page": no resolver supports it\. Call it/],
  [[get("/a", { args: { b: body() } }, none)], /argument "b": a GET has no body/],
  [[get("/a/:x", none), get("/a/:y", none)], /GET \/a\/:y: nothing tells it from GET \/a\/:x/],
  [[group("/a", {}, [get("/", none)]), route(["POST", "GET"], "/a", {}, none)], /nothing tells it from GET \/a/],
  [[post("/a", { consumes: "a/b" }, none), post("/a", { consumes: ["A/B"] }, none)], /nothing tells it/],
  [[mount("/a/*", none), mount("/a/*", none)], /nothing tells it/],
  [[get("a", none)], /must start with "\/"/],
  [[group("/a", {}, [get("b", none)])], /must start with "\/"/],
  [[group("a", {}, [])], /the prefix "a" must start with "\/"/],
  [[group("/a", [get("/b", none)])], /The group \/a: its routes must be a list/],
  [[get("/:a/:a", none)], /has ":a" twice/],
  [[get("/:a([0-9]+", none)], /no valid URLPattern pathname/],
  [[get("/a/../b", none)], /dot segments/],
  [[get("/a", {})], /it has no handler/],
  [[none], /no route/],
  [[route([], "/a", {}, none)], /method/],
  [[mount("/a", 42)], /no adapter supports/],
  [[get("/a", { status: 99 }, none)], /status must be 200 to 599/],
  [[get("/a", { produces: "json" }, none)], /"json" in produces is no media type/],
  [[get("/a", { produces: "text/*" }, none)], /is a range/],
  [[get("/a", { returns: { id: v.number() } }, none)], /returns is not a schema/],
  [[get("/a", { args: v.object({}) }, none)], /args is a schema/],
  [[get("/a", { limits: { bodySize: 1 } }, none)], /no limit "bodySize"/],
  [[get("/a", { limits: { body: "1mb" } }, none)], /must be a number/],
  [[get("/a", { timeout: 0 }, none)], /timeout must be/],
  [[get("/a", { interceptors: [none] }, none)], /an interceptor has no hook/],
  [[get("/a", { when: { headers: { "x y": true } } }, none)], /"x y" in when is no header's name/],
  [[get("/a", { cache: "a\nb" }, none)], /cache must be/],
  [[get("/a", { interceptor: [] }, none)], /no setting "interceptor"/],
  [[group("/a", { produces: "text/html" }, [])], /The group \/a: there is no setting "produces"/],
  [[get("/a", { use: [none] }, none)], /a function stands where settings should/],
  [[get("/a", none, none)], /Middleware goes on Hono/],
  [[get("/a", { use: [{ before: none }] }, none)], /no setting "before"\. Write interceptors/],
  [[get("/a", { errors: [none] }, none)], /onError/],
  [[get("/a/{id}", none)], /as :id/],
  [[get("/a/:id{[0-9]+}", none)], /:id\(\[0-9\]\+\)/],
];

for (const [routes, message] of MISTAKES) {
  test(`a mistake throws when the app is built: ${message.source}`, () => {
    assert.throws(() => createApp({ routes }), { name: "TypeError", message });
  });
}

test("a setting that is undefined is one that was left out", async () => {
  const app = createApp({
    routes: [get("/a", { args: { a: query() }, limits: { fields: undefined }, cache: undefined }, () => "ok")],
  });
  assert.equal(await app.fetch(new Request("http://localhost/a?a=1")).text(), "ok");
});
