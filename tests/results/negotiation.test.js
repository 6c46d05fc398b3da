import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, context, get, group, negotiate, post, reply } from "handspring";
import { csv } from "handspring/csv";
import { xml } from "handspring/xml";
import { appOf, jsonOf, send } from "../support.js";
import { accepting, answer, bytes, streamOf, summary } from "./support.js";

const BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";
const Row = v.object({ a: v.number() });

test("negotiation goes by weight, specificity, the client's order and then ours", () => {
  const offers = ["application/json", "application/xml", "text/csv"];
  for (
    const [accept, expected] of [
      ["", 0],
      ["application/json;q=.2, text/csv;q=0.3", 2],
      ["application/*, text/csv", 2],
      ["application/xml, application/json", 1],
      ["application/*", 0],
      ["*/*, application/json;q=0", 1],
      ["TEXT/CSV ; Q=1", 2],
      ["application/json;charset=utf-8", 0],
      ['nonsense, a/b;x="1,text/csv", application/json;q=x, application/xml', 1],
      ["nonsense"],
      ["*/*;q=0"],
      [BROWSER, 0],
    ]
  ) assert.equal(negotiate({ headers: new Headers({ accept }) }, offers), offers[expected], accept);
  assert.equal(negotiate({ headers: new Headers({ accept: BROWSER }) }, [...offers, "text/html"]), "text/html");
});

test("the browser's rule holds only where HTML is the first choice", () => {
  const offers = ["application/json", "application/atom+xml", "text/html"];
  for (
    const [accept, expected] of [
      ["application/atom+xml, text/html;q=0.5, */*;q=0.1", 1],
      ["text/html;q=0.9, application/atom+xml, */*;q=0.1", 1],
      ["application/json, text/html, */*", 0],
      ["*/*, text/html;q=0.5", 0],
      ["*/*, text/html", 2],
      ["text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", 2],
    ]
  ) assert.equal(negotiate({ headers: new Headers({ accept }) }, offers), offers[expected], accept);
});

test("a success is never labelled a problem", async () => {
  const problem = "application/problem+json";
  for (const accept of [`${problem}, application/json`, `${problem}, */*;q=0.1`, problem]) {
    for (const spec of [{}, { returns: Row }, { produces: [problem, "application/json"] }]) {
      assert.equal(await summary({ a: 1 }, accepting(accept, spec)), '200 application/json {"a":1}', accept);
    }
    assert.equal(await summary(streamOf(1), accepting(accept)), "200 application/json [1]", accept);
  }
  for (const accept of [`${problem}, application/json;q=0`, `${problem};q=0`]) {
    assert.equal((await answer({}, accepting(accept))).status, 406, accept);
  }
});

test("a client never picks the label, but for a +json type", async () => {
  assert.equal(await summary("<b>", accepting(BROWSER)), "200 text/plain <b>");
  assert.equal(await summary("<b>", accepting("text/html")), "406");
  assert.equal(await summary(bytes("<b>"), accepting("text/html")), "406");
  assert.equal(await summary("a", accepting("application/json")), '200 application/json "a"');
  assert.equal(await summary({}, accepting("application/xhtml+xml", { converters: [xml()] })), "406");
  assert.equal(await summary({}, accepting("application/hal+json")), "200 application/hal+json {}");
  assert.equal(await summary({}, accepting("application/hal+json", { produces: "application/json" })), "406");
  assert.equal(await summary("<b>", { produces: "text/html" }), "200 text/html <b>");
});

test("Vary: Accept is merged in, also where the handler negotiates", async () => {
  assert.equal((await answer(reply(1, { headers: { vary: "Origin, accept" } }))).headers.get("vary"), "Origin, accept");
  const own = await answer(({ c }) => new Response(c.negotiate(["a/b"])), { args: { c: context() } });
  assert.equal(own.headers.get("vary"), "Accept");
});

test("where produces or returns settles the offers, a handler that runs is never answered with 406", async () => {
  const types = ["application/json", "text/plain", "text/csv", "application/x-ndjson", "text/event-stream", "a/b"];
  const cases = [[Row, { a: 1 }], [v.array(Row), [{ a: 1 }]], [v.string(), "a"], [v.number(), 1], [v.literal(1), 1]];
  for (const [returns, value] of [...cases, [v.instance(Uint8Array), bytes("a")]]) {
    for (const accept of types) {
      for (const produces of [undefined, "application/json"]) {
        let ran = false;
        const spec = accepting(accept, { returns, produces, converters: [csv()] });
        const { status } = await answer(() => (ran = true, value), spec);
        assert.equal(status, ran ? 200 : 406, `${returns.type} as ${accept}`);
        if (accept === "a/b") assert.equal(ran, false);
      }
    }
  }
});

test("under returns, a stream's types take a stream, a list or one value alike", async () => {
  const spec = accepting("application/x-ndjson", { returns: Row });
  for (const result of [streamOf({ a: 1, b: 2 }), [{ a: 1, b: 2 }], { a: 1, b: 2 }]) {
    assert.equal(await summary(result, spec), '200 application/x-ndjson {"a":1}');
  }
  assert.equal(await summary("a\nb", { ...spec, returns: v.string() }), '200 application/x-ndjson "a\\nb"');
  assert.equal(await summary({ a: 1 }, accepting("application/x-ndjson")), "406");
});

