import assert from "node:assert/strict";
import { test } from "node:test";
import { context, get, HttpError, reply, serverEvent, view, writeBody } from "handspring";
import { appOf, send } from "../support.js";
import { answer, bytes, summary } from "./support.js";

test("each kind of plain result has its answer", async () => {
  assert.equal(await summary({ a: 1 }), '200 application/json {"a":1}');
  assert.equal(await summary(null), "200 application/json null");
  assert.equal(await summary(0), "200 application/json 0");
  assert.equal(await summary(false), "200 application/json false");
  assert.equal(await summary(""), "200 text/plain");
  assert.equal(await summary(bytes("abc").subarray(1)), "200 application/octet-stream bc");
  assert.equal(await summary(bytes("abc").buffer), "200 application/octet-stream abc");
  assert.equal(await summary(new URLSearchParams("a=1")), "200 application/x-www-form-urlencoded a=1");
  assert.equal(await summary(undefined), "204 -");
  assert.equal(await summary(undefined, { status: 202 }), "202 -");
  assert.equal(await summary({ a: 1 }, { status: 204, headers: { accept: "image/png" } }), "204 -");
  const response = await answer(new Headers({ "x-a": "1" }));
  assert.deepEqual([response.status, response.headers.get("x-a")], [204, "1"]);
});

test("Date, bigint, Map and Set go out in their JSON forms, and the result is left as it was", async () => {
  const value = { on: new Date(0), n: 2n ** 64n, m: new Map([["k", new Set([1n])]]), f() {} };
  const expected = '{"on":"1970-01-01T00:00:00.000Z","n":"18446744073709551616","m":{"k":["1"]}}';
  assert.equal(await summary(value), `200 application/json ${expected}`);
  assert.ok(value.on instanceof Date);
  const user = {
    id: 1n,
    secret: "x",
    toJSON() {
      const { secret: _, ...rest } = this;
      return rest;
    },
  };
  assert.equal(await summary([user]), '200 application/json [{"id":"1"}]');
});

test("a client's JSON cannot pass for a special result", async () => {
  const text = '{"constructor":1,"toJSON":1,"then":1,"next":1,"status":301,"__proto__":{"a":1}}';
  assert.equal(await summary(JSON.parse(text)), `200 application/json ${text}`);
});

test("a returned Error is thrown, and what cannot be written is a reported 500", async () => {
  assert.equal(await summary(new HttpError(404)), "404");
  const cyclic = {};
  cyclic.self = cyclic;
  for (
    const [result, message] of [[() => {}, /Call it/], [view("a"), /views\(\)/], [serverEvent(1), /Yield/], [
      cyclic,
      /./,
    ]]
  ) {
    const { status, reported } = await answer(() => result);
    assert.equal(status, 500);
    assert.match(reported[0].message, message);
  }
});

test("reply sets the status and headers of any result, and the outer one wins", async () => {
  assert.equal(await summary(reply("a", { status: 201 }), { status: 202 }), "201 text/plain a");
  assert.equal(await summary(reply("a"), { status: 202 }), "202 text/plain a");
  assert.equal(await summary(reply(Promise.resolve(1))), "200 application/json 1");
  assert.equal(await summary(reply(reply(1, { status: 201 }), { status: 202 })), "202 application/json 1");
  assert.equal(await summary(reply(new Response("a"), { status: 404, type: "text/x" })), "404 text/x a");
  assert.equal(await summary(reply(new Response("a"), { status: 304 })), "304 -");
});

test("a preset type skips negotiation", async () => {
  for (const options of [{ type: "text/html" }, { headers: { "Content-Type": "text/html; charset=latin1" } }]) {
    const { headers } = await answer(reply("é", options), { headers: { accept: "image/png" } });
    assert.deepEqual([headers.get("content-type"), headers.get("vary")], ["text/html; charset=utf-8", null]);
  }
  assert.equal(await summary(reply("a", { type: "application/json" })), '200 application/json "a"');
  assert.equal(await summary(reply(bytes("{}"), { type: "application/json" })), "200 application/json {}");
  assert.equal(await summary(reply({}, { type: "text/html" })), "500");
});

