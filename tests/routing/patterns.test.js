import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { URLPattern } from "urlpattern-polyfill/urlpattern";
import * as v from "valibot";
import { context, get, group, path } from "handspring";
import { httpTest } from "../servers.js";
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

/** Joins pieces of a pattern, and gives each `:v` a name of its own. */
const named = (pieces) => pieces.map((piece, index) => piece.replace(":v", `:v${index}`)).join("");

/** The polyfill is the reference on every runtime, since their own differ in the flags of a regular expression. */
async function agreesWithUrlPattern(pattern, urls) {
  let reference;
  try {
    reference = new URLPattern({ pathname: pattern });
  } catch {
    return assert.throws(() => appOf([echo(pattern)]), TypeError);
  }
  const app = appOf([echo(pattern)]);
  for (const url of urls) {
    const groups = reference.exec(`http://localhost${url}`)?.pathname.groups;
    const response = await send(app, url);
    assert.equal(response.status, groups ? 200 : 404, url);
    if (!groups) continue;
    const taken = Object.entries(groups).filter(([, value]) => value !== undefined);
    const params = Object.fromEntries(taken.map(([name, value]) => [name, decodeURIComponent(value)]));
    assert.deepEqual(await response.json(), { pattern, ...params }, url);
  }
}

const listOf = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength });

test("patterns of whole segments match as URLPattern does", async () => {
  // URLPattern itself reads a leading "//" as a host.
  const rooted = (text) => !text.startsWith("//");
  const patterns = listOf(["/a", "/b", "/", "/:v", "/:v?", "/:v*", "/:v+", "/*"], 4).map(named).filter(rooted);
  const paths = listOf(["/a", "/b", "/c.d", "/", "/%20"], 5).map((segments) => segments.join("")).filter(rooted);
  await fc.assert(fc.asyncProperty(patterns, fc.array(paths, { minLength: 12 }), agreesWithUrlPattern), {
    seed: 7,
    numRuns: 200,
  });
});

test("groups, modifiers and regular expressions match as URLPattern does", async () => {
  const pieces = String.raw`- - /a /:v /:v :v :v? :v+ :v* * *? /* {-a}? {/a}* {-:v}? {/:v-}+ {a:v}* {-*}? \- ) } ?
    :v(\d+) (a|a-|) ([^/]+) ([a1-]*?) (.*) (a{1,2}) (\w{2,})? (a*)+ ((?:a?|-)*) ((?:|a)+) ((?!a)[^\-]+) (\b.(?<=1))
    (a$) ([\]a]) (\x61|\p{N}) (\1) ((a)) ()`.split(/\s+/);
  const patterns = listOf(pieces, 4).map((list) => named(["/x", ...list]));
  const paths = listOf(["a", "a", "-", "-", "1", "/", "/a"], 5).map((list) => `/x${list.join("")}`);
  // The router has settled a whole segment before it looks at the next, so no text can grow on to one.
  const settled = (pattern) => !/^\/x(\/a|\/:v\d)*\/(:v\d(\(.*?\))?|\*)[?*]./.test(pattern);
  const property = fc.asyncProperty(patterns.filter(settled), fc.array(paths, { minLength: 20 }), agreesWithUrlPattern);
  await fc.assert(property, { seed: 7, numRuns: 400 });
});

test("a class means the same on every runtime, whichever flag its URLPattern would use", async () => {
  for (const expression of ["[a-z0-9-]+", "[^/]+", "[\\w.|-]+", "[[\\w\\-]--[A-Z]]+", "[\\S&&[^A-Z]]+"]) {
    const pattern = `/posts/:slug(${expression})`;
    assert.equal((await match([pattern], "/posts/a-1")).slug, "a-1", pattern);
    assert.equal(await status([pattern], "/posts/a/B"), 404, pattern);
  }
});

httpTest("a class with a dash or a slash is served", "tests/fixtures/slugs.js", async (server) => {
  assert.deepEqual(await jsonOf(server.fetch("/posts/a-1")), ["a-1"]);
  assert.deepEqual(await jsonOf(server.fetch("/pages/A%20b")), ["A b"]);
  await jsonOf(server.fetch("/posts/A"), 404);
});

test("text beside a variable matches however either side escapes it", async () => {
  for (const pattern of ["/é :x", "/%C3%A9%20:x", "/%c3%a9%20:x"]) {
    assert.equal((await match([pattern], "/%c3%A9%20%61^")).x, "a^", pattern);
  }
});

test("a long path that nearly matches is answered", async () => {
  const nearMisses = [
    ["/:a-:b-:c-:d-:e", "-"],
    ["/:a([a-z-]+)-:b([a-z-]+)-:c-:d", "-"],
    ["/*/a/*/a/*/a/*/a/*/b", "a/"],
    ["/x{:a}+{-:b}*", "x"],
  ];
  for (const [pattern, filler] of nearMisses) {
    const app = appOf([echo(pattern)], { interceptors: [{ include: pattern, before: () => assert.fail() }] });
    assert.equal((await send(app, `/${filler.repeat(4000)}/x`)).status, 404, pattern);
  }
});

test("a link fills a variable whose expression holds a slash", async () => {
  const link = ({ c }) => [c.link("/p/:slug([^/]+)/x", { params: { slug: "a b" } })];
  assert.deepEqual(await jsonOf(send(appOf([get("/", { args: { c: context() } }, link)]), "/")), ["/p/a%20b/x"]);
});
