import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, post, route } from "handspring";
import { session, sessionAttribute, sessions } from "handspring/session";
import { appOf, jsonOf, send } from "../support.js";
import { secret } from "./visitor.js";

function site(trustedOrigins) {
  return appOf([
    route(["GET", "POST", "PUT", "PATCH", "DELETE"], "/", { args: { session: session() } }, () => ({})),
    post("/plain", () => ({})),
  ], { use: [sessions({ secret, trustedOrigins })] });
}

async function statusOf(app, fetchSite, origin, { method = "POST", url = "http://app.example/" } = {}) {
  const headers = { ...fetchSite && { "sec-fetch-site": fetchSite }, ...origin && { origin } };
  return (await send(app, url, { method, headers })).status;
}

test("cross-site: Sec-Fetch-Site decides, else Origin", async () => {
  const cases = [
    ["same-origin", "https://public-name.example", 200],
    ["none", undefined, 200],
    ["cross-site", "http://app.example", 403],
    ["cross-site", undefined, 403],
    ["same-site", "http://blog.app.example", 403],
    [undefined, undefined, 200],
    [undefined, "http://app.example", 200],
    [undefined, "https://app.example", 200],
    [undefined, "http://app.example:8080", 403],
    [undefined, "http://app.example.other.example", 403],
    [undefined, "null", 403],
  ];
  for (const [fetchSite, origin, status] of cases) {
    assert.equal(await statusOf(site(), fetchSite, origin), status, `${fetchSite} ${origin}`);
  }
  assert.equal(await statusOf(site(), undefined, "http://app.example", { url: "https://app.example/" }), 403);
});

test("cross-site: the refusal of Origin: null names what makes a browser send it", async () => {
  const { detail } = await jsonOf(send(site(), "/", { method: "POST", headers: { origin: "null" } }), 403);
  assert.match(detail, /"Origin: null".*Referrer-Policy/);
});

test("cross-site: only unsafe methods, and only routes that use the session", async () => {
  for (const [method, status] of Object.entries({ GET: 200, HEAD: 200, PUT: 403, PATCH: 403, DELETE: 403 })) {
    assert.equal(await statusOf(site(), "cross-site", undefined, { method }), status, method);
  }
  assert.equal(await statusOf(site(), "cross-site", undefined, { url: "/plain" }), 200);
});

test("cross-site: origins can be trusted by a list or a function", async () => {
  for (const trusted of [["https://shop.example"], (origin) => origin === "https://shop.example"]) {
    for (const fetchSite of ["cross-site", undefined]) {
      assert.equal(await statusOf(site(trusted), fetchSite, "https://shop.example"), 200);
      assert.equal(await statusOf(site(trusted), fetchSite, "http://shop.example"), 403);
    }
  }
  assert.equal(await statusOf(site(() => Promise.resolve(false)), "cross-site", "https://shop.example"), 403);
});

test("cross-site: it is refused before the body is read", async () => {
  const args = { sent: body(v.string()), user: sessionAttribute() };
  const app = appOf([post("/", { args }, () => assert.fail("The handler ran"))], { use: [sessions({ secret })] });
  const headers = { "sec-fetch-site": "cross-site" };
  const request = new Request("http://localhost/", { method: "POST", headers, body: "text" });
  assert.match((await jsonOf(app.fetch(request), 403)).detail, /trustedOrigins/);
  assert.equal(request.bodyUsed, false);
});
