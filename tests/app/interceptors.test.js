import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as h from "handspring";
import { httpTest, rawRequest } from "../servers.js";
import { appOf, issuesOf, jsonOf, send, sleep } from "../support.js";

function tracer(trace, name, hooks = {}) {
  const step = (step) => (...args) => (trace.push(`${name}.${step}`), hooks[step]?.(...args));
  return { before: step("before"), after: step("after"), complete: step("complete") };
}

const refuse = () => h.reply("No", { status: 403 });

test("before runs from the app inwards; after, complete and the cleanups run in reverse", async () => {
  for (const pause of [() => {}, () => sleep(1)]) {
    const trace = [];
    const hooks = { before: pause, after: pause, complete: pause };
    const route = h.get("/a", { args: { c: h.context() }, interceptors: [tracer(trace, "route", hooks)] }, ({ c }) => {
      for (const name of ["first", "second"]) c.defer(() => trace.push(name));
      trace.push("handler");
    });
    const group = h.group("", { interceptors: [tracer(trace, "group", hooks)] }, [route]);
    await send(appOf([group], { interceptors: [tracer(trace, "app", hooks)] }), "/a");
    assert.equal(
      trace.join(" "),
      "app.before group.before route.before handler route.after group.after app.after " +
        "route.complete group.complete app.complete second first",
    );
  }
});

test("an early answer is negotiated without the route's returns and produces, and is never a 406", async () => {
  const trace = [];
  const early = { before: () => h.reply({ why: "Closed" }, { status: 200 }) };
  const app = appOf([h.get("/a", { produces: "text/csv", returns: v.object({}), status: 201 }, () => assert.fail())], {
    interceptors: [tracer(trace, "A"), tracer(trace, "B", early), tracer(trace, "C")],
  });
  assert.deepEqual(await jsonOf(send(app, "/a", { headers: { accept: "text/csv" } })), { why: "Closed" });
  assert.deepEqual(trace, ["A.before", "B.before", "A.complete"]);
});

test("returning false or an error never lets a request through, and other values are no answer", async () => {
  const statusFor = async (before) =>
    (await send(appOf([h.get("/a", () => "ok")], { interceptors: [{ before }] }), "/a")).status;
  assert.equal(await statusFor(() => false), 500);
  assert.equal(await statusFor(() => Promise.resolve(false)), 500);
  assert.equal(await statusFor(() => new h.HttpError(401)), 401);
  assert.equal(await statusFor(() => h.redirect("/in")), 303);
  assert.equal(await statusFor(() => new Response(null, { status: 429 })), 429);
  for (const value of [true, null, "text", new Map()]) assert.equal(await statusFor(() => value), 200);
});

test("after sees the result and may replace it, and returns still applies", async () => {
  const after = (_, result) => h.reply({ ...result, id: result.id + 1, added: true }, { status: 202 });
  const app = appOf([h.get("/a", { returns: v.object({ id: v.number() }) }, () => ({ id: 1, secret: 2 }))], {
    interceptors: [{ after: (_, result) => void assert.ok(h.isReply(result)) }, { after }, { after: () => "ignored" }],
  });
  assert.deepEqual(await jsonOf(send(app, "/a"), 202), { id: 2 });
});

test("complete learns the response, the error and whether it was handled, and its failure is only reported", async () => {
  const seen = [];
  const errors = { range: new RangeError(), plain: new Error(), http: new h.HttpError(409) };
  const app = appOf([h.get("/a", { args: { fail: v.optional(v.picklist(Object.keys(errors))) } }, ({ fail }) => {
    if (fail) throw errors[fail];
  })], {
    errors: [h.onError(RangeError, () => h.reply(undefined, { status: 422 }))],
    interceptors: [
      { complete: (_, { response, error, handled }) => seen.push([response.status, error?.name, handled]) },
      { complete: () => Promise.reject(new SyntaxError()) },
    ],
  });
  for (const fail of ["", "range", "plain", "http", "other"]) await send(app, `/a?fail=${fail}`);
  assert.deepEqual(seen, [
    [204, undefined, false],
    [422, "RangeError", true],
    [500, "Error", false],
    [409, "HttpError", true],
    [400, "ArgumentError", true],
  ]);
  assert.equal(app.reported.filter((error) => error instanceof SyntaxError).length, 5);
});

test("the app's interceptors also see 404, 405, 415 and OPTIONS, and a group's do not", async () => {
  const trace = [];
  const before = ({ headers }) => headers.set("x-seen", "yes");
  const group = h.group("/a", { interceptors: [tracer(trace, "group")] }, [h.post("/", { consumes: "a/b" }, () => {})]);
  const app = appOf([group], { interceptors: [{ before }] });
  for (
    const [url, method, status] of [
      ["/b", "GET", 404],
      ["/a", "GET", 405],
      ["/a", "POST", 415],
      ["/a", "OPTIONS", 204],
      ["/%FF", "GET", 400],
    ]
  ) {
    const response = await send(app, url, { method });
    assert.deepEqual([response.status, response.headers.get("x-seen")], [status, "yes"]);
  }
  assert.deepEqual(trace, []);
});

