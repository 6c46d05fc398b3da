// What curl, axios and generated clients send, beside what browsers do.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { derive, form, part, partStream, query } from "handspring";
import { testEach } from "../binding/libraries.js";
import {
  describeFile,
  errorsOf,
  faultsOf,
  inChunks,
  MULTIPART,
  multipart,
  refusalOf,
  typed,
  valueOf,
} from "./support.js";

const BYTES = "application/octet-stream";
const DEFAULT_LABELS = [{}, { type: "text/plain; charset=utf-8" }, { type: BYTES, filename: "m.json" }];
const LABELS = [...DEFAULT_LABELS, { type: "application/json", filename: "blob" }];

/** The field `a` as a part, and within a form. */
const readersOf = (schema) => [part(schema), derive({ all: form(v.object({ a: schema })) }, ({ all }) => all.a)];

const streamedNames = derive({ parts: partStream() }, async ({ parts }) => {
  const found = [];
  for await (const { name } of parts) found.push(name);
  return found;
});

test("an object or a list is JSON under a default label, or none", async () => {
  const Home = v.object({ zip: v.string(), since: v.date() });
  const [text, home] = ['{"zip":"007","since":"2024-02-29"}', { zip: "007", since: new Date("2024-02-29") }];
  const cases = [
    [Home, [`\ufeff\r\n${text}`], home],
    [v.array(Home), [`[${text}]`], [home]],
    [v.array(Home), [text], [home]],
    [v.array(Home), [text, text], [home, home]],
    [v.array(v.string()), ['["a",""]'], ["a", ""]],
    [v.array(v.nullable(v.number())), ["[1,null]"], [1, null]],
    [v.record(v.string(), v.unknown()), ['{"n":1,"l":[true,{}],"z":null}'], { n: 1, l: [true, {}], z: null }],
  ];
  for (const [schema, texts, expected] of cases) {
    for (const label of LABELS) {
      const sent = multipart(...texts.map((it) => ["a", it, label]));
      for (const arg of readersOf(schema)) assert.deepEqual(await valueOf(arg, sent), expected, texts[0]);
    }
  }
});

test("text that only looks like JSON stays text where text is declared", async () => {
  for (const arg of readersOf(v.array(v.string()))) {
    for (const text of ["[draft] one", "[1]", '{"a":1}']) {
      assert.deepEqual(await valueOf(arg, multipart(["a", text])), [text]);
    }
    assert.deepEqual(await valueOf(arg, multipart(["a[]", '["a"]'])), ['["a"]']);
  }
  for (const arg of readersOf(v.string())) assert.equal(await valueOf(arg, multipart(["a", "{}"])), "{}");
  assert.deepEqual(await valueOf(query(v.array(v.string())), 'a=["a"]'), ['["a"]']);
});

testEach("a nested field of a query or a form may be JSON text", async (s) => {
  const schema = s.object({ a: s.object({ b: s.object({ n: s.number }) }), rows: s.list(s.list(s.number)) });
  const expected = { a: { b: { n: 1 } }, rows: [[1, 2]] };
  for (const sent of ['a={"b":{"n":1}}&rows=[[1,2]]', 'a[b]={"n":1}&rows=[1,2]']) {
    assert.deepEqual(await valueOf(query(schema), sent), expected);
    assert.deepEqual(await valueOf(form(schema), { form: sent }), expected);
  }
  assert.deepEqual(await faultsOf(query(schema), 'a={"b":{"n":[1]}}&rows=[[{}]]'), ["a.b.n type", "rows[0][0] type"]);
});

test("JSON text in a form keeps the form's rules, and its mistakes are issues", async () => {
  const arg = form(v.object({ a: v.object({ on: v.boolean(), n: v.number() }) }));
  const conversions = [{ field: "n", parse: (text) => Number(text.replace(",", ".")) }];
  assert.deepEqual(await valueOf(arg, { form: 'a={"n":"1,5"}' }, { conversions }), { a: { on: false, n: 1.5 } });
  const [{ name, detail }] = await errorsOf(arg, { form: 'a={"n":' });
  assert.deepEqual([name, detail], ["a", "Malformed JSON: unexpected end at line 1, column 6"]);
});

test("an optional object is there once its JSON is, and a file is none", async () => {
  const arg = form(v.object({ a: v.optional(v.object({ n: v.optional(v.number()) })) }));
  assert.deepEqual(await valueOf(arg, { form: "a={}" }), { a: {} });
  assert.deepEqual(await faultsOf(arg, multipart(["a", "text", { filename: "a.txt" }])), ["a type"]);
});