test("a Response passes as it is, and a shared one never gathers cookies", async () => {
  const shared = new Response(null, { status: 401, statusText: "Who" });
  assert.equal(await answer(shared, { status: 201 }), shared);
  const app = appOf([get("/", { args: { c: context() } }, ({ c }) => (c.setCookie("a", c.url.search), shared))]);
  await send(app, "/?1");
  const response = await send(app, "/?2");
  assert.deepEqual(response.headers.getSetCookie(), ["a=%3F2; Path=/; HttpOnly; SameSite=Lax"]);
  assert.equal(response.statusText, "Who");
});

test("a Response whose body is used up is a reported 500", async () => {
  const used = new Response("a");
  used.body.getReader();
  const { status, reported } = await answer(({ c }) => (c.defer(() => {}), used), { args: { c: context() } });
  assert.deepEqual([status, reported.length], [500, 1]);
});

test("a 101 is the same object, whatever was set on the way", async () => {
  const upgrade = Object.defineProperty(new Response(), "status", { value: 101 });
  const handle = ({ c }) => (c.setCookie("a", "1"), c.defer(() => {}), reply(upgrade, { etag: "a" }));
  assert.equal(await answer(handle, { args: { c: context() }, cache: "no-store" }), upgrade);
  assert.deepEqual([...upgrade.headers], []);
});

test("a user's text cannot split a header", async () => {
  const text = "a\r\nx-evil: 1";
  const cookie = await answer(({ c }) => c.setCookie("a", text), { args: { c: context() } });
  assert.match(cookie.headers.get("set-cookie"), /^a=a%0D%0Ax-evil%3A%201;/);
  const { headers } = await answer(reply(1, { etag: text, filename: text }));
  assert.equal(headers.get("etag"), '"a%0D%0Ax-evil:%201"');
  assert.equal(headers.get("content-disposition"), 'attachment; filename="a__x-evil: 1"');
  assert.equal(await summary(reply(1, { headers: { "x-a": text } })), "500");
  for (const options of [{ path: "/; Secure" }, { maxAge: NaN }, { expires: new Date(NaN) }]) {
    assert.equal(await summary(({ c }) => c.setCookie("a", "1", options), { args: { c: context() } }), "500");
  }
});

test("filename is safe in any script", async () => {
  const dispositionOf = async (filename) => (await answer(reply("", { filename }))).headers.get("content-disposition");
  assert.equal(await dispositionOf("../a b.txt"), 'attachment; filename=".._a b.txt"');
  assert.equal(
    await dispositionOf('報"(1)\u202e\ud800.pdf'),
    `attachment; filename="__(1)__.pdf"; filename*=UTF-8''%E5%A0%B1%22%281%29_%EF%BF%BD.pdf`,
  );
});

test("HEAD has the headers of GET, with the length in bytes", async () => {
  const { body, headers } = await answer("é", { method: "HEAD" });
  assert.deepEqual([body, headers.get("content-length"), headers.get("vary")], [null, "2", "Accept"]);
});

test("the user's result handlers come before the converters, the nearest first", async () => {
  class Money {}
  const writes = (result) => ({ supports: (value) => value instanceof Money, write: () => result });
  const app = appOf([
    get("/outer", () => new Money()),
    get("/inner", { results: [writes({ cents: 1 })] }, () => reply(new Money(), { status: 201 })),
    get("/raw", { results: [writes(new Response("raw"))], status: 202 }, () => new Money()),
    get("/again", { results: [writes(new Money())] }, () => new Money()),
  ], { results: [writes("outer")] });
  for (
    const [path, expected] of Object.entries({
      outer: "200 outer",
      inner: '201 {"cents":1}',
      raw: "202 raw",
      again: "200 outer",
    })
  ) {
    const response = await send(app, `/${path}`);
    assert.equal(`${response.status} ${await response.text()}`, expected);
  }
  assert.equal(
    await summary(new Blob(["a"]), { results: [{ supports: () => true, write: () => "no" }] }),
    "200 application/octet-stream a",
  );
});

test("writeBody is the same step on its own", async () => {
  assert.equal(await (await writeBody(new Request("http://localhost/"), { n: 1n })).text(), '{"n":"1"}');
  assert.equal((await writeBody(new Request("http://localhost/", { headers: { accept: "a/b" } }), {})).status, 406);
});
