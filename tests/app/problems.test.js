import assert from "node:assert/strict";
import { test } from "node:test";
import { HTTPException } from "hono/http-exception";
import * as v from "valibot";
import * as h from "handspring";
import { appOf, jsonOf, send, sleep } from "../support.js";

const SignedOut = h.problem(401, "/problems/signed-out", { headers: { "www-authenticate": "Bearer" } });
const SoldOut = h.problem(409, "/problems/sold-out", {
  title: "Sold out",
  members: v.object({ sku: v.string(), sizes: v.optional(v.set(v.bigint())) }),
});
const failing = (make, config) => appOf([h.get("/", () => Promise.reject(make()))], config);

test("a declared problem has its type, title, status, detail and the members that its schema declares", async () => {
  const error = new SoldOut({ sku: "A1", sizes: new Set([1n]), cost: 3 }, "The last one has gone");
  assert.ok(error instanceof h.HttpError && !(error instanceof SignedOut));
  assert.deepEqual([error.type, error.members.cost], ["/problems/sold-out", 3]);
  const expected = { type: error.type, title: "Sold out", status: 409, detail: error.message, sku: "A1", sizes: ["1"] };
  const response = await send(failing(() => error), "/");
  assert.equal(response.headers.get("content-type"), "application/problem+json");
  assert.deepEqual(await jsonOf(response, 409), expected);
  assert.deepEqual(await jsonOf(error.getResponse(), 409), expected);
});

test("a problem with no members takes only a detail, and has its own headers beside the class's", async () => {
  const response = await send(failing(() => new SignedOut("Too late", { headers: { "x-a": "1" } })), "/");
  assert.deepEqual([response.headers.get("www-authenticate"), response.headers.get("x-a")], ["Bearer", "1"]);
  const expected = { type: "/problems/signed-out", title: "Unauthorized", status: 401, detail: "Too late" };
  assert.deepEqual(await jsonOf(response, 401), expected);
  assert.equal((await jsonOf(send(failing(() => new SignedOut()), "/"), 401)).detail, undefined);
});

test("a member never passes for a standard one, and an async schema filters too", async () => {
  const Open = h.problem(409, "/open", { members: v.record(v.string(), v.unknown()) });
  const forged = { type: "/x", title: "x", status: 200, detail: "x", own: 1 };
  const expected = { type: "/open", title: "Conflict", status: 409, own: 1 };
  assert.deepEqual(await jsonOf(send(failing(() => new Open(forged)), "/"), 409), expected);

  const owner = v.lazyAsync(() => sleep(1).then(() => v.object({ id: v.number() })));
  const Late = h.problem(409, "/late", { members: v.objectAsync({ owner }) });
  const answer = await jsonOf(send(failing(() => new Late({ owner: { id: 1, hash: "HASH" } })), "/"), 409);
  assert.deepEqual(answer.owner, { id: 1 });
});

test("onError tells declared problems apart", async () => {
  const errors = [h.onError(SoldOut, ({ members }) => members.sku)];
  assert.equal(await (await send(failing(() => new SoldOut({ sku: "A1" }), { errors }), "/")).text(), "A1");
  await jsonOf(send(failing(() => new SignedOut(), { errors }), "/"), 401);
});

test("a mistake in a problem or an error format is an error where it is declared", () => {
  assert.throws(() => h.problem(302, "/a"), /400 to 599/);
  assert.throws(() => h.problem(409), /needs a type/);
  assert.throws(() => h.problem(409, "/a", { members: v.string() }), /object schema/);
  assert.throws(() => h.problem(409, "/a", { members: v.object({ status: v.string() }) }), /another name/);
  assert.throws(() => h.errorFormat(v.string()), /a function that writes/);
  assert.throws(() => h.errorFormat(v.string(), String, { invalid: 200 }), /400 to 599/);
  assert.throws(() => h.errorFormat(v.string(), String, { type: "text/html" }), /no JSON media type/);
});

test("bearer gives the token, or a 401 with a challenge that comes before any 400", async () => {
  const ask = (token, authorization) => {
    const app = appOf([
      h.get("/", { args: { n: h.query(v.optional(v.number())), token } }, ({ token }) => ({ token })),
    ]);
    return (path = "/") => send(app, path, { headers: authorization === undefined ? {} : { authorization } });
  };
  const optional = h.bearer(v.optional(v.string()));
  const strict = h.bearer(v.pipe(v.string(), v.length(4)));
  const other = h.bearer(undefined, { scheme: "Token" });
  const passing = [
    [h.bearer(), "Bearer a.b-c=", "a.b-c="],
    [h.bearer(), "bEARER   abc", "abc"],
    [other, "Token abc", "abc"],
    [optional, undefined, undefined],
    [optional, "Basic YTpi", undefined],
  ];
  for (const [arg, sent, token] of passing) assert.equal((await jsonOf(ask(arg, sent)())).token, token);

  const invalid = 'Bearer error="invalid_token"';
  const refused = [
    [h.bearer(), undefined, "Bearer"],
    [h.bearer(), "Bearer", "Bearer"],
    [h.bearer(), "Bearerhunter2", "Bearer"],
    [other, "Bearer hunter2", "Token"],
    [strict, "Bearer hunter2", invalid],
    [optional, "Bearer hunter2, Bearer b", invalid],
  ];
  for (const [arg, sent, challenge] of refused) {
    const response = await ask(arg, sent)("/?n=x");
    assert.deepEqual([response.status, response.headers.get("www-authenticate")], [401, challenge]);
    assert.doesNotMatch(await response.text(), /hunter2/);
  }
});

