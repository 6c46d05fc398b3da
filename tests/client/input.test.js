import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as h from "handspring";
import { createClient, unwrap } from "handspring/client";
import { testEach } from "../binding/libraries.js";
import { assertRefused, clientOf, received } from "./support.js";

const day = new Date("2024-02-29T10:15:30.123Z");

test("a nested query is written in the key grammar", async () => {
  const { api, requests } = clientOf([]);
  await api["/"].get({ query: { page: 2, none: undefined, ids: [1, 2], filter: { since: day, rows: [{ n: 1n }] } } });
  const search = decodeURIComponent(new URL(requests[0].url).search);
  assert.equal(search, "?page=2&ids=1&ids=2&filter[since]=2024-02-29T10:15:30.123Z&filter[rows][0][n]=1");
});

testEach("an empty list arrives, and does not become the default", async (s) => {
  const tags = s.optional(s.list(s.string), ["default"]);
  const fields = { tags, ids: s.list(s.number), rows: s.list(s.object({ n: s.number })) };
  const empty = { tags: [], ids: [], rows: [] };
  for (const source of ["query", "form"]) {
    const named = Object.fromEntries(Object.entries(fields).map(([key, schema]) => [key, h[source](schema)]));
    assert.deepEqual(await received(named, { [source]: empty }), empty);
    assert.deepEqual(await received({ all: h[source](s.object(fields)) }, { [source]: empty }), { all: empty });
  }
  const parts = { tags: h.part(tags), files: h.part(s.list(s.file)) };
  assert.deepEqual(await received(parts, { parts: { tags: [], files: [] } }), { tags: [], files: [] });
});

test("no split cuts a list's items", async () => {
  const tags = ["a,b", " c ", "d|e;f", "", "[]"];
  for (const split of [undefined, ",", ";", "|", " "]) {
    const args = { tags: h.query(v.array(v.string()), { split }) };
    assert.deepEqual(await received(args, { query: { tags } }), { tags });
  }
});

test("a whole source can be a record or a map, whose keys hold anything", async () => {
  const query = { "example.com": "1", "a[0]": "", "ü &=": "x" };
  assert.deepEqual(await received({ all: h.query(v.record(v.string(), v.string())) }, { query }), { all: query });
  const lists = { "a.b": ["x y", ""], c: [], d: ["e", "f"] };
  const Lists = v.record(v.string(), v.array(v.string()));
  assert.deepEqual(await received({ all: h.query(Lists) }, { query: lists }), { all: lists });
  const map = new Map([[1, day]]);
  assert.deepEqual(await received({ all: h.query(v.map(v.number(), v.date())) }, { query: map }), { all: map });
});

test("bare schemas, checked, derive, bearer and name read what was sent", async () => {
  const args = {
    id: v.number(),
    page: v.number(),
    sent: h.checked(h.query(v.date(), { name: "on" })),
    me: h.derive({ token: h.bearer(), ids: h.header(v.array(v.number()), { name: "X-Ids" }) }, (values) => values),
  };
  const input = {
    path: { id: 7 },
    query: { page: 2, on: day },
    headers: { authorization: "Bearer t", "X-Ids": [1, 2] },
  };
  assert.deepEqual(await received(args, input, { pattern: "/:id" }), {
    id: 7,
    page: 2,
    sent: { ok: true, value: day },
    me: { token: "t", ids: [1, 2] },
  });
});

test("cookies and matrix variables arrive", async () => {
  const args = {
    car: h.path(),
    year: h.matrix(v.number(), { of: "car" }),
    colors: h.matrix(v.array(v.string())),
    theme: h.cookie(),
    kept: h.cookie(),
  };
  const input = {
    path: { car: "a;year=1" },
    matrix: { "car;year": 2012, colors: ["red,green", "a/b"] },
    cookies: { theme: "dark; kept=no" },
    headers: { cookie: "kept=yes" },
  };
  assert.deepEqual(await received(args, input, { pattern: "/cars/:car/parts" }), {
    car: "a;year=1",
    year: 2012,
    colors: ["red,green", "a/b"],
    theme: "dark; kept=no",
    kept: "yes",
  });
});

test("a form with a file is multipart, and its line breaks stay as they are", async () => {
  const Album = v.object({ title: v.string(), items: v.array(v.object({ photo: v.file(), on: v.date() })) });
  const photo = new File(["png"], 'a "b".png', { type: "image/png" });
  const { album } = await received({ album: h.form(Album) }, {
    form: { title: "a\nb\r", items: [{ photo, on: day }] },
  });
  const [item] = album.items;
  assert.deepEqual([album.title, item.on], ["a\nb\r", day]);
  assert.deepEqual([item.photo.name, item.photo.type, await item.photo.text()], [photo.name, "image/png", "png"]);
});

