import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import { body, bodyStream, form, post, rawBody, readBody } from "handspring";
import { toHono } from "handspring/hono";
import { appOf, jsonOf, send } from "../support.js";

const FORM = "application/x-www-form-urlencoded";
const bytesOf = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));
const listOf = async (content) => [...new Uint8Array(await new Response(content).arrayBuffer())];
const partOf = (head, content) => `--B\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`;
const UPLOAD = `${partOf('name="note"', "a\r\nb")}${partOf('name="file"; filename="f.bin"', "\xff\x00")}--B--\r\n`;

const BYTE_ARGS = { raw: rawBody(), bytes: body(v.instance(Uint8Array)), blob: body(v.blob()), stream: bodyStream() };
const Note = v.object({ note: v.string(), file: v.optional(v.file()) });

/** An app behind middleware that has done something with `c.req`. */
function after(read) {
  const app = appOf([
    ...Object.entries(BYTE_ARGS).map(([name, sent]) =>
      post(`/${name}`, { args: { sent } }, ({ sent }) => listOf(sent))
    ),
    post("/form", { args: { sent: form(Note) } }, async ({ sent }) => [sent.note, await listOf(sent.file)]),
    post("/json", { args: { sent: body(Note) } }, ({ sent }) => [sent.note]),
    post("/none", () => []),
  ]);
  const hono = new Hono().use((c, next) => read(c.req).catch(() => {}).then(next)).route("/", toHono(app));
  const submit = (path, type, text, headers) =>
    send(hono, path, { body: bytesOf(text), headers: { "content-type": type, ...headers } });
  return { submit, reported: app.reported };
}

test("a form that middleware has parsed still arrives", async () => {
  for (const reader of ["formData", "parseBody", "arrayBuffer", "blob"]) {
    const { submit } = after((request) => request[reader]());
    assert.deepEqual(await jsonOf(submit("/form", FORM, "note=a%0Ab+%C3%A9")), ["a\nb é", []], reader);
    assert.deepEqual(await jsonOf(submit("/form", "multipart/form-data; boundary=B", UPLOAD)), ["a\r\nb", [255, 0]]);
  }
});

test("after any reader, a body's bytes are those that were sent, or an error that names the remedy", async () => {
  const bodies = [
    [FORM, "note=%41+b&&c"],
    ["multipart/form-data; boundary=B", UPLOAD],
    ["text/plain", "\xef\xbb\xbfmarked"],
    ["application/json", '\xef\xbb\xbf{ "note": "marked" }'],
    ["application/json", '{ "note": "\xf0\x90\x80" }'],
    ["application/octet-stream", "\xff\xfe"],
  ];
  for (const reader of ["text", "json", "formData", "parseBody", "arrayBuffer", "blob"]) {
    for (const [type, text] of bodies) {
      for (const headers of [{ "content-length": text.length }, { "transfer-encoding": "chunked" }]) {
        for (const name of Object.keys(BYTE_ARGS)) {
          const { submit, reported } = after((request) => request[reader]());
          const response = await submit(`/${name}`, type, text, headers);
          const what = `${name} of ${type} after ${reader}`;
          if (response.ok || reader === "arrayBuffer") {
            assert.deepEqual(await response.json(), [...bytesOf(text)], what);
          } else assert.match(reported[0].message, /Hono's middleware has read .* c\.req\.arrayBuffer\(\) first/, what);
        }
      }
    }
  }
});

test("text whose length shows that nothing was lost gives its bytes", async () => {
  const { submit } = after((request) => request.text());
  assert.deepEqual(await jsonOf(submit("/raw", "text/plain", "\xc3\xa9", { "content-length": 2 })), [0xc3, 0xa9]);
});

test("JSON is still parsed where its bytes are gone", async () => {
  const { submit } = after((request) => request.json());
  const chunked = { "transfer-encoding": "chunked" };
  assert.deepEqual(await jsonOf(submit("/json", "application/json", '{"note":"a"}', chunked)), ["a"]);
});

test("a file that was read as text never arrives garbled", async () => {
  const { submit, reported } = after((request) => request.text());
  const response = await submit("/form", "multipart/form-data; boundary=B", UPLOAD);
  if (response.ok) assert.deepEqual(await response.json(), ["a\r\nb", [255, 0]]);
  else assert.match(reported[0].message, /read the body as text/);
});

test("a body that was taken from c.req.raw fails only the routes that need it, unless readBody took it", async () => {
  const { submit, reported } = after((request) => request.raw.text());
  await jsonOf(submit("/none", FORM, "note=a"));
  await jsonOf(submit("/form", FORM, "note=a"), 500);
  assert.match(reported[0].message, /from c\.req\.raw/);
  const shared = after((request) => readBody(request.raw, Note));
  assert.deepEqual(await jsonOf(shared.submit("/json", "application/json", '{"note":"a"}')), ["a"]);
});
