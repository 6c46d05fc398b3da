import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import { body, post } from "handspring";
import { xml } from "handspring/xml";
import { appOf, issuesOf, jsonOf, send } from "../support.js";
import { accepting, answer } from "./support.js";

const Order = v.object({
  id: v.number(),
  max_x_value: v.optional(v.string()),
  note: v.nullish(v.string()),
  tag: v.optional(v.array(v.string())),
  lines: v.optional(v.array(v.object({ sku: v.string(), count: v.optional(v.number()) }))),
});

function read(sent, schema = Order, type = "application/xml") {
  const app = appOf([post("/", { args: { it: body(schema) } }, ({ it }) => [it])], { converters: [xml()] });
  return send(app, "/", { body: sent, headers: { "content-type": type } });
}
const valueOf = async (...args) => (await jsonOf(read(...args)))[0];
const write = async (value) => await (await answer(value, accepting("text/xml", { converters: [xml()] }))).text();

test("XML is read by the schema", async () => {
  for (
    const [inner, expected] of [
      ["<tag>007</tag>", { tag: ["007"] }],
      ["<tag>a</tag><x/><tag>b</tag>", { tag: ["a", "b"] }],
      ["<tag/>", { tag: [] }],
      ['<lines><line sku="a"/></lines>', { lines: [{ sku: "a" }] }],
      ["<lines><line><sku>a</sku></line><line><sku>b</sku></line></lines>", { lines: [{ sku: "a" }, { sku: "b" }] }],
      ["<lines><sku>a</sku></lines>", { lines: [{ sku: "a" }] }],
      ["<note>a<![CDATA[<!DOCTYPE &]]><!-- no -->&#233;&amp;</note>", { note: "a<!DOCTYPE &é&" }],
      ['<n:note xmlns:n="urn:n">a</n:note>', { note: "a" }],
      ['<note xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/>', { note: null }],
      ["<max_x_value>a</max_x_value>", { max_x_value: "a" }],
    ]
  ) assert.deepEqual(await valueOf(`<o xmlns="urn:o" id=" 1 ">${inner}</o>`), { id: 1, ...expected }, inner);
  assert.deepEqual(await valueOf("<l><n>1</n></l>", v.array(v.number()), "application/a+xml"), [1]);
});

test("the declared encoding is honoured, after a mark and the header", async () => {
  const text = (name) => `<?xml version="1.0" encoding="${name}"?><o id="1" note="é"/>`;
  const latin = (it) => Uint8Array.from(it, (char) => char.charCodeAt(0));
  const wide = (it) => Uint16Array.from(it, (char) => char.charCodeAt(0));
  for (
    const sent of [latin(text("ISO-8859-1")), wide(text("UTF-16")), wide("\ufeff" + text("UTF-8")), text("utf-16")]
  ) {
    assert.equal((await valueOf(sent)).note, "é");
  }
  assert.equal((await valueOf(latin(text("UTF-8")), Order, "text/xml; charset=latin1")).note, "é");
  assert.equal((await read(latin(text("UTF-8")))).status, 400);
  assert.equal((await read(text("klingon"))).status, 415);
});

test("bad XML is a 400 that names the cause", async () => {
  for (
    const [sent, cause] of [
      ['<!DOCTYPE o [<!ENTITY a "b">]><o id="1"/>', /DOCTYPE/],
      ["<o>".repeat(100_000), /"depth" limit of 64/],
      ["<o><a></o>", /Malformed XML: .*line 1/],
      ["<o>&nbsp;</o>", /Malformed XML/],
      ['<o id="1"><note>a <b>c</b></note></o>', /"note" holds elements/],
      ["text", /Malformed XML/],
    ]
  ) assert.match((await jsonOf(read(sent), 400)).detail, cause);
  assert.deepEqual(await issuesOf(read("<o><id>x</id><lines><line/></lines></o>")), [
    "body id type",
    "body lines[0].sku missing",
  ]);
  assert.deepEqual(await valueOf('<o id="1">a <unread>b <i>c</i></unread></o>'), { id: 1 });
});

test("XML is written for any value", async () => {
  assert.equal(
    await write({ "1 a": "<&]]>\0", list: [1n], gone: undefined }),
    '<?xml version="1.0" encoding="UTF-8"?>\n' +
      "<response><_x0031__x0020_a>&lt;&amp;]]&gt;\ufffd</_x0031__x0020_a><list><item>1</item></list></response>",
  );
});

test("any keys and text come back as they were written", async () => {
  const unit = fc.constantFrom(
    "_",
    "_x",
    "_x_",
    "0041",
    "a",
    ":",
    " ",
    "<",
    "&",
    "\r\n",
    "é",
    "😀",
    "xmlns",
    "item",
    "-",
  );
  const text = fc.string({ unit, maxLength: 4 });
  const schema = v.record(v.string(), v.string());
  await fc.assert(
    fc.asyncProperty(fc.dictionary(text, text, { noNullPrototype: true }), async (value) => {
      assert.deepEqual(await valueOf(await write(value), schema), value);
    }),
    { seed: 4, numRuns: 200 },
  );
  const Sparse = v.array(v.object({ a: v.optional(v.array(v.array(v.number()))) }));
  for (const value of [[], [{}], [{}, { a: [[], [1]] }], [{ a: [[1]] }]]) {
    assert.deepEqual(await valueOf(await write(value), Sparse), value);
  }
  const order = { id: 1, note: null, tag: ["a"], lines: [{ sku: "", count: 2 }] };
  assert.deepEqual(await valueOf(await write(order)), order);
});

test("elements where text is declared are an issue, and never pass for absent", async () => {
  const sent = read("<order><note><b>c</b></note></order>", v.object({ note: v.optional(v.string()) }));
  assert.deepEqual(await issuesOf(sent), ["body note type"]);
});
