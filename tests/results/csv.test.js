import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { csv } from "handspring/csv";
import { accepting, answer, streamOf } from "./support.js";

async function written(result, options, spec) {
  const response = await answer(result, accepting("text/csv", { converters: [csv(options)], ...spec }));
  return response.ok
    ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(await response.arrayBuffer())
    : response.status;
}

test("lists and streams are written with RFC 4180 quoting", async () => {
  const rows = [{ a: 'x,"y"', b: "1\n2", c: null }, { c: new Date(0), a: { n: 1n }, b: true }];
  const expected = 'a,b,c\r\n"x,""y""","1\n2",\r\n"{""n"":""1""}",true,1970-01-01T00:00:00.000Z\r\n';
  for (const result of [rows, new Set(rows), streamOf(...rows)]) assert.equal(await written(result), expected);
  assert.equal(await written([[1, 2], [""]]), '1,2\r\n""\r\n');
  assert.equal(await written({ a: 1 }), 406);
});

test("a formula stays text, and a negative number stays a number", async () => {
  for (const text of ["=1+1", "+1", "-1+1", "@A1", " =1", "＝1"]) {
    assert.equal(await written([{ [text]: text }]), `'${text}\r\n'${text}\r\n`);
  }
  assert.equal(await written([["\t=1", "a;=1"]]), `"'\t=1","a;=1"\r\n`);
  assert.equal(await written([[-1, -1.5e-9, -(2n ** 64n)]]), "-1,-1.5e-9,-18446744073709551616\r\n");
});

test("the columns come from the options, returns or the items, and none is lost silently", async () => {
  const rows = [{ a: 1 }, { b: 2 }];
  const returns = v.array(v.object({ b: v.optional(v.number()), a: v.optional(v.number()) }));
  assert.equal(await written(rows), "a,b\r\n1,\r\n,2\r\n");
  assert.equal(await written(streamOf(...rows), {}, { returns }), "b,a\r\n,1\r\n2,\r\n");
  assert.equal(await written(streamOf(), {}, { returns }), "b,a\r\n");
  assert.equal(
    await written(rows, { columns: ["b", "toString"], delimiter: ";", bom: true }),
    "\ufeffb;toString\r\n;\r\n2;\r\n",
  );
  await assert.rejects(written(streamOf(...rows)));
});
