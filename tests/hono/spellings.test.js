import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Hono } from "hono";
import * as v from "valibot";
import { body, context, get, matrix, path, post } from "handspring";
import { toHono } from "handspring/hono";
import { appOf, jsonOf, send } from "../support.js";

const args = { c: context(), year: matrix(v.optional(v.number())) };
const echo = (pattern) => get(pattern, { args }, ({ c, year }) => ({ ...c.params, year, search: c.url.search }));

/** With `told`, `toHono` knows the Hono instance. */
function hosted(routes, { guard, told, prefix = "/api", ...config } = {}) {
  const hono = new Hono();
  if (guard) hono.use(guard, (c) => c.text("No", 401));
  const app = appOf(routes, { negotiation: { extension: true }, ...config });
  return hono.route(prefix, toHono(app, told ? { host: hono } : {}));
}

/** Follows one redirect, which must be enough, and must stay on the host. */
async function follow(hono, url, init) {
  const response = await send(hono, url, init);
  if (response.status !== 308) return response;
  const target = new URL(response.headers.get("location"), "http://localhost");
  assert.equal(target.host, "localhost");
  return send(hono, target.href, init);
}

test("matrix variables, extensions and escapes do not get round Hono's guards", async () => {
  const cases = [
    ["/api/admin/*", "/admin/cars", "/api/admin;x/cars"],
    ["/api/admin/*", "/admin", "/api/admin.json"],
    ["/api/@me/*", "/@me/keys", "/api/%40me/keys"],
    ["/api/users/@me", "/users/:name", "/api/users/%40me"],
    ["/api/users/:id{[0-9]+}", "/users/:id", "/api/users/7.json"],
    ["/api/a,b/*", "/a,b/:x", "/api/a%2Cb/a%2Cb"],
    ["/api", "/", "/api/;x"],
  ];
  for (const [guard, pattern, url] of cases) {
    for (const told of [false, true]) {
      assert.equal((await follow(hosted([echo(pattern)], { guard, told }), url)).status, 401, url);
    }
  }
});

test("nothing is lost on the way round by the plain path", async () => {
  const lists = { ...args, ids: matrix(v.array(v.string())), make: path(), sent: body(v.number()) };
  const hono = hosted([post("/cars/:make", { args: lists }, ({ c, ...rest }) => ({ ...rest, search: c.url.search }))]);
  assert.deepEqual(await jsonOf(follow(hono, "/api/cars;year=2012/v%20w;ids=a%2Cb,c.json?q=1", { json: 7 }), 200), {
    year: 2012,
    ids: ["a,b", "c.json"],
    make: "v w",
    sent: 7,
    search: "?q=1",
  });
});

test("a value as encodeURIComponent writes it needs no redirect", async () => {
  for (const told of [false, true]) {
    const hono = hosted([echo("/users/:name")], { told });
    for (const name of ["ada@example.com", "12:30", "a/b c", "é,;"]) {
      assert.equal((await jsonOf(send(hono, `/api/users/${encodeURIComponent(name)}`))).name, name);
    }
  }
});

test("told of its host, the app redirects only where a guard would be missed", async () => {
  const hono = hosted([echo("/cars/:make"), echo("/users/:name")], { guard: "/api/users/a@b", told: true });
  assert.deepEqual(await jsonOf(send(hono, "/api/cars;year=1/vw.json")), { make: "vw", year: 1, search: "" });
  assert.equal((await follow(hono, "/api/users/a%40b")).status, 401);
  const misinformed = new Hono().route("/api", toHono(appOf([echo("/cars")]), { host: new Hono() }));
  assert.equal((await send(misinformed, "/api/cars;x")).status, 308);
});

test("a forged path in the query leads nowhere that Hono has not judged", async () => {
  for (const told of [false, true]) {
    const hono = hosted([echo("/open"), echo("/admin")], { guard: "/api/admin", told });
    assert.equal((await follow(hono, "/api/open?handspring-path=/admin")).status, 401);
    assert.equal((await follow(hono, "/api/open?handspring-path=/admin%3Bx")).status, 401);
    const ignored = "?handspring-path=/x/../admin";
    assert.equal((await jsonOf(send(hono, `/api/open${ignored}`))).search, ignored);
  }
});

test("a path that starts with two slashes is not redirected to another host", async () => {
  const hono = hosted([echo("/*")], { prefix: "/" });
  assert.equal((await jsonOf(follow(hono, "//example.com;year=1"))).year, 1);
});

const escape = (char) => `%${char.charCodeAt(0).toString(16)}`;
const segments = fc.record({
  text: fc.constantFrom("admin", "@me", "a,b", "x=1", "$all", "a.b", "é"),
  variable: fc.boolean(),
  escapes: fc.uniqueArray(fc.nat(4)),
  matrix: fc.constantFrom("", "", ";", ";year=1"),
});

function spell({ text, escapes, matrix }) {
  return [...text].map((char, index) => escapes.includes(index) && char < "~" ? escape(char) : char).join("") + matrix;
}

test("every spelling meets the guards of the plain one, and otherwise gets the same answer", async () => {
  const scenes = fc.record({
    route: fc.array(segments, { minLength: 1, maxLength: 3 }),
    extension: fc.constantFrom("", ".json"),
    basePath: fc.constantFrom("", "/@v1"),
    guarded: fc.nat(3),
    ending: fc.constantFrom("", "/*", "/other"),
    told: fc.boolean(),
  });
  const property = fc.asyncProperty(scenes, async ({ route, extension, basePath, guarded, ending, told }) => {
    // Only the host can tell whether a guard names an ordinary value, such as an email address.
    fc.pre(told || !route.some(({ variable, text }) => variable && /.[,=]/.test(text)));
    const join = (list, write) => list.map((segment, index) => `/${write(segment, index)}`).join("");
    const pattern = join(route, ({ text, variable }, index) => variable ? `:v${index}` : text);
    const guard = `/api${basePath}${join(route.slice(0, guarded), ({ text }) => text)}${ending}`;
    const hono = hosted([echo(pattern)], { guard, told, basePath });
    const last = route.at(-1);
    const start = `/api${basePath.replace("@", escape)}${join(route.slice(0, -1), spell)}`;
    const spelled = await follow(hono, `${start}/${spell({ ...last, matrix: "" })}${extension}${last.matrix}`);
    const plain = await send(hono, `/api${basePath}${join(route, ({ text }) => text)}`);
    // A matrix variable in two segments is a 400.
    const repeated = route.filter(({ matrix }) => matrix.length > 1).length > 1;
    assert.equal(spelled.status, plain.status === 200 && repeated ? 400 : plain.status);
    if (spelled.status === 200) {
      assert.deepEqual({ ...await spelled.json(), year: 1 }, { ...await plain.json(), year: 1 });
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 400 });
});
