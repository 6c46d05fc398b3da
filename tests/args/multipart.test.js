import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { form, part } from "handspring";
import { testEach } from "../binding/libraries.js";
import {
  bytesOf,
  describeFile,
  errorsOf,
  faultsOf,
  MULTIPART,
  multipart,
  refusalOf,
  typed,
  valueOf,
} from "./support.js";

const JSON_PART = { type: "application/json" };
const HEAD = 'Content-Disposition: form-data; name="a"\r\n\r\n';

testEach("a part is JSON beside a file, with or without a type", async (s) => {
  const Meta = s.object({ on: s.date });
  for (const label of [undefined, JSON_PART, { ...JSON_PART, filename: "blob" }]) {
    const sent = multipart(["a", '{"on":"2024-02-29"}', label], ["file", "x", {
      filename: "x.png",
      type: "image/png",
    }]);
    assert.deepEqual(await valueOf(part(Meta), sent, { args: { file: part(s.file) } }), { on: new Date("2024-02-29") });
    assert.deepEqual(await describeFile(await valueOf(part(s.file, { name: "file" }), sent)), [
      "x.png",
      "image/png",
      "x",
    ]);
  }
  assert.deepEqual(await errorsOf(part(Meta), multipart(["a", "{}"])), [{
    in: "part",
    name: "a.on",
    code: "missing",
    detail: "Required",
  }]);
});

testEach("a list is one part for each item, or one document", async (s) => {
  const Items = s.list(s.object({ n: s.number }));
  assert.deepEqual(await valueOf(part(Items), multipart(["a", '{"n":1}'], ["a", '{"n":2}'])), [{ n: 1 }, { n: 2 }]);
  assert.deepEqual(await valueOf(part(Items), multipart(["a", ' [{"n":1}]'])), [{ n: 1 }]);
  assert.deepEqual(await valueOf(part(s.list(s.number)), multipart(["a[10]", "2"], ["a[9]", "1"], ["ab", "3"])), [
    1,
    2,
  ]);
  const files = await valueOf(part(s.list(s.file)), multipart(["a[]", "[1]", { filename: "1.json", ...JSON_PART }]));
  assert.deepEqual(await Promise.all(files.map(describeFile)), [["1.json", "application/json", "[1]"]]);
});

testEach("an optional part is absent from any other body, and a required one is 415", async (s) => {
  assert.equal(await valueOf(part(s.optional(s.file)), { json: {} }), undefined);
  assert.equal(await valueOf(part(s.optional(s.file)), multipart(["a", "", { filename: "" }])), undefined);
  assert.match(await refusalOf(part(s.file), { json: {} }), /^415 .*send multipart\/form-data$/);
  assert.deepEqual(await faultsOf(part(s.file), multipart(["b", "x"])), ["a missing"]);
});

test("a part is text or bytes, even if it was sent as a file", async () => {
  const sent = multipart(["a", "12", { filename: "n.txt" }]);
  assert.equal(await valueOf(part(), sent), "12");
  assert.equal(await valueOf(part(v.number()), sent), 12);
  assert.deepEqual(new Uint8Array((await valueOf(part(v.instance(Uint8Array)), sent)).buffer), bytesOf("12"));
  assert.equal((await valueOf(part(v.union([v.file(), v.object({})])), sent)).name, "n.txt");
});

test("a part that cannot be read is named", async () => {
  const arg = part(v.object({}));
  assert.match(await refusalOf(arg, multipart(["a", "{"])), /^400 In the part "a": Malformed JSON/);
  assert.match(
    await refusalOf(arg, multipart(["a", "x", { type: "image/png" }])),
    /^415 In the part "a": .*application\/json/,
  );
  assert.match(await refusalOf(form(), multipart(["a", [0xe9]])), /^400 The part "a" is not valid UTF-8/);
  assert.equal(await valueOf(form(), multipart(["a", "x"], ["unread", [0xe9]])), "x");
});

test("a part's own charset outranks the form's", async () => {
  const { body } = multipart(["x", [0xe9]], ["y", [0xd6, 0xd0], { type: "text/plain; charset=GBK" }], [
    "a",
    bytesOf('["', [0xe9], '"]'),
  ]);
  const sent = typed(`${MULTIPART}; charset=iso-8859-1`, body);
  assert.deepEqual(await valueOf(form(v.object({ x: v.string(), y: v.string() })), sent), { x: "é", y: "中" });
  assert.deepEqual(await valueOf(part(v.tuple([v.string()])), sent), ["é"]);
});

test("file names come in any script and from any client, without their folders", async () => {
  const names = [
    ['filename="履歴書 ü😀.pdf"', "履歴書 ü😀.pdf"],
    ['filename="say %22hi%22; 100%25.txt"', 'say "hi"; 100%25.txt'],
    ['filename="say \\"hi\\".txt"', 'say "hi".txt'],
    ["FILENAME=plain.txt", "plain.txt"],
    ['filename="C:\\Users\\ada\\cv.pdf"', "cv.pdf"],
    ['filename="../../cv.pdf"', "cv.pdf"],
    [`filename="=?utf-8?B?w6k=?="; filename*=UTF-8''%C3%A9+.txt`, "é+.txt"],
  ];
  for (const [sent, name] of names) {
    const head = `content-disposition: form-data;\r\n name=a; ${sent}`;
    assert.equal((await valueOf(form(v.file()), multipart(["a", "x", { head }]))).name, name);
  }
});

test("a file's type keeps its charset, unless that is UTF-8", async () => {
  const typeOf = async (type) => (await valueOf(form(v.file()), multipart(["a", "x", { filename: "x", type }]))).type;
  assert.equal(await typeOf("Text/CSV; charset=UTF-8"), "text/csv");
  assert.equal(await typeOf("text/csv;charset=gbk"), "text/csv;charset=gbk");
});

test("a boundary may be quoted and padded, with text around the parts and lookalikes within", async () => {
  const content = "--B x\r\n--Bx\r\n--B-\r\n";
  assert.equal(
    await valueOf(form(), typed(MULTIPART, `preamble\r\n--B \t\r\n${HEAD}x${content}\r\n--B--epilogue`)),
    `x${content}`,
  );
  assert.equal(
    await valueOf(form(), typed('Multipart/Form-Data; BOUNDARY="=_a b;c"', `--=_a b;c\r\n${HEAD}x\r\n--=_a b;c--`)),
    "x",
  );
  assert.equal(await valueOf(form(), typed(MULTIPART, `--B\r\n${HEAD}--B--`)), "");
  assert.equal(await valueOf(form(v.optional(v.string())), typed(MULTIPART, "--B--")), undefined);
});

test("a malformed body is 400 with its cause", async () => {
  const cases = [
    [typed("multipart/form-data", "x"), /no valid boundary/],
    [typed(MULTIPART, `--B\r\n${HEAD}x`), /ends before its closing boundary/],
    [typed(MULTIPART, `--other\r\n${HEAD}x\r\n--other--`), /boundary that Content-Type names/],
    [typed(MULTIPART, `--B\r\n${HEAD}x\r\n--B--`.replaceAll("\r", "")), /CRLF/],
    [multipart(["a", "x", { head: "Content-Type: text/plain" }]), /has no name/],
    [multipart(["a".repeat(20_000), "x"]), /headers are longer than/],
    [multipart(["a", "eA==", { type: "text/plain\r\nContent-Transfer-Encoding: base64" }]), /base64/],
  ];
  for (const [sent, cause] of cases) {
    const refusal = await refusalOf(form(), sent);
    assert.match(refusal, /^400 Malformed multipart body/);
    assert.match(refusal, cause);
  }
});
