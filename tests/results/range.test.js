import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { HttpError, part, post, reply, resource } from "handspring";
import { appOf, jsonOf, send } from "../support.js";
import { answer, bytes, streamOf, summary } from "./support.js";

const TEXT = "0123456789";
const sliced = (wrap) =>
  resource({ size: 10, type: "text/csv", open: (start, end) => wrap(bytes(TEXT.slice(start, end))) });
const SOURCES = [
  new Blob([TEXT], { type: "text/csv" }),
  new File([TEXT], "a.csv", { type: "text/csv" }),
  sliced((slice) => slice),
  sliced((slice) => slice.buffer),
  sliced((slice) => Promise.resolve(new Blob([slice]))),
  sliced((slice) => new Blob([slice]).stream()),
  sliced((slice) => streamOf(slice.subarray(0, 1), bytes(""), slice.subarray(1), bytes("too much"))),
];

test("single, suffix and open ranges; a malformed one is ignored", async () => {
  const cases = [
    ["bytes=2-4", "234", "2-4"],
    ["BYTES=-3", "789", "7-9"],
    ["bytes=8-", "89", "8-9"],
    ["bytes=8-99999999999999999999", "89", "8-9"],
    ["bytes=-99", TEXT, "0-9"],
    ["bytes=50-60 , ,0-0", "0", "0-0"],
    ...["bytes=4-2", "bytes=-", "bytes=", "bytes=a-b", "items=0-1", "bytes=0-9,0-9"].map((range) => [range, TEXT]),
  ];
  for (const source of SOURCES) {
    for (const [range, text, span] of cases) {
      const response = await answer(source, { headers: { range } });
      const sent = ["content-range", "content-length", "accept-ranges"].map((name) => response.headers.get(name));
      assert.deepEqual([response.status, await response.text()], [span ? 206 : 200, text], range);
      assert.deepEqual(sent, [span ? `bytes ${span}/10` : null, `${text.length}`, "bytes"]);
    }
  }
});

test("several ranges are multipart/byteranges", async () => {
  for (const source of SOURCES) {
    const response = await answer(source, { headers: { range: "bytes=0-1,-1" } });
    const [, boundary] = /^multipart\/byteranges; boundary=(.+)/.exec(response.headers.get("content-type"));
    const piece = (span, text) =>
      `--${boundary}\r\nContent-Type: text/csv\r\nContent-Range: bytes ${span}/10\r\n\r\n${text}\r\n`;
    const expected = `${piece("0-1", "01")}${piece("9-9", "9")}--${boundary}--\r\n`;
    assert.deepEqual([await response.text(), +response.headers.get("content-length")], [expected, expected.length]);
  }
});

test("a range past the end, or too many, is a 416", async () => {
  for (
    const [range, detail] of [["bytes=10-", /10 bytes/], ["bytes=-0", /10 bytes/], [
      "bytes=0-0,2-2,4-4",
      /"ranges" limit of 2/,
    ]]
  ) {
    const response = await answer(SOURCES[0], { headers: { range }, limits: { ranges: 2 } });
    assert.equal(response.headers.get("content-range"), "bytes */10");
    assert.match((await jsonOf(response, 416)).detail, detail);
  }
});

test("If-Range needs the same strong validator", async () => {
  const state = { etag: "a", lastModified: new Date(0) };
  const cases = [['"a"', 206], ['"b"', 200], ['W/"a"', 200], [new Date(0).toUTCString(), 206], [
    new Date(5000).toUTCString(),
    200,
  ]];
  for (const [condition, status] of cases) {
    const headers = { range: "bytes=0-0", "if-range": condition };
    assert.equal((await answer(reply(SOURCES[0], state), { headers })).status, status);
    assert.equal((await answer(SOURCES[0], { headers, validators: () => state })).status, status);
  }
});

test("a resource is opened only for the bytes that go out", async () => {
  const opened = [];
  const huge = resource({
    size: 2 ** 40,
    open: (start, end) => (opened.push([start, end]), new Uint8Array(end - start)),
  });
  const head = await answer(huge, { method: "HEAD", headers: { range: "bytes=0-0" } });
  assert.deepEqual([head.status, +head.headers.get("content-length")], [200, 2 ** 40]);
  await answer(reply(huge, { etag: "a" }), { headers: { "if-none-match": '"a"' } });
  await (await answer(huge, { headers: { range: "bytes=-2" } })).arrayBuffer();
  assert.deepEqual(opened, [[2 ** 40 - 2, 2 ** 40]]);
  assert.equal(await summary(resource({ size: 0, open: assert.fail })), "200 application/octet-stream");
  assert.equal(
    await summary(reply(SOURCES[0], { status: 404 }), { headers: { range: "bytes=0-0" } }),
    `404 text/csv ${TEXT}`,
  );
});

test("a resource that fails to open gets an error answer, and one that ends short breaks", async () => {
  const missing = sliced(() => Promise.reject(new HttpError(404)));
  for (const range of ["", "bytes=0-0,2-2"]) assert.equal(await summary(missing, { headers: { range } }), "404");
  const short = await answer(sliced((slice) => slice.subarray(2)));
  await assert.rejects(short.text());
  assert.match(short.reported[0].message, /2 bytes before its size/);
  assert.throws(() => resource({ size: NaN }), RangeError);
});

test("an upload that would run in a browser goes back as plain bytes", async () => {
  const app = appOf([post("/", { args: { file: part(v.file()) } }, ({ file }) => file)]);
  for (const [type, label] of [["text/html"], ["image/svg+xml"], ["image/png", "image/png"]]) {
    const body = new FormData();
    body.set("file", new File(["a"], "a", { type }));
    const { headers } = await send(app, "/", { body });
    assert.equal(headers.get("content-type"), label ?? "application/octet-stream");
    assert.equal(headers.get("x-content-type-options"), "nosniff");
  }
});
