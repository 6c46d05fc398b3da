import assert from "node:assert/strict";
import { test } from "node:test";
import { brotliCompressSync, deflateRawSync, deflateSync, gunzipSync, gzipSync, inflateSync } from "node:zlib";
import * as v from "valibot";
import { body, bodyStream, derive, form, mount, param, part, partStream, rawBody, readBody } from "handspring";
import { xml } from "handspring/xml";
import { httpTest } from "../servers.js";
import { appOf, jsonOf, send } from "../support.js";
import { attempt, bytesOf, FORM, inChunks, multipart, refusalOf, typed, valueOf } from "./support.js";

const Counted = v.object({ n: v.number() });
const ONE = typed("application/json", '{"n":1}');
const CODINGS = [["gzip", gzipSync], ["X-Gzip", gzipSync], ["deflate", deflateSync], ["deflate", deflateRawSync]];

function hasBrotli() {
  try {
    return !!new DecompressionStream("brotli");
  } catch {
    return false;
  }
}
if (hasBrotli()) CODINGS.push(["br", brotliCompressSync]);

/** The same request under a Content-Encoding, with its body passed through `compress`. */
function encoded({ body, headers }, coding = "gzip", compress = gzipSync) {
  return { body: new Uint8Array(compress(body)), headers: { ...headers, "content-encoding": coding } };
}

const asIs = (bytes) => bytes;
const numbers = (count) => Array.from({ length: count }, (_, at) => at * 7919 % 10_007).join();

const streamedTexts = derive({ parts: partStream() }, async ({ parts }) => {
  const texts = [];
  for await (const part of parts) texts.push(await part.text());
  return texts;
});

test("each coding is undone before text, JSON, XML, forms and parts are read", async () => {
  const long = numbers(20_000);
  const parts = multipart(["a", "1"], ["b", long]);
  const cases = [
    [body(), typed("text/plain; charset=latin1", [0xe9], long), `é${long}`],
    [body(Counted), ONE, { n: 1 }],
    [body(Counted), typed("text/xml", '<o n="1"/>'), { n: 1 }],
    [body(v.optional(Counted)), typed("application/json"), undefined],
    [form(), typed(FORM, "a=1"), "1"],
    [param(), typed(FORM, "a=1"), "1"],
    [form(), parts, "1"],
    [part(), parts, "1"],
    [streamedTexts, parts, ["1", long]],
  ];
  for (const coding of CODINGS) {
    for (const [arg, request, expected] of cases) {
      assert.deepEqual(await valueOf(arg, encoded(request, ...coding), { converters: [xml()] }), expected, coding[0]);
    }
    assert.deepEqual(await valueOf(streamedTexts, inChunks(encoded(multipart(["a", "1"]), ...coding), 1)), ["1"]);
  }
});

test("stacked codings are undone from the last, up to three", async () => {
  const twice = encoded(ONE, "deflate, identity,gzip", (bytes) => gzipSync(deflateSync(bytes)));
  assert.deepEqual(await valueOf(body(Counted), twice), { n: 1 });
  assert.match(await refusalOf(body(Counted), encoded(ONE, "gzip,gzip,gzip,gzip")), /^415 .* more than 3/);
});

test("a coding that cannot be undone is a 415 that names it", async () => {
  for (const coding of ["compress", "zstd", "constructor", ...hasBrotli() ? [] : ["br"]]) {
    for (const [arg, request] of [[body(Counted), ONE], [streamedTexts, multipart(["a", "1"])]]) {
      const { status, headers, problem } = await attempt(arg, encoded(request, `gzip, ${coding}`));
      assert.equal(status, 415);
      assert.ok(problem.detail.includes(`"${coding}"`), problem.detail);
      assert.match(headers.get("accept-encoding"), /^gzip, deflate/);
    }
  }
});

test("a header that names no coding, or gzip that is already undone, changes nothing", async () => {
  for (const coding of ["", "identity", "UTF-8", "iso-8859-1", "binary", "gzip"]) {
    assert.deepEqual(await valueOf(body(Counted), encoded(ONE, coding, asIs)), { n: 1 }, coding);
  }
  assert.equal(await valueOf(body(v.optional(Counted)), encoded(typed("application/json"), "zstd", asIs)), undefined);
});

test("data that is cut short or corrupt is a 400, and never a shorter text", async () => {
  for (const [coding, compress] of CODINGS) {
    const whole = encoded(typed("text/plain", numbers(30)), coding, compress);
    for (let length = 1; length < whole.body.length; length++) {
      const refusal = await refusalOf(body(), { ...whole, body: whole.body.slice(0, length) });
      assert.match(refusal, /^400 The body is not valid .* cut short/, `${compress.name} at ${length}`);
    }
  }
  const flipped = encoded(ONE);
  flipped.body[flipped.body.length - 6] ^= 1;
  assert.match(await refusalOf(body(Counted), flipped), /^400 The body is not valid gzip/);
  assert.match(await refusalOf(body(), encoded(typed("text/plain", "hello"), "gzip", asIs)), /^400 .* not valid gzip/);
});

