import assert from "node:assert/strict";
import { test } from "node:test";
import { parseXml, XmlElement, XmlText } from "@rgrove/parse-xml";
import fc from "fast-check";
import * as v from "valibot";
import { body } from "handspring";
import { xml } from "handspring/xml";
import { attempt, errorsOf, refusalOf, typed, valueOf } from "./support.js";

const spec = { converters: [xml()] };
const using = (look) => (schema, text) => look(body(schema), typed("application/xml", text), spec);
const [read, errors, refusal] = [valueOf, errorsOf, refusalOf].map(using);
const text = v.string();
const maybe = v.optional(v.string());

test("a plain element keeps its name, whatever other namespaces use it", async () => {
  const others = [
    '<a:link href="/self"/>',
    '<link xmlns="urn:a" href="/self"/>',
    "<undeclared:link>x</undeclared:link>",
  ];
  for (const other of others) {
    for (const inner of [`${other}<link>/home</link>`, `<link>/home</link>${other}`]) {
      const sent = `<o xmlns:a="urn:a">${inner}</o>`;
      assert.deepEqual(await read(v.object({ link: text }), sent), { link: "/home" }, sent);
      assert.deepEqual(await read(v.object({ link: v.array(text) }), sent), { link: ["/home"] }, sent);
    }
  }
  const Id = v.object({ id: text });
  for (
    const sent of [
      '<o xmlns:a="urn:a" id="1" a:id="2"/>',
      '<o xmlns:a="urn:a" id="1"><a:id>2</a:id></o>',
      '<b:o xmlns:a="urn:a" xmlns:b="urn:b"><a:id>2</a:id><b:id>1</b:id></b:o>',
    ]
  ) assert.deepEqual(await read(Id, sent), { id: "1" }, sent);
});

test("two prefixes of one namespace make one list", async () => {
  const sent = '<o><p:n xmlns:p="urn:a">1</p:n><q:n xmlns:q="urn:a">2</q:n><p:n xmlns:p="urn:b">3</p:n></o>';
  assert.deepEqual(await read(v.object({ n: v.array(v.number()) }), sent), { n: [1, 2] });
});

test("a schema may name a prefix, or an attribute that an element would hide", async () => {
  const Entry = v.strictObject({ title: maybe, "m:title": text, "xml:lang": text, "@id": text, id: text });
  const sent = '<e xmlns:m="urn:m" xml:lang="de" id="1"><m:title>a</m:title><id>2</id></e>';
  assert.deepEqual(await read(Entry, sent), { "m:title": "a", "xml:lang": "de", "@id": "1", id: "2" });
});

test("an open schema loses no element, attribute or text", async () => {
  const sent = '<o xmlns:a="urn:a" id="1"><id>2</id><l>x</l><l k="v">y</l><l><m>z</m></l><a:l>w</a:l><p>t<b/></p></o>';
  const expected = {
    id: "2",
    "@id": "1",
    l: ["x", { k: "v", "#text": "y" }, { m: "z" }],
    "a:l": "w",
    p: { b: "", "#text": "t" },
  };
  for (const schema of [v.unknown(), v.record(text, v.unknown()), v.looseObject({})]) {
    assert.deepEqual(await read(schema, sent), expected);
  }
});

test("a lone item is read as it would be among several", async () => {
  const Item = v.object({ title: text });
  const cases = [
    [v.unknown(), "<a><x>1</x><y>2</y></a>", { x: "1", y: "2" }],
    [v.unknown(), '<a x="1"/>', { x: "1" }],
    [v.record(text, text), '<a x="1"/>', { x: "1" }],
    [Item, "<a><title>t</title><other/></a>", { title: "t" }],
    [v.object({ item: v.array(Item) }), "<a><item><title>t</title></item></a>", { item: [{ title: "t" }] }],
    [v.object({ "#text": text, k: maybe }), "<a>t</a>", { "#text": "t" }],
    [text, '<a k="v">t</a>', "t"],
  ];
  for (const [item, element, value] of cases) {
    const schema = v.object({ a: v.array(item) });
    assert.deepEqual(await read(schema, `<o>${element}</o>`), { a: [value] }, element);
    assert.deepEqual(await read(schema, `<o>${element}${element}</o>`), { a: [value, value] }, element);
  }
  const Either = v.object({ a: v.union([text, v.array(text)]) });
  assert.deepEqual(await read(Either, "<o><a>1</a></o>"), { a: "1" });
  assert.deepEqual(await read(Either, "<o><a>1</a><a>2</a></o>"), { a: ["1", "2"] });
  assert.deepEqual(await read(v.array(v.number()), "<n>5</n>"), [5]);
});

test("one element around a list's items may hold items of several names, or records", async () => {
  const Sized = v.object({ all: v.array(v.object({ size: v.number() })) });
  const mixed = '<o><all><circle size="1"/><square size="2"/></all></o>';
  assert.deepEqual(await read(Sized, mixed), { all: [{ size: 1 }, { size: 2 }] });
  const Rows = v.object({ all: v.array(v.record(text, text)) });
  assert.deepEqual(await read(Rows, '<o><all><row a="1"/></all></o>'), { all: [{ a: "1" }] });
});