const ApiError = v.object({
  code: v.number(),
  type: v.string(),
  fields: v.array(v.string()),
  sku: v.optional(v.string()),
});
const write = ({ status, type, issues, members }) => ({
  code: status,
  type,
  fields: issues.map((it) => it.name),
  ...members,
});
const format = h.errorFormat(ApiError, write, { invalid: 422 });

function shopRoutes() {
  return [
    h.post("/orders", { args: { order: h.body(v.object({ n: v.number() })) }, limits: { body: 20 } }, () => {}),
    h.get("/sold", () => new SoldOut({ sku: "A1", sizes: new Set() })),
    h.get("/csv", { produces: "text/csv" }, () => ""),
    h.get("/me", { args: { token: h.bearer() } }, () => {}),
    h.get("/slow", { timeout: 1 }, () => sleep(20)),
    h.get("/broken", () => new Error("hunter2")),
  ];
}

test("an error format writes every error in its scope, on the app or on a group", async () => {
  const apps = [
    appOf([h.group("/api", {}, shopRoutes())], { use: [format] }),
    appOf([h.group("/api", { use: [format] }, shopRoutes())]),
  ];
  const cases = [
    [422, "/orders", { json: {} }, { fields: ["n"] }],
    [400, "/orders", { body: "{", headers: { "content-type": "application/json" } }],
    [413, "/orders", { json: "x".repeat(99) }],
    [415, "/orders", { body: "x" }],
    [405, "/orders"],
    [404, "/none"],
    [406, "/csv", { headers: { accept: "image/png" } }],
    [401, "/me"],
    [409, "/sold", { headers: { accept: "text/html" } }, { type: "/problems/sold-out", sku: "A1" }],
    [503, "/slow"],
    [500, "/broken"],
  ];
  for (const app of apps) {
    for (const [code, path, init, more] of cases) {
      const response = await send(app, `/api${path}`, init);
      assert.equal(response.headers.get("content-type"), "application/json", path);
      assert.deepEqual(await jsonOf(response, code), { code, type: "about:blank", fields: [], ...more });
    }
    assert.equal((await send(app, "/api/orders")).headers.get("allow"), "OPTIONS, POST");
    assert.deepEqual(app.reported.map((error) => error.message), ["hunter2"]);
  }
  assert.equal((await jsonOf(send(apps[1], "/other"), 404)).title, "Not Found");
});

test("an error format's function never learns of an unexpected error, and may be async", async () => {
  const echo = h.errorFormat(v.unknown(), (details) => Promise.resolve(details), { type: "application/vnd.api+json" });
  const fetch = h.handler({ use: [echo], report() {} }, () => new Error("hunter2"));
  const response = await send({ fetch }, "/");
  assert.equal(response.headers.get("content-type"), "application/vnd.api+json");
  const expected = { status: 500, type: "about:blank", title: "Internal Server Error", issues: [], members: {} };
  assert.deepEqual(await jsonOf(response, 500), expected);
});

test("error handlers, and errors that bring their own response, outrank an error format", async () => {
  const config = { use: [format], errors: [h.onError(SoldOut, () => "handled")] };
  assert.equal(await (await send(failing(() => new SoldOut({ sku: "a" }), config), "/")).text(), "handled");
  assert.equal(
    await (await send(failing(() => new HTTPException(418, { message: "Tea" }), config), "/")).text(),
    "Tea",
  );
});

test("an error format that fails is reported, and the answer is still a 500", async () => {
  const fragile = h.errorFormat(v.string(), ({ status }) => status === 500 ? "Sorry" : assert.fail("Broken"));
  assert.equal(await jsonOf(send(appOf([], { use: [fragile] }), "/"), 500), "Sorry");
  const app = appOf([], { use: [h.errorFormat(v.string(), () => assert.fail("Broken"))] });
  assert.equal((await jsonOf(send(app, "/"), 500)).title, "Internal Server Error");
  assert.equal(app.reported[0].message, "Broken");
});

test("a plain HttpError's members are written as results are", async () => {
  const problem = { key: new Uint8Array([1, 2]), left: new Map([["A1", 2n]]), sizes: new Set(["S"]) };
  const error = new h.HttpError(409, undefined, { problem });
  const expected = { title: "Conflict", status: 409, key: "AQI=", left: { A1: "2" }, sizes: ["S"] };
  assert.deepEqual(await jsonOf(send(failing(() => error), "/"), 409), expected);
  assert.deepEqual(await jsonOf(error.getResponse(), 409), expected);
});
