import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Hono } from "hono";
import * as v from "valibot";
import { get, group, header, matrix, mount, path } from "handspring";
import { toHono } from "handspring/hono";
import { appOf, send, warningsOf } from "../support.js";

const refuse = () => new Response(null, { status: 401 });
const guard = (selection) => ({ interceptors: [{ ...selection, before: refuse }] });
const pages = (...patterns) => patterns.map((pattern) => get(pattern, () => "page"));
const under = (prefix, app) => new Hono().route(prefix, toHono(app));

async function expect(app, { guarded = [], open = [] }) {
  for (const url of guarded) assert.equal((await send(app, url)).status, 401, url);
  for (const url of open) assert.equal((await send(app, url)).status, 200, url);
}

test("in a group, / is the group's own page", async () => {
  const admin = (selection) => appOf([group("/admin", guard(selection), pages("/", "/users"))]);
  await expect(admin({ include: "/" }), { guarded: ["/admin"], open: ["/admin/users"] });
  await expect(admin({ exclude: "/" }), { guarded: ["/admin/users"], open: ["/admin"] });
});

test("a pattern may reuse the name of a group's variable", async () => {
  const user = (selection) => appOf([group("/users/:id", guard(selection), pages("/keys/:key", "/name"))]);
  await expect(user({ include: "/keys/:id" }), { guarded: ["/users/1/keys/2"], open: ["/users/1/name"] });
  await expect(user({ exclude: "/keys/:id" }), { guarded: ["/users/1/name"], open: ["/users/1/keys/2"] });
});

test("an include may name the group's own page by its variable", async () => {
  const app = appOf([group("/teams/:team", guard({ include: "/:team" }), pages("/", "/news"))]);
  await expect(app, { guarded: ["/teams/a"], open: ["/teams/a/news"] });
});

test("an exclude that starts like a prefix does not switch its interceptor off", async () => {
  const selection = guard({ exclude: "/auth/*" });
  for (const login of ["/auth/login", "/:provider/login", "/*"]) {
    const routes = pages(login, "/users");
    for (
      const app of [appOf(routes, { basePath: "/auth", ...selection }), appOf([group("/auth", selection, routes)])]
    ) {
      await expect(app, { guarded: ["/auth/users"], open: ["/auth/auth/login"] });
    }
  }
  await expect(under("/auth", appOf(pages("/users"), selection)), { guarded: ["/auth/users"] });
});

test("an interceptor that groups share may exclude one of them", async () => {
  const shared = guard({ exclude: "/public/*" });
  const app = appOf(["/public", "/private"].map((prefix) => group(prefix, shared, pages("/:page"))));
  await expect(app, { guarded: ["/private/a"], open: ["/public/a"] });
});

test("an exclude that fits the routes in two ways excludes neither", async () => {
  const app = (exclude) => appOf(pages("/docs", "/api/docs"), { basePath: "/api", ...guard({ exclude }) });
  await expect(app("/api/docs"), { guarded: ["/api/docs", "/api/api/docs"] });
  await expect(app("/docs"), { guarded: ["/api/api/docs"], open: ["/api/docs"] });
  await expect(app("/api/api/docs"), { guarded: ["/api/docs"], open: ["/api/api/docs"] });
});

test("a catch-all route casts no doubt on an exclude that spells out basePath", async () => {
  const app = appOf(pages("/*"), { basePath: "/v1", ...guard({ exclude: "/v1/health" }) });
  await expect(app, { guarded: ["/v1/users", "/v1/v1/health"], open: ["/v1/health"] });
});

test("a pattern may hold a host's prefix", async () => {
  const app = (selection) => appOf(pages("/", "/admin/x", "/login"), guard(selection));
  for (const [prefix, include] of [["/api", "/api/admin/*"], ["/:org", "/:org/admin/*"], ["/:org", "/*/admin/x"]]) {
    await expect(under(prefix, app({ include })), { guarded: ["/api/admin/x"], open: ["/api/login", "/api"] });
  }
  await expect(under("/api", app({ exclude: "/api/login" })), { guarded: ["/api/admin/x"], open: ["/api/login"] });
  await expect(under("/v2", app({ exclude: "/api/login" })), { guarded: ["/v2/login"] });
});

test("a client cannot choose a host's prefix that widens an exclude", async () => {
  const app = under("/:org", appOf(pages("/public/:page", "/:page"), guard({ exclude: ["/public/*", "/old/:x"] })));
  await expect(app, { guarded: ["/public/secret", "/old/secret"], open: ["/acme/public/a"] });
});

test("a route's own variable does not stand for a prefix outside the app", async () => {
  const config = guard({ include: ["/:id", "/:id/a/b"], args: { id: path() } });
  const routes = pages("/", "/:id", "/:id/a/b", "/a/b");
  for (const app of [under("/users", appOf(routes, config)), appOf(routes, { basePath: "/users", ...config })]) {
    await expect(app, { guarded: ["/users/7", "/users/7/a/b"], open: ["/users", "/users/a/b"] });
  }
});

test("an interceptor that only a host's prefix selects gets its arguments", async () => {
  const before = (_, { key }) => key === "right" ? undefined : refuse();
  const app = under(
    "/api",
    appOf(pages("/x"), { interceptors: [{ include: "/api/x", args: { key: header() }, before }] }),
  );
  assert.equal((await send(app, "/api/x", { headers: { key: "wrong" } })).status, 401);
  assert.equal((await send(app, "/api/x", { headers: { key: "right" } })).status, 200);
});

