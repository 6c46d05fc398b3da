import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { context, derive, get, group, HttpError, onError, reply, view } from "handspring";
import { trusted, views } from "handspring/views";
import { appOf, jsonOf, send } from "../support.js";

const BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";
const constant = (value) => derive({}, () => value);
const textOf = async (pending) => await (await pending).text();
const ask = (app, path, accept) => send(app, path, { headers: accept ? { accept } : {} });

test("views: the first resolver that knows a name renders it, the nearest scope first", async () => {
  const page = get("/:name", { args: { name: v.string() } }, ({ name }) => view(name, { secret: "hidden" }));
  const late = (name) => Promise.resolve(name < "d" ? () => `second ${name}` : undefined);
  const app = appOf([page, group("/in", { use: [views({ resolvers: [{ a: () => "inner a" }] })] }, [page])], {
    use: [views({ resolvers: [{ a: () => "first a", b: () => "first b" }, late] })],
  });
  const pages = { "/a": "first a", "/c": "second c", "/in/a": "inner a", "/in/b": "first b" };
  for (const [path, text] of Object.entries(pages)) assert.equal(await textOf(send(app, path)), text);
  await jsonOf(send(app, "/in/toString"), 500);
  assert.match(app.reported[0].message, /^The view "toString" of \/in\/:name has no template/);
  assert.doesNotMatch(JSON.stringify(app.reported), /hidden/);
});

test("views: the default name comes from the route's pattern", async () => {
  const cases = [
    ["/", "/", "index"],
    ["/about/", "/about/", "about"],
    ["/players/:id", "/players/..%2Fsecret", "players/id"],
    ["/codes/:code((?:a|b)\\d+)/edit", "/codes/a1/edit", "codes/code/edit"],
    ["/files/*", "/files/a/b", "files"],
    ["/list/:page?", "/list", "list/page"],
  ];
  const use = [views({ resolvers: [(name) => () => name] })];
  for (const [pattern, path, name] of cases) {
    assert.equal(await textOf(send(appOf([get(pattern, () => view())], { use }), path)), name);
  }
});

test("views: a template gets the providers', the interceptors' and the handler's model, and the context", async () => {
  const page = (model, { link }) => `${Object.entries(model).join(" ")} ${link("/x")}`;
  const app = appOf([get("/", { args: { context: context() } }, ({ context }) => {
    context.model.b = "handler";
    return view(page, { c: "view" });
  })], {
    basePath: "/app",
    use: [views()],
    model: { a: constant("provider"), b: constant("provider"), c: constant("provider") },
    interceptors: [{ after: ({ model }) => void (model.d = "after") }],
  });
  assert.equal(await textOf(send(app, "/app/")), "a,provider b,handler c,view d,after /app/x");
});

test("views: a page takes the route's, the reply's or the error's status, and answers conditions and HEAD", async () => {
  const page = view(() => "é");
  const app = appOf([
    get("/plain", () => page),
    get("/route", { status: 201 }, () => page),
    get("/reply", () => reply(page, { status: 422, headers: { "x-a": "1" } })),
    get("/tagged", () => reply(page, { etag: "v1" })),
  ], { use: [views()], errors: [onError(HttpError, () => page)] });
  for (const [path, status] of Object.entries({ "/plain": 200, "/route": 201, "/reply": 422, "/none": 404 })) {
    const response = await send(app, path);
    assert.equal(response.headers.get("content-type"), "text/html; charset=utf-8");
    assert.deepEqual([response.status, await response.text()], [status, "é"]);
  }
  assert.equal((await send(app, "/tagged", { headers: { "if-none-match": '"v1"' } })).status, 304);
  const head = await send(app, "/plain", { method: "HEAD" });
  assert.deepEqual([head.headers.get("content-length"), await head.text()], ["2", ""]);
});

test("views: one route serves a page and JSON, which holds only what the handler returned", async () => {
  const produces = ["text/html", "application/json"];
  const page = ({ name, token }) => `${name} ${token}`;
  const handle = ({ context }) => {
    context.model.added = "private";
    return view(page, { name: "Ada", born: new Date(0) });
  };
  const args = { context: context() };
  const app = appOf([
    get("/both", { args, produces }, handle),
    get("/narrow", { args, produces, returns: v.object({ name: v.string() }) }, handle),
    get("/empty", { produces }, () => view(page)),
    get("/page", { args }, handle),
  ], { use: [views()], model: { token: constant("private") } });

  for (const accept of [BROWSER, "*/*", undefined]) {
    assert.equal(await textOf(ask(app, "/narrow", accept)), "Ada private");
  }
  for (const accept of [BROWSER, "application/json"]) {
    assert.equal((await ask(app, "/both", accept)).headers.get("vary"), "Accept");
  }
  assert.deepEqual(await jsonOf(ask(app, "/both", "application/json")), {
    name: "Ada",
    born: "1970-01-01T00:00:00.000Z",
  });
  assert.deepEqual(await jsonOf(ask(app, "/narrow", "application/json, */*;q=0.1")), { name: "Ada" });
  assert.deepEqual(await jsonOf(ask(app, "/empty", "application/json")), {});
  await jsonOf(ask(app, "/both", "text/csv"), 406);
  assert.equal(await textOf(ask(app, "/page", "application/json")), "Ada private");
});

test("views: the URL can name the format", async () => {
  const page = get("/a", { produces: ["text/html", "application/json"] }, () => view(() => "page", { a: 1 }));
  const app = appOf([page], { use: [views()], negotiation: { extension: true } });
  assert.deepEqual(await jsonOf(ask(app, "/a.json", BROWSER)), { a: 1 });
  assert.equal(await textOf(ask(app, "/a.html", "application/json")), "page");
});

test("views: a browser gets the error page of a route that produces no page", async () => {
  const app = appOf([get("/", { produces: "application/json" }, () => Promise.reject(new HttpError(403, "No")))], {
    use: [views()],
    errors: [onError(HttpError, ({ detail }) => view(() => "page", { detail }))],
  });
  assert.equal(await textOf(ask(app, "/", BROWSER)), "page");
  assert.deepEqual(await jsonOf(ask(app, "/", "application/json"), 403), { detail: "No" });
});

test("views: a template writes SVG where the route says so, and any type that a reply names", async () => {
  const page = view(() => trusted("<svg/>"));
  const app = appOf([
    get("/svg", { produces: "image/svg+xml" }, () => page),
    get("/typed", () => reply(page, { type: "application/atom+xml" })),
  ], { use: [views()] });
  assert.equal((await send(app, "/svg")).headers.get("content-type"), "image/svg+xml; charset=utf-8");
  assert.match((await send(app, "/typed")).headers.get("content-type"), /^application\/atom\+xml/);
});

test("views: a template's failure goes to the error handlers, and mistakes name their remedy", async () => {
  const app = appOf([
    get("/throws", () => view(() => Promise.reject(new HttpError(410)))),
    get("/nothing", () => view(() => {})),
    get("/foreign", () => view(() => ({ type: "div", props: {} }))),
  ], { use: [views()] });
  await jsonOf(send(app, "/throws"), 410);
  for (const path of ["/nothing", "/foreign"]) await jsonOf(send(app, path), 500);
  assert.match(app.reported[0].message, /gave nothing/);
  assert.match(app.reported[1].message, /trusted\(html\)/);
  assert.throws(() => views({ resolvers: [{ config: {} }] }), /give eta\(engine\)/);
});
