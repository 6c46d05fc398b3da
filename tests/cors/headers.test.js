import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { errorFormat, get, group, HttpError, mount, post, query, redirect, reply } from "handspring";
import { cors } from "handspring/cors";
import { appOf, send, sleep } from "../support.js";
import { corsHeadersOf, OTHER, PAGE, varyOf } from "./support.js";

const from = (origin, init) => ({ ...init, headers: { origin } });
const ping = get("/ping", () => ({ ok: true }));
const GRANTED = { "allow-origin": PAGE, "allow-credentials": "true", "expose-headers": "ETag, X-Total" };
const policy = cors({ origin: [PAGE], credentials: true, expose: ["ETag", "X-Total"], maxAge: 60 });

function refuse() {
  throw new HttpError(401);
}

function crash() {
  throw new Error("Broken");
}

test("every kind of answer gets the headers, and only for a listed origin", async () => {
  const app = appOf([
    ping,
    get("/number", { args: { n: query(v.number()) } }, () => {}),
    get("/guarded", { interceptors: [{ before: refuse }] }, () => {}),
    get("/crash", crash),
    get("/slow", { timeout: 1 }, () => sleep(50)),
    get("/moved", () => redirect("/ping")),
    get("/immutable", () => Response.redirect("http://localhost/ping", 302)),
    get("/late", { interceptors: [{ before: ({ beforeSend }) => beforeSend(crash) }] }, () => "lost"),
    get("/stream", async function* () {
      yield 1;
    }),
    post("/write", () => {}),
    mount("/mounted", () => new Response("Hello")),
  ], { use: [policy] });
  const statuses = {
    "/ping": 200,
    "/number": 400,
    "/guarded": 401,
    "/crash": 500,
    "/slow": 503,
    "/moved": 303,
    "/immutable": 302,
    "/late": 500,
    "/stream": 200,
    "/write": 405,
    "/mounted": 200,
    "/nowhere": 404,
  };
  for (const [path, status] of Object.entries(statuses)) {
    for (const [init, expected] of [[from(PAGE), GRANTED], [from(OTHER), {}], [from("null"), {}], [{}, {}]]) {
      const response = await send(app, path, init);
      await response.text();
      assert.deepEqual([response.status, corsHeadersOf(response)], [status, expected], path);
      assert.ok(varyOf(response).includes("origin"), path);
    }
  }
});

test("an origin matches whole, and letter for letter", async () => {
  const app = appOf([ping], { use: [cors({ origin: PAGE })] });
  assert.deepEqual(corsHeadersOf(await send(app, "/ping", from(PAGE))), { "allow-origin": PAGE });
  for (const origin of [`${PAGE}.evil.example`, `${PAGE}:8443`, "http://app.example", "https://app", "*"]) {
    assert.deepEqual(corsHeadersOf(await send(app, "/ping", from(origin))), {}, origin);
  }
});

test('"*" is the same for every request, and so needs no Vary', async () => {
  const app = appOf([ping], { use: [cors()] });
  for (const init of [from(PAGE), {}]) {
    const response = await send(app, "/ping", init);
    assert.deepEqual(corsHeadersOf(response), { "allow-origin": "*" });
    assert.ok(!varyOf(response).includes("origin"));
  }
});

test("Vary keeps what the answer varies by", async () => {
  const route = get("/", () => reply({}, { headers: { vary: "Cookie" } }));
  const vary = varyOf(await send(appOf([route], { use: [policy] }), "/", from(PAGE)));
  assert.deepEqual(vary.filter((name) => name !== "accept"), ["cookie", "origin"]);
});

test("a function decides, at once or later, and only true allows", async () => {
  const ask = async (origin) => {
    const app = appOf([ping], { use: [cors({ origin })] });
    const response = await send(app, "/ping", from(PAGE));
    return [response.status, response.headers.get("access-control-allow-origin"), app.reported.length];
  };
  assert.deepEqual(await ask((origin, { url }) => origin === PAGE && url.pathname === "/ping"), [200, PAGE, 0]);
  assert.deepEqual(await ask(() => Promise.resolve(true)), [200, PAGE, 0]);
  assert.deepEqual(await ask(() => Promise.resolve(false)), [200, null, 0]);
  assert.deepEqual(await ask(() => OTHER), [200, null, 0]);
  assert.deepEqual(await ask(crash), [500, null, 1]);
});

test("a filter that stands earlier refuses with the headers, in any error format", async () => {
  const format = errorFormat(v.object({ status: v.number() }), ({ status }) => ({ status }));
  const app = appOf([group("/api", { use: [format, policy] }, [ping])], { filters: [{ before: refuse }] });
  const response = await send(app, "/api/ping", from(PAGE));
  assert.deepEqual([await response.json(), corsHeadersOf(response)], [{ status: 401 }, GRANTED]);
});

test("the nearest cors wins whole, also for a group's 404", async () => {
  const app = appOf([ping, group("/open", { use: [cors()] }, [ping])], { use: [policy] });
  for (const path of ["/open/ping", "/open/nowhere"]) {
    assert.deepEqual(corsHeadersOf(await send(app, path, from(PAGE))), { "allow-origin": "*" });
  }
  assert.deepEqual(corsHeadersOf(await send(app, "/ping", from(PAGE))), GRANTED);
});

test("a route stays synchronous", () => {
  const { fetch } = appOf([ping], { use: [policy] });
  assert.ok(fetch(new Request("http://localhost/ping", from(PAGE))) instanceof Response);
});

test("options that could not work, or would allow too much, are refused", () => {
  const mistakes = [
    [{ origin: "*", credentials: true }, /credentials cannot go with the origin "\*"/],
    [{ credentials: true }, /credentials cannot go with/],
    [{ origin: ["*"], credentials: true }, /"\*" is no origin/],
    [{ origin: undefined }, /origin is undefined/],
    [{ origin: PAGE, credentials: true, expose: ["*"] }, /List the headers/],
    [{ expose: ["ETag, Location"] }, /expose must list/],
    [{ maxAge: -1 }, /maxAge must be whole seconds/],
    ...[`${PAGE}/`, `${PAGE}:443`, "app.example", "https://*.example", "https://App.example", "null", /app/].map(
      (origin) => [{ origin: [origin] }, /is no origin/],
    ),
  ];
  for (const [options, message] of mistakes) assert.throws(() => cors(options), message);
  cors({ origin: ["capacitor://localhost", "http://[::1]:5173", "http://localhost:5173"] });
});
