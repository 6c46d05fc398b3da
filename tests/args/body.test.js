import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, form, rawBody, readBody, resolveArgs } from "handspring";
import { attempt, bytesOf, faultsOf, FORM, inChunks, multipart, refusalOf, typed, valueOf } from "./support.js";

const JSON_TYPE = "application/json";
const Named = v.object({ name: v.string() });
const utf16 = (text, swap) =>
  [...text].flatMap((char) => {
    const pair = [char.charCodeAt(0) & 255, char.charCodeAt(0) >> 8];
    return swap ? pair.reverse() : pair;
  });

test("Content-Type is read in any case and quoting", async () => {
  const types = [
    "Application/JSON",
    'application/json ; CHARSET="UTF-8"',
    "application/json;charset=utf8;",
    "application/vnd.x+json; v=2",
  ];
  for (const type of types) {
    assert.deepEqual(await valueOf(body(Named), typed(type, '{"name":"é"}')), { name: "é" }, type);
  }
  assert.equal(await valueOf(form(), typed(`${FORM.toUpperCase()};Charset=Utf-8`, "a=%C3%A9")), "é");
});

test("a type that is missing, malformed or unread is 415 and names what is accepted", async () => {
  for (const type of [undefined, "json", "text/plain", "*/*", FORM]) {
    assert.match(await refusalOf(body(Named), typed(type, '{"name":"x"}')), /^415 .*: send application\/json$/, type);
  }
});

test("no body is 400 or undefined, whatever Content-Type says", async () => {
  for (const type of [undefined, JSON_TYPE, "image/png", "text/plain;charset=nope"]) {
    assert.deepEqual(await faultsOf(body(Named), typed(type)), [" missing"]);
    assert.deepEqual(await faultsOf(body(), typed(type)), [" missing"]);
    assert.equal(await valueOf(body(v.optional(Named)), typed(type)), undefined);
    const bodiless = { method: "POST", headers: typed(type).headers };
    assert.equal(await valueOf(body(v.optional(Named)), bodiless, { consumes: [JSON_TYPE] }), undefined);
  }
});

test("string, byte and file schemas take any type", async () => {
  assert.equal(await valueOf(body(), typed(JSON_TYPE, '"x"')), '"x"');
  assert.equal(await valueOf(body(), typed(undefined, "x")), "x");
  assert.deepEqual(await valueOf(body(v.instance(Uint8Array)), typed("image/png", [0, 255])), bytesOf([0, 255]));
  assert.deepEqual(await valueOf(body(v.instance(ArrayBuffer)), typed(undefined, [1])), bytesOf([1]).buffer);
  const file = await valueOf(body(v.pipe(v.blob(), v.mimeType(["image/png"]))), typed("Image/PNG", "x"));
  assert.deepEqual([file.type, await file.text()], ["image/png", "x"]);
});

test("body takes a form only where consumes names it", async () => {
  const arg = body(v.object({ n: v.number(), on: v.boolean() }));
  const spec = { consumes: [JSON_TYPE, FORM] };
  assert.deepEqual(await valueOf(arg, { form: "n=1" }, spec), { n: 1, on: false });
  assert.deepEqual(await valueOf(arg, { json: { n: 1, on: true } }, spec), { n: 1, on: true });
  assert.equal((await attempt(arg, multipart(["n", "1"]), spec)).status, 415);
});

test("a byte order mark is honoured, and outranks the declared charset", async () => {
  const text = '\ufeff{"name":"é☃"}';
  for (const bytes of [text, utf16(text), utf16(text, true)]) {
    for (const type of [JSON_TYPE, `${JSON_TYPE}; charset=latin1`]) {
      assert.deepEqual(await valueOf(body(Named), typed(type, bytes)), { name: "é☃" });
    }
  }
  for (const bytes of ["\ufeffa=é", utf16("\ufeffa=é")]) assert.equal(await valueOf(form(), typed(FORM, bytes)), "é");
});

test("a declared charset is honoured, by a form's percent-escapes too", async () => {
  const samples = [["ISO-8859-1", [0xe9], "é"], ["windows-1252", [0x80, 0x93], "€“"], ["GBK", [0xd6, 0xd0], "中"], [
    "Shift_JIS",
    [0x95, 0x5c],
    "表",
  ]];
  for (const [charset, bytes, name] of samples) {
    const escaped = bytes.map((byte) => byte < 128 ? String.fromCharCode(byte) : `%${byte.toString(16)}`).join("");
    assert.deepEqual(await valueOf(body(Named), typed(`${JSON_TYPE};charset=${charset}`, '{"name":"', bytes, '"}')), {
      name,
    });
    for (const sent of [escaped, bytes]) {
      assert.deepEqual(await valueOf(form(Named), typed(`${FORM};charset=${charset}`, "name=", sent)), { name });
    }
  }
});