test("parts are files, bytes, text or JSON", async () => {
  const args = {
    files: h.part(v.array(v.file())),
    bytes: h.part(v.instance(Uint8Array)),
    meta: h.part(v.object({ on: v.date(), note: v.nullable(v.string()) })),
    count: h.part(v.number()),
  };
  const rest = { bytes: new Uint8Array([0, 255]), meta: { on: day, note: null }, count: 2 };
  const { files, ...others } = await received(args, { parts: { files: [new Blob(["a"]), new Blob([])], ...rest } });
  assert.deepEqual(await Promise.all(files.map((file) => file.text())), ["a", ""]);
  assert.deepEqual(others, rest);
});

test("a body is text, bytes, a stream or JSON, or what its Content-Type says", async () => {
  const bodyOf = async (schema, body, type) => {
    const input = { body, headers: { "content-type": type } };
    return (await received({ value: h.body(schema) }, input, { consumes: type })).value;
  };
  assert.equal(await bodyOf(v.string(), '"a"'), '"a"');
  assert.equal(await bodyOf(v.string(), '"a"', "application/json"), '"a"');
  assert.equal(await bodyOf(v.string(), "a,b", "text/csv"), "a,b");
  assert.equal(await bodyOf(v.picklist(["a"]), "a", "application/json"), "a");
  assert.equal(await bodyOf(v.nullable(v.number()), null), null);
  assert.equal(await bodyOf(v.optional(v.number()), undefined), undefined);
  assert.deepEqual(await bodyOf(v.instance(Uint8Array), new Uint8Array([1, 2]).subarray(1)), new Uint8Array([2]));
  for (const type of ["application/x-www-form-urlencoded", "multipart/form-data", "application/merge-patch+json"]) {
    assert.deepEqual(await bodyOf(v.object({ on: v.date() }), { on: day }, type), { on: day });
  }

  const { api } = clientOf([h.post("/", { args: { sent: h.bodyStream() } }, ({ sent }) => new Response(sent).text())]);
  assert.equal(await unwrap(api["/"].post({ body: new Blob(["streamed"]).stream() })), "streamed");
});

test("what would arrive as something else is refused before it is sent", async () => {
  await assertRefused("/", { query: { note: null } }, /"note"/);
  await assertRefused("/", { form: { ids: [1, null] } }, /"ids"/);
  await assertRefused("/", { form: { ids: [1, undefined] } }, /"ids"/);
  await assertRefused("/", { query: { n: NaN } }, /"n": .* NaN/);
  await assertRefused("/", { query: { file: new Blob() } }, /"file"/);
  await assertRefused("/", { body: { on: new Date(NaN) } }, /"on": .* Invalid Date/);
  await assertRefused("/", { body: { n: Infinity } }, /"n": .* Infinity/);
  await assertRefused("/", { body: { file: new Blob() } }, /"file"/);
  await assertRefused("/", { headers: { tags: ["a,b"] } }, /"tags"/);
  await assertRefused("/", { headers: { name: " a" } }, /"name"/);
});

test("half a surrogate pair is refused by name, unless JSON carries it", async () => {
  const note = "🎾".slice(0, 1);
  await assertRefused("/:note", { path: { note } }, /"note"/);
  for (const source of ["query", "form", "parts", "headers", "cookies"]) {
    await assertRefused("/", { [source]: { note } }, /"note"/);
  }
  await assertRefused("/", { body: note }, /"body"/);

  const Noted = v.object({ note: v.string() });
  assert.deepEqual(await received({ all: h.body(Noted) }, { body: { note } }), { all: { note } });
  assert.deepEqual(await received({ note: h.part(v.string()) }, { parts: { note: "🎾" } }), { note: "🎾" });
});

test("the call's headers outrank the client's, which a function gives anew each time", async () => {
  let count = 0;
  const { api, requests } = clientOf([], {
    headers: () => Promise.resolve({ a: `${++count}`, b: "client", c: "client" }),
  });
  await api["/"].get();
  await api["/"].delete({ headers: { B: "input", c: "input" } }, { headers: [["c", "init"]] });
  const seen = requests.map(({ method, headers }) => [method, ...["a", "b", "c"].map((name) => headers.get(name))]);
  assert.deepEqual(seen, [["GET", "1", "client", "client"], ["DELETE", "2", "input", "init"]]);
});

test("baseUrl is a path or a URL, and the client is no promise", async () => {
  for (const baseUrl of ["/api", "/api/", new URL("https://example.com/api")]) {
    const { api } = clientOf([h.get("/", () => 0), h.get("/a", () => 1)], { baseUrl }, { basePath: "/api" });
    assert.deepEqual([await unwrap(api["/"].get()), await unwrap(api["/a"].get())], [0, 1]);
  }
  const api = createClient();
  assert.equal(await api, api);
});

test("an aborted call and a network failure reject", async () => {
  const { api, requests } = clientOf([]);
  await assert.rejects(api["/"].get({}, { signal: AbortSignal.abort() }), { name: "AbortError" });
  assert.deepEqual(requests, []);
  const failure = new TypeError("fetch failed");
  await assert.rejects(createClient({ fetch: () => Promise.reject(failure) })["/"].get(), failure);
});