test("include and exclude match the router's own decoded segments", async () => {
  const routes = ["/admin", "/admin/:page", "/:section/deep/:x*", "/administrator"].map((pattern) =>
    h.get(pattern, () => "ok")
  );
  routes.push(h.get("/admin/cars/:car", { args: { year: h.matrix(v.optional(v.number())) } }, () => "ok"));
  const app = appOf(routes, {
    basePath: "/v1",
    negotiation: { extension: true },
    interceptors: [{ include: ["/admin/*"], exclude: ["/admin/login"], before: refuse }],
  });
  const guarded = [
    "/admin",
    "/admin/",
    "/%61dmin/x",
    "/admin/deep",
    "/admin/deep/a/b",
    "/admin/login%2F",
    "/admin/none/x/y",
  ];
  for (const url of [...guarded, "/admin;a=1/cars;b/x", "/admin.json", "/admin/login;x", "/admin/%FF"]) {
    assert.equal((await send(app, `/v1${url}`)).status, 403, url);
  }
  for (const url of ["/admin/login", "/admin/%6cogin", "/open/deep", "/administrator"]) {
    assert.equal((await send(app, `/v1${url}`)).status, 200, url);
  }
});

test("a pattern may start at any of the prefixes around its interceptor", async () => {
  for (const start of ["", "/:team", "/teams/:team", "/v1/teams/:team"]) {
    for (const selection of [{ include: `${start}/secret` }, { include: [`${start}/*`], exclude: [`${start}/open`] }]) {
      const team = h.group("/:team", { interceptors: [{ ...selection, before: refuse }] }, [
        h.get("/:page", () => "ok"),
      ]);
      const app = appOf([h.group("/teams", {}, [team])], { basePath: "/v1" });
      assert.equal((await send(app, "/v1/teams/a/secret")).status, 403, start);
      assert.equal((await send(app, "/v1/teams/a/open")).status, 200, start);
    }
  }
});

test("an interceptor reads arguments and the body without taking them from the handler", async () => {
  let derived = 0;
  const seen = [];
  const Order = v.object({ total: v.number() });
  const user = h.derive({ user: h.header() }, ({ user }) => (derived++, user));
  const app = appOf([h.post("/a/:id", {
    args: { user, order: h.body(Order) },
    interceptors: [
      h.interceptor({ args: { user, order: h.body(Order) }, before: (_, args) => void seen.push(args) }),
      { before: async (context) => void seen.push(await h.resolveArgs(context, { id: h.path(v.number()), user })) },
      { before: async ({ request }) => void seen.push(await h.readBody(request, Order)) },
    ],
  }, (args) => args)]);
  const args = { user: "ada", order: { total: 3 } };
  assert.deepEqual(await jsonOf(send(app, "/a/7", { json: { total: 3 }, headers: { user: "ada" } })), args);
  assert.deepEqual(seen, [args, { id: 7, user: "ada" }, { total: 3 }]);
  assert.equal(derived, 1);
  assert.deepEqual(await issuesOf(send(app, "/a/7", { json: {} })), ["header user missing", "body total missing"]);
});

test("an interceptor's bad argument does not hide that no route fits", async () => {
  const interceptors = [h.interceptor({ args: { id: h.path(v.number()) }, before() {} })];
  const app = appOf([h.get("/a/:id", () => "ok")], { interceptors });
  await jsonOf(send(app, "/a/x"), 400);
  await jsonOf(send(app, "/b"), 404);
  assert.equal((await send(app, "/a/1", { method: "OPTIONS" })).status, 204);
});

httpTest("a guard runs however the path is spelled", "tests/fixtures/guarded.js", async (server, on) => {
  const spellings = [
    "/admin/x",
    "/open/../admin/x",
    "/open/%2e%2E/admin/x",
    "/open/.%2e/admin/./x",
    "/%61dmin/x",
    "/open\\..\\admin\\x",
  ];
  for (const prefix of ["/own", "/own/mounted", "/hono"]) {
    assert.equal((await rawRequest(server, `GET ${prefix}/open/x`)).status, 200);
    for (const path of spellings) {
      let { status, text } = await rawRequest(server, `GET ${prefix}${path}`);
      if (status === 308) ({ status } = await rawRequest(server, `GET ${/location: (\S+)/i.exec(text)[1]}`));
      // Node's adapter refuses some spellings itself.
      assert.ok(status === 403 || (status === 400 && on === "node"), `${status} for ${prefix}${path}`);
    }
    for (
      const path of ["/open/..%2Fadmin/x", "//admin/x", "/admin;a/x", "/open/..;/admin/x", "/admin%2Fx", "/%2561dmin/x"]
    ) {
      assert.doesNotMatch((await rawRequest(server, `GET ${prefix}${path}`)).text, /secret/, prefix + path);
    }
  }
  assert.match((await rawRequest(server, "GET /own/mounted/admin/../%6fpen/x")).text, /path \/own\/mounted\/open\/x/);
});