test("a part may be an object in axios's forms, or a date as a JSON string", async () => {
  const arg = part(v.object({ n: v.number(), tags: v.array(v.string()) }));
  const expected = { n: 1, tags: ["x"] };
  assert.deepEqual(await valueOf(arg, multipart(["a[n]", "1"], ["a[tags][]", "x"])), expected);
  assert.deepEqual(await valueOf(arg, multipart(["a{}", JSON.stringify(expected)])), expected);
  const date = multipart(["a", '"2024-02-29"', { type: "application/json" }]);
  assert.deepEqual(await valueOf(part(v.date()), date), new Date("2024-02-29"));
});

test("a file needs no name if it has a type, or is no text", async () => {
  for (const arg of readersOf(v.file())) {
    const file = await valueOf(arg, multipart(["a", "abc", { type: "image/png" }]));
    assert.deepEqual(await describeFile(file), ["", "image/png", "abc"]);
    assert.equal((await valueOf(arg, multipart(["a", [0xff, 0]]))).size, 2);
  }
  for (const arg of readersOf(v.array(v.file()))) {
    assert.equal((await valueOf(arg, multipart(["a", "1", { type: BYTES }], ["a", "2", { type: BYTES }]))).length, 2);
  }
  assert.equal(await valueOf(form(), multipart(["a", "abc", { type: BYTES }])), "abc");
});

test("several files may come as one multipart/mixed part", async () => {
  const file = (name) => `--C\r\nContent-Disposition: attachment; filename="${name}"\r\n\r\n${name}\r\n`;
  const mixed = (content) => multipart(["a", content, { type: "multipart/mixed; boundary=C" }], ["b", "x"]);
  const sent = mixed(`${file("1")}${file("2")}--C--\r\n`);
  for (const arg of readersOf(v.array(v.file()))) {
    assert.deepEqual(await Promise.all((await valueOf(arg, sent)).map(describeFile)), [["1", BYTES, "1"], [
      "2",
      BYTES,
      "2",
    ]]);
    assert.match(await refusalOf(arg, mixed(file("1"))), /^400 .* ends before its closing boundary/);
    assert.match(await refusalOf(arg, sent, { limits: { fields: 3 } }), /^413 The number of parts/);
  }
  assert.deepEqual(await valueOf(streamedNames, inChunks(sent, 3)), ["a", "a", "b"]);
});

test("a file's name may hold bare quotes, or be in Latin-1", async () => {
  const names = [
    ['filename="27" screen.png"; name="a"', '27" screen.png'],
    ['name="a"; filename="say "hi""', 'say "hi"'],
    ['name="a"; filename="a"; b.png"', 'a"; b.png'],
    ['name="a"; filename="a.png"; size=1', "a.png"],
    ["name=a; filename*=iso-8859-1'de'%E9.txt", "é.txt"],
  ];
  for (const [sent, name] of names) {
    const head = `Content-Disposition: form-data; ${sent}`;
    assert.equal((await valueOf(form(v.file()), multipart(["a", "x", { head }]))).name, name);
  }
});

test("nothing before the first boundary costs the first part", async () => {
  const { body } = multipart(["a", "1"], ["b", "2"]);
  for (const before of ["\ufeff", "\n", "  ", "\ufeff\r\n", "preamble\n"]) {
    assert.equal(await valueOf(form(), typed(MULTIPART, before, body)), "1");
    assert.deepEqual(await valueOf(streamedNames, inChunks(typed(MULTIPART, before, body), 1)), ["a", "b"]);
  }
});

test("the markup of the documents in parts is held to the body limit, and their text is not", async () => {
  const limits = { body: 1000 };
  const rows = `[${Array(200).fill("{}")}]`;
  for (const arg of readersOf(v.array(v.array(v.object({}))))) {
    const refusal = await refusalOf(arg, multipart(["a", rows], ["a", rows]), { limits });
    assert.match(refusal, /^413 The markup .* "body" limit/);
  }
  const long = { text: "x".repeat(5000) };
  for (const arg of readersOf(v.object({ text: v.string() }))) {
    assert.deepEqual(await valueOf(arg, multipart(["a", JSON.stringify(long)]), { limits }), long);
  }
});
