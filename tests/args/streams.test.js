import assert from "node:assert/strict";
import { test } from "node:test";
import { bodyStream, derive, partStream, post } from "handspring";
import { appOf, send } from "../support.js";
import { bytesOf, endless, inChunks, MULTIPART, multipart, refusalOf, typed, valueOf } from "./support.js";

const textOf = (stream) => new Response(stream).text();
const overParts = (read) =>
  derive({ parts: partStream() }, async ({ parts }) => {
    const found = [];
    for await (const part of parts) found.push(await read(part));
    return found;
  });

test("bodyStream reads nothing until it is asked, and is empty without a body", async () => {
  const source = endless("x");
  const reader = (await valueOf(bodyStream(), { body: source.body })).getReader();
  assert.equal(source.pulls, 0);
  assert.deepEqual((await reader.read()).value, bytesOf("x"));
  await reader.cancel();
  assert.ok(source.cancelled);
  assert.equal(await textOf(await valueOf(bodyStream(), { method: "POST" })), "");
});

test("partStream gives the same parts however the body is cut", async () => {
  const content = "\r\n--Bx\r\n\r\n--B-é\r";
  const sent = multipart(["t", "é"], ["unchosen", "", { filename: "" }], ["f", content, {
    filename: "ü.txt",
    type: "a/b",
  }], ["e", ""]);
  const arg = overParts(async ({ name, filename, type, body }) => [name, filename, type, await textOf(body)]);
  for (const size of [1, 2, 3, 5, 7, 64, 1000]) {
    assert.deepEqual(await valueOf(arg, inChunks(sent, size)), [["t", undefined, "", "é"], [
      "f",
      "ü.txt",
      "a/b",
      content,
    ], ["e", undefined, "", ""]]);
  }
});

test("a part that is skipped or cancelled is passed over", async () => {
  const sent = inChunks(
    multipart(["skip", "x".repeat(99)], ["cancel", "y".repeat(99)], ["read", [0xe9], {
      type: "text/plain;charset=latin1",
    }]),
    16,
  );
  const read = async (part) => {
    if (part.name === "cancel") await part.body.cancel();
    return part.name === "read" ? [await part.text(), await part.text()] : part.name;
  };
  assert.deepEqual(await valueOf(overParts(read), sent), ["skip", "cancel", ["é", "é"]]);
});

test("a part is given before its content has all arrived, and leaving the loop stops the reading", async () => {
  const source = endless("x".repeat(100), '--B\r\nContent-Disposition: form-data; name="f"\r\n\r\n');
  const first = derive({ parts: partStream() }, async ({ parts }) => {
    for await (const { body } of parts) return (await body.getReader().read()).value[0];
  });
  assert.equal(await valueOf(first, { body: source.body, headers: { "content-type": MULTIPART } }), 120);
  assert.ok(source.pulls < 5 && source.cancelled);
});

test("reading a part after the next is the handler's mistake, and is reported", async () => {
  const late = post("/", { args: { parts: overParts((part) => part) } }, ({ parts }) => parts[0].text());
  const app = appOf([late]);
  assert.equal((await send(app, "/", multipart(["x", "1"], ["y", "2"]))).status, 500);
  assert.match(app.reported[0].message, /Read the part "x" before asking for the next/);
});

test("partStream refuses another type and a body cut short, and finds no parts in no body", async () => {
  const arg = overParts((part) => part.text());
  assert.match(await refusalOf(arg, { json: {} }), /^415 .*multipart\/form-data$/);
  const { body } = multipart(["x", "content"]);
  assert.match(await refusalOf(arg, typed(MULTIPART, body.slice(0, -9))), /^400 .*ends before its closing boundary/);
  assert.deepEqual(await valueOf(arg, typed(MULTIPART)), []);
});
