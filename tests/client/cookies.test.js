import assert from "node:assert/strict";
import { test } from "node:test";
import { get, post, redirect } from "handspring";
import { cookieJar, createClient, unwrap } from "handspring/client";
import { session, sessions } from "handspring/session";
import { httpTest } from "../servers.js";
import { clientOf } from "./support.js";

test("with a jar a test signs in and out, and another client is a stranger", async () => {
  const args = { session: session() };
  const routes = [
    post("/in", { args }, ({ session }) => (session.set("user", "Ada"), redirect("/me"))),
    post("/out", { args }, ({ session }) => session.destroy()),
    get("/me", { args }, ({ session }) => session.get("user") ?? null),
  ];
  const config = { use: [sessions({ secret: "s".repeat(32) })] };
  const { api } = clientOf(routes, { cookies: cookieJar() }, config);
  assert.equal((await api["/in"].post()).status, 303);
  assert.equal(await unwrap(api["/me"].get()), "Ada");
  assert.equal(await unwrap(clientOf(routes, { cookies: cookieJar() }, config).api["/me"].get()), null);
  await unwrap(api["/out"].post());
  assert.equal(await unwrap(api["/me"].get()), null);
});

test("a cookie goes only where a browser would send it", async () => {
  const cookies = cookieJar();
  async function visit(url, ...lines) {
    const { origin, pathname } = new URL(url);
    const headers = lines.map((line) => ["set-cookie", line]);
    const fetch = (request) => Response.json(request.headers.get("cookie"), { headers });
    return await unwrap(createClient({ baseUrl: origin, cookies, fetch })[pathname].get());
  }
  await visit(
    "https://www.example.com/a/b",
    "host=a%20b; Path=/",
    "folder=1",
    "wide=1; Path=/; Domain=.example.com",
    "safe=1; Path=/; Secure",
    "alien=1; Path=/; Domain=example.org",
    "old=1; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT",
  );
  assert.equal(await visit("https://www.example.com/a"), "folder=1; host=a%20b; wide=1; safe=1");
  assert.equal(await visit("http://www.example.com/ab"), "host=a%20b; wide=1");
  assert.equal(await visit("https://sub.www.example.com/"), "wide=1");
  assert.equal(await visit("https://notexample.com/"), null);
  assert.equal(await visit("https://example.org/"), null);

  await visit("https://www.example.com/", "host=; Max-Age=0", "safe=2");
  assert.deepEqual([cookies.get("host"), cookies.get("safe")], [undefined, "2"]);
  cookies.clear();
  assert.equal(await visit("https://www.example.com/a"), null);
});

httpTest("a jar keeps the cookie that comes with a redirect", "tests/fixtures/called.js", async ({ url }) => {
  const api = createClient({ baseUrl: url, cookies: cookieJar() });
  assert.equal((await api["/session"].post({ form: { name: "Ada" } })).status, 303);
  assert.deepEqual(await unwrap(api["/me"].get()), { name: "Ada" });
}, { workerd: false });