test("an unknown charset is 415, and invalid bytes are 400", async () => {
  assert.match(await refusalOf(body(), typed("text/plain;charset=klingon", "x")), /^415 The charset "klingon"/);
  assert.match(await refusalOf(form(), typed(`${FORM};charset=klingon`, "a=x")), /^415 The charset "klingon"/);
  assert.match(
    await refusalOf(body(Named), typed(JSON_TYPE, '{"name":"', [0xe9], '"}')),
    /^400 The body is not valid UTF-8/,
  );
  assert.match(await refusalOf(body(), typed("text/plain;charset=shift_jis", [0x95])), /^400 .* not valid shift_jis/);
  assert.match(await refusalOf(body(), typed("text/plain", [0xff, 0xfe, 0x41])), /^400 .* not valid utf-16le/);
  assert.match(await refusalOf(form(), { form: "a=%E9" }), /^400 The field "a" is not valid UTF-8/);
});

test("a compressed body is named as the cause", async () => {
  const gzip = new Uint8Array(
    await new Response(new Blob(["{}"]).stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer(),
  );
  const { status, headers, problem } = await attempt(body(Named), typed(JSON_TYPE, gzip));
  assert.deepEqual([status, headers.get("accept-encoding")], [415, "identity"]);
  assert.match(problem.detail, /gzip/);
});

test("malformed JSON says where", async () => {
  const cases = [
    ['{"name":"x",}', '"}" at line 1, column 13'],
    ["{\r\n  'name': 1}", `"'" at line 2, column 3`],
    ['{"name":"a\nb"}', '"\\n" at line 1, column 11'],
    ['{"name":"\\x"}', '"\\\\" at line 1, column 10'],
    ['{"name":01}', '"1" at line 1, column 10'],
    ["{} {}", '"{" at line 1, column 4'],
    ['{"name":', "end at line 1, column 9"],
    [" ", "end at line 1, column 2"],
    ["{\r\r\u00a0}", "U+00A0 at line 3, column 1"],
    [`"${"x".repeat(1e6)}`, "end at line 1, column 1000002"],
  ];
  for (const [text, where] of cases) {
    assert.equal(await refusalOf(body(Named), typed(JSON_TYPE, text)), `400 Malformed JSON: unexpected ${where}`);
  }
});

test("rawBody gives the exact bytes beside body or form", async () => {
  const sent = typed(JSON_TYPE, '\ufeff{ "name" : "x" }\n');
  assert.deepEqual(await valueOf(rawBody(), sent, { args: { named: body(Named) } }), sent.body);
  assert.deepEqual(
    await valueOf(rawBody(), { form: "name=a+b" }, { args: { named: form(Named) } }),
    bytesOf("name=a+b"),
  );
  assert.deepEqual(await valueOf(rawBody(), { method: "POST" }), bytesOf());
});

test("the stand-alone functions share one read, each under its own limit", async () => {
  const request = new Request("http://localhost/", { method: "POST", ...typed(JSON_TYPE, '{"name":"x"}') });
  const [named, { raw }] = await Promise.all([readBody(request, Named), resolveArgs(request, { raw: rawBody() })]);
  assert.deepEqual([named, raw.length], [{ name: "x" }, 12]);
  await assert.rejects(readBody(request, Named, { limits: { body: 5 } }), { status: 413 });
});

test("a string takes a JSON string's value where consumes names JSON, and any other JSON as text", async () => {
  const read = (text, type = JSON_TYPE, consumes = [JSON_TYPE, "text/plain"]) =>
    valueOf(body(), typed(type, text), { consumes });
  assert.equal(await read(' "say \\"hi\\"\\n"\n'), 'say "hi"\n');
  assert.equal(await read('""'), "");
  assert.equal(await read('"x"', "application/a+json", "application/*+json"), "x");
  for (const raw of ['{ "a": 1 }\n', "[1]", "12", "null", '"unclosed']) assert.equal(await read(raw), raw);
  assert.equal(await read('"x"', "text/plain"), '"x"');
  assert.equal(await read('"x"', JSON_TYPE, "*/*"), '"x"');
});

test("JSON in UTF-16 needs no mark, and UTF-32 is named", async () => {
  for (const swap of [false, true]) {
    assert.deepEqual(await valueOf(body(Named), typed(JSON_TYPE, utf16('{"name":"é☃"}', swap))), { name: "é☃" });
  }
  assert.match(await refusalOf(body(Named), typed(JSON_TYPE, "{\0\0\0}\0\0\0")), /^415 The charset "utf-32le"/);
});

test("UTF-8 is read under the label ASCII, and after two marks", async () => {
  for (const sent of ["é", [0xe9]]) {
    assert.equal(await valueOf(body(), typed("text/plain;charset=US-ASCII", sent)), "é");
  }
  assert.deepEqual(await valueOf(body(Named), typed(JSON_TYPE, '\ufeff\ufeff{"name":"é"}')), { name: "é" });
});

test("a body may arrive one byte at a time", async () => {
  const text = "0123456789".repeat(1000);
  assert.equal(await valueOf(body(), inChunks(typed("text/plain", text), 1)), text);
});