test("each place of a tuple has its own shape, and attributes are no number", async () => {
  const Pair = v.tuple([v.number(), v.object({ a: text })]);
  assert.deepEqual(await read(Pair, '<t><item>1</item><item a="x"/></t>'), [1, { a: "x" }]);
  const found = await errors(v.object({ ids: v.array(v.number()) }), '<o><ids>1</ids><ids id="2"/></o>');
  assert.deepEqual(found.map(({ name }) => name), ["ids[1]"]);
});

test("text may come with or without its attributes", async () => {
  const Title = v.object({ "#text": text, type: maybe });
  const cases = [
    [Title, "<t>a</t>", { "#text": "a" }],
    [Title, '<t type="html">a</t>', { "#text": "a", type: "html" }],
    [Title, '<t type="html"/>', { "#text": "", type: "html" }],
    [Title, "<t/>", { "#text": "" }],
    [v.number(), '<t unit="kg">1</t>', 1],
    [v.union([text, Title]), "<t>a</t>", "a"],
    [v.union([text, Title]), '<t type="html">a</t>', { "#text": "a", type: "html" }],
  ];
  for (const [t, element, value] of cases) {
    assert.deepEqual(await read(v.object({ t }), `<o>${element}</o>`), { t: value }, element);
  }
  for (const t of [Title, v.array(text)]) {
    assert.match(await refusal(v.object({ t }), "<o><t>a <b>c</b></t></o>"), /^400 The text of "t" holds elements/);
  }
});

test("a SOAP envelope binds by local names", async () => {
  const Call = v.object({
    Header: v.object({ token: maybe }),
    Body: v.object({ Add: v.object({ n: v.array(v.number()) }) }),
  });
  const sent = `<?xml version="1.0"?>
    <s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <s:Header/>
      <s:Body><m:Add xmlns:m="urn:m"><n xsi:type="xsd:int">1</n></m:Add></s:Body>
    </s:Envelope>`;
  assert.deepEqual(await read(Call, sent), { Header: {}, Body: { Add: { n: [1] } } });
});

test("messages speak of elements", async () => {
  const schema = v.strictObject({ a: v.object({ b: text }), c: text });
  const found = await errors(schema, "<o><a>1</a><c><d/></c><e/></o>");
  assert.deepEqual(found.map(({ name }) => name).sort(), ["a", "c", "e"]);
  for (const { detail } of found) assert.match(detail, /element/);
});

test("malformed XML names the cause and the place, with any line ends", async () => {
  const cases = [
    ["<o>\r\n\rR&D</o>", 'a bare "&": write it as &amp; (line 3, column 2)'],
    ["<o>&nbsp;</o>", '"&nbsp;" means nothing in XML: write the character itself (line 1, column 4)'],
    ["<o><br></o>", 'expected the end tag of "br" (line 1, column 8)'],
    ["<o a=1/>", 'the attribute "a" needs a value in quotes (line 1, column 6)'],
    ["<o/>\x1a", "a control character, which XML cannot hold (line 1, column 5)"],
  ];
  for (const [sent, cause] of cases) assert.equal(await refusal(v.unknown(), sent), `400 Malformed XML: ${cause}`);
  assert.deepEqual(await read(v.unknown(), '\n<?xml version="1.0"?><o a="1"/>'), { a: "1" });
});

test("the parser takes and refuses what a conforming one does, and reads the same text", async () => {
  const good = fc.constantFrom(
    ...[
      "x",
      " ",
      "\r\n",
      "\r",
      "\t",
      "é",
      "😀",
      "&amp;",
      "&#13;",
      "&#x1F600;",
      ">",
      "]",
      "-",
      "<b/>",
      "<b c='&lt;'>y</b >",
    ],
    ...["<![CDATA[<&\r]]>", "<!-- c -->", "<?p d?>", "<?p?>", "<é.-1/>"],
  );
  const bad = fc.constantFrom(
    ...["<", "&", ";", '"', "]]>", "<!--", "-->", "<![CDATA[", "<?", "?>", "<?xml ", "<b>", "</b>", "<1/>", "<b c/>"],
    ...["&#0;", "&#xD800;", "&#x110000;", "&#X41;", "&a;", "\x01", "\uffff", "<b c='' c=''/>", "<b c=''d=''/>", "</a>"],
  );
  const piece = fc.string({ unit: fc.oneof({ arbitrary: good, weight: 6 }, bad), maxLength: 5 });
  const value = fc.string({
    unit: fc.constantFrom("x", " ", "\r\n", "\t", "'", ">", "&#10;", "&quot;", "<"),
    maxLength: 2,
  });
  const outside = fc.constantFrom("", "", "", "\n", "<!-- c -->", "<?p d?>", "x");
  const schema = v.object({ k: text, "#text": maybe, b: v.optional(v.unknown()), "é.-1": v.optional(v.unknown()) });
  const reference = (sent) => {
    try {
      const { attributes, children } = parseXml(sent).root;
      const own = children.filter((it) => it instanceof XmlText).map((it) => it.text).join("");
      return [attributes.k, own.trim() ? own : undefined, children.some((it) => it instanceof XmlElement)];
    } catch {
      return 400;
    }
  };
  await fc.assert(
    fc.asyncProperty(outside, value, piece, outside, async (before, k, inner, after) => {
      const sent = `${before}<a k="${k}">${inner}</a>${after}`;
      const { status, value } = await using(attempt)(schema, sent);
      assert.deepEqual(value ? [value.k, value["#text"], "b" in value || "é.-1" in value] : status, reference(sent));
    }),
    { seed: 7, numRuns: 600 },
  );
});
