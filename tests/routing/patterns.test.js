import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import { context, get, group, path } from "handspring";
import { appOf, jsonOf, send } from "../support.js";

const echo = (pattern) => get(pattern, { args: { c: context() } }, ({ c }) => ({ pattern, ...c.params }));
const match = (patterns, url, config) => jsonOf(send(appOf(patterns.map(echo), config), url));
const status = async (patterns, url, config) => (await send(appOf(patterns.map(echo), config), url)).status;

test("the most specific route wins, in any order of declaration", async () => {
  const patterns = ["/a/me", "/a/:code([0-9]+)", "/a/:id", "/a/*", "/:x/you", "/:rest*"];
  const winners = { "/a/me": 0, "/a/12": 1, "/a/you": 2, "/a/b/c": 3, "/b/you": 4, "/b": 5 };
  for (const order of fc.sample(fc.shuffledSubarray(patterns, { minLength: 6 }), { seed: 1, numRuns: 12 })) {
    for (const [url, index] of Object.entries(winners)) {
      assert.equal((await match(order, url)).pattern, patterns[index]);
    }
  }
});

test("each segment is decoded once", async () => {
  assert.equal((await match(["/a/:x"], "/a/%2541")).x, "%41");
  assert.equal((await match(["/a/:x"], "/%61/b%2Fc+d")).x, "b/c+d");
  assert.equal((await match(["/é/:x"], "/%C3%A9/%F0%9F%98%80")).x, "😀");
  assert.equal((await match(["/a/:x([0-9]+)"], "/%61/%31%32")).x, "12");
  assert.equal((await match(["/é/:x(\\d+)"], "/%c3%a9/1")).x, "1");
  assert.equal((await match(["/a/:x([^.]+).txt"], "/a/b%20c.txt")).x, "b c");
  assert.equal(await status(["/a/b"], "/a%2Fb"), 404);
  assert.equal(await status(["/a/:x"], "/a/%FF"), 400);
  assert.equal(await status(["/a/:x"], "/a/%"), 400);
});

test("an escaped slash is refused in a capture of several segments", async () => {
  for (const pattern of ["/a/*", "/a/:x*", "/a/:x+", "/a/:x(.*)"]) {
    assert.equal(await status([pattern], "/a/b%2Fc"), 400, pattern);
  }
  assert.equal((await match(["/a/:x*"], "/a/b/c%20d")).x, "b/c d");
});

test("case and a trailing slash count", async () => {
  for (const url of ["/A", "/a/", "//a"]) assert.equal(await status(["/a"], url), 404);
  assert.equal((await match(["/a", "/a/"], "/a/")).pattern, "/a/");
});

test("a variable may have the name of something on a prototype", async () => {
  const app = appOf([
    get(
      "/a/:constructor?",
      { args: { constructor: path(v.optional(v.string(), "none")) } },
      (args) => args.constructor,
    ),
  ]);
  assert.equal(await (await send(app, "/a")).text(), "none");
  assert.equal(await (await send(app, "/a/b")).text(), "b");
  assert.equal((await send(app, "/__proto__")).status, 404);
});

test("groups and basePath add their prefixes", async () => {
  const app = appOf([echo("/"), group("/teams/:team", {}, [echo("/"), group("/x/", {}, [echo("/:id")])])], {
    basePath: "/v1/",
  });
  assert.deepEqual(await jsonOf(send(app, "/v1/teams/a")), { pattern: "/", team: "a" });
  assert.deepEqual(await jsonOf(send(app, "/v%31/teams/a/x/1")), { pattern: "/:id", team: "a", id: "1" });
  for (const url of ["/v1", "/v1/"]) assert.deepEqual(await jsonOf(send(app, url)), { pattern: "/" });
  for (const url of ["/", "/teams/a", "/v1x/teams/a"]) assert.equal((await send(app, url)).status, 404);
});

test("a query or a fragment is no part of the path", async () => {
  assert.equal((await match(["/:x"], "/a?b=/c#/d")).x, "a");
  assert.equal((await match(["/:x"], "/a#b?c")).x, "a");
});

test("the segment tree and URLPattern agree on what matches", async () => {
  const { URLPattern } = globalThis.URLPattern ? globalThis : await import("urlpattern-polyfill/urlpattern");
  const patterns = fc.array(fc.constantFrom("a", "b", "", ":", ":?", ":*", "*"), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.map((part, index) => `/${part.replace(":", `:v${index}`)}`).join(""))
    // URLPattern itself reads a leading "//" as a host in some runtimes.
    .filter((pattern) => !pattern.startsWith("//"));
  const paths = fc.array(fc.constantFrom("a", "b", "c.d", "", "%20"), { minLength: 1, maxLength: 5 })
    .map((segments) => `/${segments.join("/")}`);
  const property = fc.asyncProperty(patterns, fc.array(paths, { minLength: 12 }), async (pattern, urls) => {
    const app = appOf([echo(pattern)]);
    const reference = new URLPattern({ pathname: pattern });
    for (const url of urls.filter((url) => !url.startsWith("//"))) {
      const groups = reference.exec(`http://localhost${url}`)?.pathname.groups;
      const response = await send(app, url);
      assert.equal(response.status, groups ? 200 : 404, url);
      if (!groups) continue;
      const taken = Object.entries(groups).filter(([, value]) => value !== undefined);
      const params = Object.fromEntries(taken.map(([name, value]) => [name, decodeURIComponent(value)]));
      assert.deepEqual(await response.json(), { pattern, ...params }, url);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});
