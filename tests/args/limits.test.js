import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, bodyStream, derive, form, part, partStream, query, rawBody } from "handspring";
import { attempt, bytesOf, endless, FORM, MULTIPART, multipart, refusalOf, typed, valueOf } from "./support.js";

const Anything = v.unknown();
const Numbers = v.array(v.number());
const drained = derive({ stream: bodyStream() }, ({ stream }) => stream.pipeTo(new WritableStream()));
const parts = (read) =>
  derive({ parts: partStream() }, async ({ parts }) => {
    for await (const part of parts) await read(part);
  });

/** Each way to read a body, with a type that it reads and the limit that holds. */
const READERS = [
  [body(Anything), "application/json", "body"],
  [body(), MULTIPART, "body"],
  [rawBody(), "image/png", "body"],
  [form(), FORM, "body"],
  [v.string(), FORM, "body"],
  [form(), MULTIPART, "upload"],
  [part(), MULTIPART, "upload"],
  [drained, "image/png", "upload"],
  [parts(() => {}), MULTIPART, "upload"],
];
const limits = { body: 1_000, upload: 2_000 };

test("reading stops at a size limit, with no Content-Length or a false one", async () => {
  for (const [arg, type, limit] of READERS) {
    for (const length of [{}, { "content-length": "10" }, { "content-length": "junk" }]) {
      const source = endless("x".repeat(100));
      const refusal = await refusalOf(arg, { body: source.body, headers: { "content-type": type, ...length } }, {
        limits,
      });
      assert.equal(refusal, `413 The body is past the "${limit}" limit of ${limits[limit]} bytes`);
      assert.ok(source.cancelled && source.pulls <= limits[limit] / 100 + 2, `${source.pulls} chunks were read`);
    }
  }
});

test("a Content-Length past a limit is refused before any byte is read", async () => {
  for (const [arg, type, limit] of READERS) {
    const source = endless("x");
    const headers = { "content-type": type, "content-length": "99999999999" };
    const value = limit === "body" ? 4 * 2 ** 20 : 32 * 2 ** 20;
    assert.equal(
      await refusalOf(arg, { body: source.body, headers }),
      `413 The body is past the "${limit}" limit of ${value} bytes`,
    );
    assert.equal(source.pulls, 0);
  }
});

test("a body of exactly the limit passes", async () => {
  assert.equal((await valueOf(body(), { body: "x".repeat(1_000) }, { limits })).length, 1_000);
  assert.equal((await attempt(body(), { body: "é".repeat(501) }, { limits })).status, 413);
});

test("a streamed part is buffered only within the body limit", async () => {
  const sent = multipart(["f", "x".repeat(1_500)]);
  assert.match(await refusalOf(parts((part) => part.bytes()), sent, { limits }), /^413 .*"body" limit of 1000 bytes/);
});

test("a body that breaks off is 400, and is not reported", async () => {
  for (const [arg, type] of READERS) {
    const broken = new ReadableStream({
      start: (controller) => controller.enqueue(bytesOf("--B")),
      pull: (controller) => controller.error(new Error("Connection reset")),
    });
    assert.equal(
      await refusalOf(arg, { body: broken, headers: { "content-type": type } }),
      "400 The body broke off before its end",
    );
  }
});

test("too many fields are 400 in a query and 413 in a body", async () => {
  const fields = (count) => "a=1&&".repeat(count);
  assert.equal((await valueOf(form(Numbers), { form: fields(10_000) })).length, 10_000);
  assert.match(await refusalOf(form(Numbers), { form: fields(10_001) }), /^413 .*"fields" limit of 10000$/);
  const spec = { limits: { fields: 2 } };
  assert.match(await refusalOf(query(Numbers), fields(3), spec), /^400 .*"fields" limit of 2$/);
  assert.deepEqual(await valueOf(form(Numbers), multipart(["a", "1"], ["a", "2"]), spec), [1, 2]);
  for (const arg of [form(Numbers), part(Numbers), parts(() => {})]) {
    assert.match(
      await refusalOf(arg, multipart(["a", "1"], ["a", "2"], ["a", "3"]), spec),
      /^413 .*"fields" limit of 2$/,
    );
  }
});

test("the items of split lists count as fields", async () => {
  const spec = { limits: { fields: 3 } };
  const Lists = v.object({ n: Numbers, t: v.array(v.string()) });
  assert.deepEqual(await valueOf(query(Lists, { split: "," }), "n=1,2&t=x%2Cy", spec), { n: [1, 2], t: ["x,y"] });
  assert.match(await refusalOf(query(Lists, { split: "," }), "n=1,2&t=x%2Cy,z", spec), /^400 .*"fields" limit of 3$/);
  assert.match(
    await refusalOf(form(Lists, { split: "," }), { form: "n=1,2,3,4,5" }, spec),
    /^413 .*"fields" limit of 3$/,
  );
  assert.deepEqual(await valueOf(query(Numbers, { split: "," }), "a=1,2", { limits: { fields: Infinity } }), [1, 2]);
});

test("an index is bounded, and a high one allocates nothing", async () => {
  assert.deepEqual(await valueOf(query(Numbers), "a[9999]=1"), [1]);
  for (const index of [10_000, "9".repeat(400)]) {
    assert.match(await refusalOf(query(Numbers), `a[${index}]=1`), /^400 .*"index" limit of 9999$/);
  }
  assert.match(await refusalOf(part(Numbers), multipart(["a[10000]", "1"])), /^400 .*"index" limit of 9999$/);
  assert.deepEqual(await valueOf(query(Numbers), "a[4000000000]=1", { limits: { index: Infinity } }), [1]);
});

test("keys and JSON nest 64 deep and no deeper", async () => {
  const json = (depth) => typed("application/json", "[".repeat(depth), '"[[{{\\""', "]".repeat(depth));
  const key = (depth) => `a${".k".repeat(depth - 1)}=1`;
  const Open = v.record(v.string(), Anything);
  const cases = [
    (depth) => [body(Anything), json(depth)],
    (depth) => [part(v.array(Anything)), multipart(["a", json(depth).body, { type: "application/json" }])],
    (depth) => [query(Open), key(depth)],
    (depth) => [query(Anything), key(depth)],
    (depth) => [form(v.object({})), { form: key(depth) }],
  ];
  for (const nested of cases) {
    await valueOf(...nested(64));
    for (const depth of [65, 5_000]) assert.match(await refusalOf(...nested(depth)), /^400 .*"depth" limit of 64$/);
  }
});

test("valibot stops listing a flood of mistakes, and still lists thousands", async () => {
  const arg = body(v.array(v.object({ x: v.string(), y: v.string() })));
  const count = async (items) => parseInt((await attempt(arg, { json: Array(items).fill({}) })).problem.detail);
  assert.equal(await count(6_000), 12_000);
  assert.ok(await count(200_000) < 100_000);
  assert.equal((await valueOf(arg, { json: Array(2_000).fill({ x: "", y: "", z: "" }) })).at(-1).z, undefined);
});