test("a refusal that the route's types cannot hold goes out as JSON", async () => {
  assert.equal(
    await summary(reply({ a: 1 }, { status: 404 }), { produces: "image/png" }),
    '404 application/json {"a":1}',
  );
  assert.equal(await summary({ a: 1 }, { produces: "image/png" }), "500");
});

test("converters are added or replaced at any scope", async () => {
  const pretty = { types: ["application/json"], write: (value) => Promise.resolve(JSON.stringify(value, null, 1)) };
  const routes = [
    post("/pretty", { converters: [pretty], args: { row: body(Row) } }, ({ row }) => row),
    get("/only", { converters: (all) => all.filter(({ types }) => types.includes("text/xml")) }, () => 1),
  ];
  const app = appOf([group("/g", { converters: [xml()] }, routes), get("/", () => 1)]);
  assert.equal(await (await send(app, "/g/pretty", { json: { a: 1 } })).text(), '{\n "a": 1\n}');
  assert.match(await (await send(app, "/g/only")).text(), /<response>1</);
  assert.equal((await send(app, "/", accepting("text/xml"))).status, 406);
  assert.throws(() => appOf([get("/", { converters: [{ types: ["A/b; c=d"] }] }, () => 1)]), /Write "a\/b"/);
});

test("a converter is only offered for what it supports", async () => {
  const converters = [{ types: ["text/x-list"], supports: Array.isArray, write: (list) => list.join() }];
  const spec = accepting("text/x-list, application/json;q=0.5", { converters });
  assert.equal(await summary([1, 2], spec), "200 text/x-list 1,2");
  assert.equal(await summary({}, spec), "200 application/json {}");
});

test("the form converter writes what the binder reads", async () => {
  const produces = "application/x-www-form-urlencoded";
  const value = { a: "x y&", tags: ["p", "q"], rows: [{ n: 1 }], map: { "k.1": "v" } };
  const Form = v.object({
    a: v.string(),
    tags: v.array(v.string()),
    rows: v.array(v.object({ n: v.number() })),
    map: v.record(v.string(), v.string()),
  });
  const app = appOf([post("/", { consumes: produces, args: { sent: body(Form) } }, ({ sent }) => sent)]);
  assert.deepEqual(await jsonOf(send(app, "/", { form: await (await answer(value, { produces })).text() })), value);
  assert.equal(await summary("a=b", { produces }), `200 ${produces} a=b`);
});

test("a URL names the format only where that is switched on", async () => {
  const routes = [get("/rows", () => [{ a: 1 }]), get("/rows/:id", { args: { id: v.string() } }, ({ id }) => [id])];
  const negotiation = { parameter: "format", extension: true, formats: { sheet: "text/csv" } };
  const read = async (config, path) => {
    const response = await send(appOf(routes, { converters: [csv()], ...config }), path, accepting("application/json"));
    return response.ok ? await response.text() : response.status;
  };
  for (const path of ["/rows?format=CSV", "/rows.csv", "/rows.sheet", "/rows.csv?format=json"]) {
    assert.equal(await read({ negotiation }, path), "a\r\n1\r\n", path);
  }
  assert.equal(await read({ negotiation }, "/rows/v1.2.csv"), "v1.2\r\n");
  assert.equal(await read({ negotiation }, "/rows/v1.2"), '["v1.2"]');
  assert.equal(await read({ negotiation }, "/rows?format="), '[{"a":1}]');
  for (const name of ["html", "constructor"]) assert.equal(await read({ negotiation }, `/rows?format=${name}`), 406);
  assert.equal(await read({}, "/rows?format=csv"), '[{"a":1}]');
  assert.equal(await read({}, "/rows.csv"), 404);
});

test("advice sees a body before and after it is read, and an empty one", async () => {
  const advice = [{
    beforeRead: (sent) => Promise.resolve(sent.toReversed()),
    afterRead: ({ a }) => ({ a: Number(a) }),
    emptyBody: () => ({ a: 0 }),
  }];
  const app = appOf([post("/", { args: { row: body(Row) } }, ({ row }) => row)], { advice });
  const headers = { "content-type": "application/json" };
  assert.deepEqual(await jsonOf(send(app, "/", { headers, body: '}"7":"a"{' })), { a: 7 });
  assert.deepEqual(await jsonOf(send(app, "/", { method: "POST" })), { a: 0 });
});

test("advice gets a result after returns, innermost first, with its type", async () => {
  const wrap = (name) => ({
    beforeWrite: (value, _, { type, status }) => ({ [name]: value, as: `${status} ${type}` }),
  });
  const route = get("/", { returns: Row, status: 201, advice: [wrap("inner")] }, () => ({ a: 1, b: 2 }));
  const as = "201 application/json";
  assert.deepEqual(await jsonOf(send(appOf([route], { advice: [wrap("outer")] }), "/"), 201), {
    outer: { inner: { a: 1 }, as },
    as,
  });
  assert.equal(
    await summary("a", { advice: [{ beforeWrite: (data) => ({ data }) }] }),
    '200 application/json {"data":"a"}',
  );
});
