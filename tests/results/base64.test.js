// Bytes inside a value.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { decode, encode } from "@msgpack/msgpack";
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import { z } from "zod";
import { body, form, post, serverEvent } from "handspring";
import { csv } from "handspring/csv";
import { xml } from "handspring/xml";
import { appOf, jsonOf, send } from "../support.js";
import { answer, streamOf } from "./support.js";

const BYTES = new Uint8Array([9, 1, 255, 9]).subarray(1, 3);

const textOf = async (result, produces) =>
  await (await answer(result, { produces, converters: [xml(), csv()] })).text();

test("bytes inside JSON are Base64, wherever they stand", async () => {
  const kinds = [BYTES, BYTES.slice().buffer, new DataView(BYTES.buffer, 1, 2), Uint8ClampedArray.from(BYTES)];
  for (const bytes of kinds) {
    const value = { a: bytes, list: [bytes], map: new Map([["k", bytes]]), own: { toJSON: () => bytes } };
    assert.deepEqual(await jsonOf(answer(value)), { a: "Af8=", list: ["Af8="], map: { k: "Af8=" }, own: "Af8=" });
    assert.equal("toJSON" in bytes, false);
  }
  const large = Uint8Array.from({ length: 300_001 }, (_, index) => index * 7);
  assert.deepEqual(await jsonOf(answer([large, new Uint8Array()])), [Buffer.from(large).toString("base64"), ""]);
});

test("every text format writes the same Base64", async () => {
  assert.match(await textOf({ a: BYTES }, "application/xml"), /<a>Af8=<\/a>/);
  assert.equal(await textOf([{ a: BYTES, b: [BYTES] }], "text/csv"), 'a,b\r\nAf8=,"[""Af8=""]"\r\n');
  assert.equal(await textOf([BYTES], "text/csv"), "Af8=\r\n");
  assert.equal(await textOf({ a: [BYTES, BYTES] }, "application/x-www-form-urlencoded"), "a=Af8%3D&a=Af8%3D");
  assert.equal(await textOf(streamOf({ a: BYTES }), "application/x-ndjson"), '{"a":"Af8="}\n');
  assert.equal(
    await textOf(streamOf({ a: BYTES }, BYTES), "text/event-stream"),
    'data: {"a":"Af8="}\n\ndata: Af8=\n\n',
  );
});

test("a binary format still gets bytes", async () => {
  const converters = [{ types: ["application/msgpack"], write: (value) => encode(value) }];
  const response = await answer([BYTES, Buffer.from(BYTES)], { converters, produces: "application/msgpack" });
  assert.deepEqual(decode(await response.arrayBuffer()), [BYTES, BYTES]);
});

test("a Buffer that nothing declares keeps its own toJSON", async () => {
  assert.deepEqual(await jsonOf(answer({ a: Buffer.from(BYTES) })), { a: { type: "Buffer", data: [1, 255] } });
});

test("an inherited field is not written", async () => {
  const value = Object.assign(Object.create({ since: new Date(0), key: BYTES }), { a: 1 });
  assert.deepEqual(await jsonOf(answer(value)), { a: 1 });
});

test("a named event has a data line, without which EventSource would drop it", async () => {
  const events = streamOf(serverEvent(undefined, { event: "refresh" }), serverEvent(undefined, { id: 1 }));
  assert.equal(await textOf(events, "text/event-stream"), "event: refresh\ndata: \n\nid: 1\n\n");
});

/** Posts to a route that answers with its body, and keeps what its handler got. */
function mirror(schema, spec) {
  const got = [];
  const route = post("/", { args: { sent: body(schema) }, ...spec }, ({ sent }) => (got.push(sent.data), sent));
  const app = appOf([route], { converters: [xml()] });
  return { got, post: (init) => send(app, "/", init) };
}

const Upload = v.object({ data: v.instance(Uint8Array) });

test("declared bytes arrive from Base64, and go back as they came", async () => {
  for (
    const [schema, kind] of [
      [Upload, Uint8Array],
      [v.object({ data: v.nullable(v.instance(ArrayBuffer)) }), ArrayBuffer],
      [v.object({ data: v.union([v.number(), v.instance(Uint8Array)]) }), Uint8Array],
      [z.object({ data: z.instanceof(Uint8Array) }), Uint8Array],
      [z.object({ data: z.instanceof(Buffer) }), Buffer],
      [type({ data: type.instanceOf(Uint8Array) }), Uint8Array],
    ]
  ) {
    const { got, post } = mirror(schema, { returns: schema, validateResults: true });
    const property = fc.asyncProperty(fc.uint8Array(), async (bytes) => {
      const json = { data: Buffer.from(bytes).toString("base64") };
      assert.deepEqual(await jsonOf(post({ json })), json);
      assert.deepEqual(got.at(-1), kind === ArrayBuffer ? bytes.buffer : kind.from(bytes));
    });
    await fc.assert(property, { seed: 3, numRuns: 20 });
  }
});

test("a Buffer is Base64 where bytes are declared", async () => {
  assert.deepEqual(await jsonOf(answer({ data: Buffer.from(BYTES) }, { returns: Upload })), { data: "Af8=" });
});

test("an event's bytes are its data, and no raw chunk", async () => {
  assert.equal(await textOf(streamOf(serverEvent(BYTES, { id: 1 })), "text/event-stream"), "id: 1\ndata: Af8=\n\n");
});

test("Base64 is read in either alphabet, and other text is an issue", async () => {
  const { post } = mirror(Upload);
  for (const data of ["+/8=", "-_8", "+/\r\n8="]) {
    assert.deepEqual(await jsonOf(post({ json: { data } })), { data: "+/8=" });
  }
  for (const data of ["a", "é", "a=b=", "data:;base64,AA=="]) {
    assert.deepEqual((await jsonOf(post({ json: { data } }), 400)).errors.map((it) => it.detail), [
      "Expected bytes in Base64",
    ]);
  }
  await jsonOf(post({ json: { data: [1] } }), 400);
});

test("declared bytes are Base64 in XML too, both ways", async () => {
  const { got, post } = mirror(Upload);
  const headers = { "content-type": "application/xml", accept: "application/xml" };
  assert.match(await (await post({ headers, body: "<r><data>\n  Af8=\n</data></r>" })).text(), /<data>Af8=<\/data>/);
  await post({ headers, body: '<r data="Af8="/>' });
  assert.deepEqual(got, [BYTES, BYTES]);
  await jsonOf(post({ headers, body: "<r><data>?</data></r>" }), 400);
});

test("in a form, bytes are Base64 inside JSON text, and a file's name is not taken for it", async () => {
  const app = appOf([post("/", { args: { sent: form(v.object({ upload: Upload })) } }, ({ sent }) => sent)]);
  assert.deepEqual(await jsonOf(send(app, "/", { form: 'upload={"data":"Af8="}' })), { upload: { data: "Af8=" } });
  await jsonOf(send(app, "/", { form: "upload.data=Makefile" }), 400);
});