test("a matrix variable that a mounted app takes off does not get round a guard", async () => {
  const inner = appOf([get("/sub/admin/cars", { args: { x: matrix(v.optional(v.string())) } }, () => "page")]);
  await expect(appOf([mount("/sub/*", inner)], guard({ include: "/sub/admin/*" })), { guarded: ["/sub/admin;x/cars"] });
});

test("a doubled slash does not get round a guard on a catch-all route", async () => {
  const app = appOf(pages("/*"), guard({ include: "/admin/*" }));
  await expect(app, { guarded: ["//admin/x", "/admin//x"], open: ["//shop/x"] });
});

test("an include that can match no route is warned of once", async () => {
  const shared = guard({ include: ["/admn/*", "/admin/*"] });
  const build = () => appOf([group("/admin", shared, pages("/a", "/b")), group("/shop", shared, pages("/c"))]);
  const warnings = await warningsOf(build);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /include "\/admn\/\*" matches no route/);
});

test("an include that needs a host's prefix is warned of only where that is missing", async () => {
  const build = () => appOf(pages("/admin/x"), guard({ include: "/api/admin/*" }));
  const visit = (app, url) => Promise.all([send(app, url), send(app, url)]);
  assert.deepEqual(await warningsOf(() => visit(under("/api", build()), "/api/admin/x")), []);
  assert.equal((await warningsOf(() => visit(under("/v2", build()), "/v2/admin/x"))).length, 1);
  assert.equal((await warningsOf(() => visit(build(), "/admin/x"))).length, 1);
});

// So few words that prefixes and routes often repeat each other.
const word = fc.constantFrom("a", "b", "c");
const words = (minLength, maxLength) => fc.array(word, { minLength, maxLength });
const wordsOrVariables = (maxLength) => fc.array(fc.oneof(word, word, fc.constant(":")), { maxLength });
const layouts = fc.record({
  host: wordsOrVariables(2),
  base: words(0, 2),
  prefix: wordsOrVariables(2),
  routes: fc.uniqueArray(wordsOrVariables(3), { minLength: 1, maxLength: 4, selector: String }),
  start: fc.nat(6),
  cut: fc.option(fc.nat(8)),
  value: word,
});
const pathOf = (segments) => segments.map((segment) => `/${segment}`).join("");
const nameVariables = (segments, stem) => segments.map((it, index) => it === ":" ? `:${stem}${index}` : it);

/** An app, and a pattern that its author might write for its first route: from any prefix on, and perhaps cut short. */
function build(layout, key) {
  const [host, prefix] = [nameVariables(layout.host, "h"), nameVariables(layout.prefix, "g")];
  const routes = layout.routes.map((route) => nameVariables(route, "r"));
  const prefixes = [...host, ...layout.base, ...prefix];
  const whole = [...prefixes.slice(layout.start), ...routes[0]];
  const written = layout.cut === null ? whole : [...whole.slice(0, layout.cut), "*"];
  const declared = group(
    pathOf(prefix),
    guard({ [key]: pathOf(written) || "/" }),
    pages(...routes.map((route) => pathOf(route) || "/")),
  );
  const app = under(pathOf(host) || "/", appOf([declared], { basePath: pathOf(layout.base) }));
  const fill = (segments) => segments.map((it) => it.startsWith(":") ? layout.value : it);
  return { app, written, prefixes: fill(prefixes), routes: routes.map(fill) };
}

function matches(pattern, segments) {
  const fixed = pattern.at(-1) === "*" ? pattern.slice(0, -1) : pattern;
  const fits = fixed === pattern ? segments.length === fixed.length : segments.length >= fixed.length;
  return fits && fixed.every((it, index) => it.startsWith(":") || it === segments[index]);
}

const escaped = (segments) => pathOf(segments.map((it) => `%${it.charCodeAt(0).toString(16)}`)) || "/";

test("an include guards the route that it was written for, from whichever prefix on", async () => {
  const property = fc.asyncProperty(layouts, async (layout) => {
    const { app, written, prefixes, routes: [route] } = build(layout, "include");
    // A pattern of nothing but variables is taken for the routes' own, where they have one.
    fc.pre(!written[0]?.startsWith(":h") || written.some((it) => /^\w/.test(it)));
    const segments = [...prefixes, ...route];
    await expect(app, { guarded: [pathOf(segments) || "/", escaped(segments)] });
  });
  await warningsOf(() => fc.assert(property, { seed: 11, numRuns: 400 }));
});

test("an exclude opens only what it matches from some prefix on, and what it names after them all", async () => {
  const property = fc.asyncProperty(layouts, async (layout) => {
    const { app, written, prefixes, routes } = build(layout, "exclude");
    for (const route of routes) {
      const segments = [...prefixes, ...route];
      const starts = Array.from({ length: prefixes.length + 1 }, (_, start) => segments.slice(start));
      if (!starts.some((rest) => matches(written, rest))) await expect(app, { guarded: [escaped(segments)] });
    }
    const isPlain = layout.start >= prefixes.length && !prefixes.includes(written[0]);
    if (isPlain && layout.cut === null) await expect(app, { open: [escaped([...prefixes, ...routes[0]])] });
  });
  await fc.assert(property, { seed: 11, numRuns: 400 });
});
