import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import {
  ArgumentError,
  body,
  bodyStream,
  checked,
  cookie,
  derive,
  form,
  get,
  group,
  header,
  HttpError,
  matrix,
  part,
  partStream,
  path,
  post,
  query,
  rawBody,
  readBody,
} from "handspring";
import { appOf, jsonOf, send } from "../support.js";
import { attempt, endless, faultsOf, refusalOf, typed, valueOf } from "./support.js";

const Item = v.object({ n: v.number() });
const resolver = (kind, read, rest) => ({ supports: (arg) => arg.kind === kind, compile: () => read, ...rest });
const build = (args, method = post, pattern = "/") => () => appOf([method(pattern, { args }, () => {})]);

test("lookup takes the built-in, then the user's resolver, then the catch-all", async () => {
  const resolvers = [{ supports: (_, { name }) => name === "a", compile: () => () => "mine" }];
  assert.equal(await valueOf(query(), "a=sent", { resolvers }), "sent");
  assert.equal(await valueOf(v.string(), "a=sent", { resolvers }), "mine");
  assert.equal(await valueOf(v.string(), "a=sent", { resolvers: [resolver("other", () => "mine")] }), "sent");
});

test("a resolver compiles once, with its site, and the nearest wins", async () => {
  const sites = [];
  const counting = {
    supports: (arg) => arg.kind === "who",
    compile: (_, site) => (sites.push(`${site.route} ${site.name}`), () => "group"),
  };
  const route = get("/x", { args: { who: { kind: "who" } } }, (all) => all);
  const app = appOf([group("/g", { resolvers: [counting] }, [route])], { resolvers: [resolver("who", () => "app")] });
  assert.deepEqual(sites, ["GET /g/x who"]);
  assert.deepEqual([await jsonOf(send(app, "/g/x")), await jsonOf(send(app, "/g/x"))], [{ who: "group" }, {
    who: "group",
  }]);
  assert.equal(sites.length, 1);
});

test("a resolver may stand for another argument, or add its issues to the others", async () => {
  const alias = resolver("tenant", header(v.number(), { name: "x-tenant" }));
  assert.equal(await valueOf({ kind: "tenant" }, { headers: { "x-tenant": "7" } }, { resolvers: [alias] }), 7);
  const issue = { in: "header", name: "x-key", code: "invalid", detail: "Unknown key", path: [] };
  const failing = resolver("key", () => Promise.reject(new ArgumentError([issue])));
  const spec = { resolvers: [failing], args: { q: query() } };
  assert.deepEqual(await faultsOf({ kind: "key" }, "", spec), ["q missing", "x-key invalid"]);
});

test("a resolver that reads the body shares the one read", async () => {
  const reading = resolver("item", (context) => readBody(context, Item), { readsBody: true });
  const spec = { resolvers: [reading], args: { raw: rawBody(), again: body(Item) } };
  assert.deepEqual(await valueOf({ kind: "item" }, { json: { n: 1 } }, spec), { n: 1 });
});

test("a mistake in a declaration names the route, the argument and the remedy", () => {
  assert.throws(build({ x: { kind: "who" } }), /^TypeError: POST \/, argument "x": no resolver supports it\. Use/);
  assert.throws(build({ x: query }), /Call it, as in query\(\)/);
  assert.throws(build({ x: undefined }), /no resolver supports it/);
  assert.throws(build({ x: query({ name: "y" }) }), /options second/);
  assert.throws(build({ id: path() }), /has no variable "id"/);
  assert.throws(build({ x: derive({ id: checked(path()) }, () => 1) }), /has no variable "id"/);
  assert.throws(build({ x: matrix(undefined, { of: "id" }) }), /has no variable "id"/);
  assert.throws(build({ "a b": header() }), /no header's name/);
  assert.throws(build({ x: form(Item, { into: "y" }) }), /no argument "y"/);
  assert.throws(build({ x: query(Item, { into: "y" }), y: query(Item, { into: "x" }) }), /depends on itself/);
  assert.throws(build({ x: body(Item) }, get), /a GET has no body/);
});

test("arguments that cannot share a body are an error when the app is built", () => {
  const pairs = [
    [bodyStream(), rawBody()],
    [partStream(), bodyStream()],
    [form(), partStream()],
    [v.string(), bodyStream()],
    [body(Item), form(Item)],
    [part(), body(Item)],
    [derive({ z: body() }, () => 1), bodyStream()],
  ];
  for (const [x, y] of pairs) assert.throws(build({ x, y }), /cannot share/);
  assert.doesNotThrow(build({ x: rawBody(), y: form(), z: part(), w: v.string() }));
  assert.doesNotThrow(build({ id: v.number(), q: query(), x: bodyStream() }, post, "/:id"));
});

test("a derive runs once a request, however many ask", async () => {
  let calls = 0;
  const user = derive({ id: query(v.number()) }, ({ id }) => Promise.resolve({ id, call: ++calls }));
  const spec = { args: { user, other: derive({ user }, (all) => all.user) } };
  assert.deepEqual(await valueOf(user, "id=1", spec), { id: 1, call: 1 });
  assert.deepEqual(await valueOf(user, "id=2", spec), { id: 2, call: 2 });
  assert.deepEqual(await faultsOf(user, "id=x", spec), ["id type"]);
  assert.equal(calls, 2);
});

test("a derive that throws 401 does so before any of the body is read", async () => {
  const guard = derive({}, () => Promise.reject(new HttpError(401, "Sign in first")));
  for (const arg of [guard, derive({ item: body(Item), guard }, () => 1), checked(guard)]) {
    const source = endless("[");
    const request = { body: source.body, headers: { "content-type": "application/json" } };
    assert.equal(await refusalOf(arg, request, { args: { first: body(Item) } }), "401 Sign in first");
    assert.equal(source.pulls, 0);
  }
});

test("checked goes around any argument", async () => {
  const n = v.number();
  const request = { url: "/x;a=x?a=x", form: "a=x", headers: { a: "x", cookie: "a=x" } };
  for (const arg of [n, path(n), query(n), header(n), cookie(n), matrix(n), form(n)]) {
    const { ok, input, issues } = await valueOf(checked(arg), request, {
      pattern: "/:a",
      args: { m: matrix(v.optional(n)) },
    });
    assert.deepEqual([ok, input, issues.map(({ code, path }) => [code, path])], [false, "x", [["type", []]]]);
  }
  assert.deepEqual((await valueOf(checked(body(Item)), { json: { n: "x" } })).input, { n: "x" });
});

test("around a derive, checked gives the input of its arguments", async () => {
  const sum = derive({ x: query(v.number()), item: query(Item) }, ({ x, item }) => x + item.n);
  const { input, issues } = await valueOf(checked(sum), "x=1&n=y");
  assert.deepEqual([input, issues[0].path], [{ x: 1, item: { n: "y" } }, ["item", "n"]]);
});

test("checked still refuses limits, 415 and unparsable input", async () => {
  const status = async (...what) => (await attempt(checked(body(Item)), ...what)).status;
  assert.equal(await status(typed("application/json", "{")), 400);
  assert.equal(await status(typed("text/plain", "{}")), 415);
  assert.equal(await status({ json: { n: 1 } }, { limits: { body: 2 } }), 413);
});