test("the limit counts decoded bytes, at each step", async () => {
  const limits = { body: 1000, upload: 2000 };
  const text = (size) => typed("text/plain", "a".repeat(size));
  for (const coding of CODINGS) {
    assert.equal((await valueOf(body(), encoded(text(1000), ...coding), { limits })).length, 1000);
    assert.match(await refusalOf(body(), encoded(text(1001), ...coding), { limits }), /^413 The decoded .*"body"/);
    for (const arg of [form(), streamedTexts]) {
      const sent = encoded(multipart(["a", "a".repeat(3000)]), ...coding);
      assert.match(await refusalOf(arg, sent, { limits }), /^413 The decoded .*"upload"/);
    }
  }
  const emptyBlocks = Array(400).fill([0, 0, 0, 255, 255]);
  const padded = (bytes) => gzipSync(bytesOf(...emptyBlocks, deflateRawSync(bytes)));
  assert.match(await refusalOf(body(), encoded(text(1), "deflate, gzip", padded), { limits }), /^413 The decoded/);
});

test("bytes, files and streams get what was sent, in any coding", async () => {
  const streamed = derive({ stream: bodyStream() }, ({ stream }) => new Response(stream).arrayBuffer());
  const file = derive({ file: body(v.file()) }, ({ file }) => file.arrayBuffer());
  for (const sent of [encoded(ONE), encoded(ONE, "compress")]) {
    for (const arg of [rawBody(), body(v.instance(Uint8Array)), file, streamed]) {
      assert.deepEqual(new Uint8Array(await valueOf(arg, sent)), sent.body);
    }
  }
  assert.deepEqual(await valueOf(rawBody(), encoded(ONE), { args: { n: body(Counted) } }), encoded(ONE).body);
});

test("advice gets what was sent, and may undo a coding itself", async () => {
  const read = (beforeRead, sent) => valueOf(body(Counted), sent, { advice: [{ beforeRead }] });
  const reverse = (bytes) => bytes.toReversed();
  const cases = [
    [() => {}, encoded(ONE)],
    [(bytes) => bytes.slice(), encoded(ONE, "deflate", deflateSync)],
    [(bytes) => gunzipSync(bytes), encoded(ONE)],
    [(bytes) => inflateSync(bytes), encoded(ONE, "deflate", deflateSync)],
    [reverse, encoded(ONE, "reversed", reverse)],
    [reverse, encoded(ONE, "gzip, reversed", (bytes) => reverse(gzipSync(bytes)))],
  ];
  for (const [beforeRead, sent] of cases) assert.deepEqual(await read(beforeRead, sent), { n: 1 });
});

test("readBody decodes, and a mounted handler still gets the request as it was sent", async () => {
  const before = async (context) => assert.deepEqual(await readBody(context.request, Counted), { n: 1 });
  const echo = async (request) =>
    Response.json([request.headers.get("content-encoding"), ...new Uint8Array(await request.arrayBuffer())]);
  const app = appOf([mount("/", echo)], { interceptors: [{ before }] });
  assert.deepEqual(await jsonOf(send(app, "/", encoded(ONE))), ["gzip", ...encoded(ONE).body]);
});

httpTest("a server decodes, and stops a bomb", "tests/fixtures/uploads.js", async (server) => {
  const post = (path, request) => server.fetch(path, { method: "POST", ...request });
  for (const coding of CODINGS) {
    const sent = encoded(ONE, ...coding);
    assert.deepEqual(await jsonOf(post("/json", sent)), { value: { n: 1 }, size: sent.body.length });
    const cut = await jsonOf(post("/json", { ...sent, body: sent.body.slice(0, -2) }), 400);
    assert.match(cut.detail, /cut short/);
    const upload = multipart(["a", numbers(10_000), { filename: "n" }]);
    assert.deepEqual(await jsonOf(post("/parts", encoded(upload, ...coding))), [["a", "n", numbers(10_000).length]]);
  }
  const bomb = encoded({ ...multipart(), body: new Uint8Array(9e6) });
  for (const path of ["/json", "/form", "/parts"]) {
    assert.match((await jsonOf(post(path, bomb), 413)).detail, /decoded/);
  }
  assert.deepEqual((await jsonOf(server.fetch("/state"))).reported, []);
});
