// Whatever is sent, the answer is no 500 and no prototype changes.
import assert from "node:assert/strict";
import fc from "fast-check";
import { body, checked, cookie, derive, form, header, matrix, param, part, partStream, post, query } from "handspring";
import { bytesOf, FORM, inChunks, MULTIPART, multipart } from "../args/support.js";
import { appOf, send } from "../support.js";
import { testEach } from "./libraries.js";

const RUNS = { seed: 19991231, numRuns: 60 };
const NAMES = [
  "a",
  "l",
  "r",
  "u",
  "t",
  "tree",
  "kids",
  "on",
  "kind",
  "f",
  "__proto__",
  "constructor",
  "prototype",
  "toString",
  "length",
];
const TEXTS = ["", " ", "1", "x", "on", "2024-02-29", "%", "%FF", "%00", "1,2", "1e999", '"', "[]", "{}"];

const joined = (pieces, maxLength) => fc.array(pieces, { maxLength }).map((all) => all.join(""));
const name = fc.constantFrom(...NAMES);
const step = fc.oneof(
  name.map((it) => `.${it}`),
  name.map((it) => `[${it}]`),
  fc.constantFrom("[0]", "[7]", "[]", "[", "]", ".", "['", "[-1]"),
);
const key = fc.tuple(fc.constantFrom("", "", "", "_", "!"), name, joined(step, 4)).map((all) => all.join(""));
const pairs = fc.array(fc.tuple(key, fc.constantFrom(...TEXTS)), { maxLength: 8 });
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, true, 0, 1.5, ...TEXTS),
    fc.array(tie("json"), { maxLength: 3 }),
    fc.array(fc.tuple(name, tie("json")), { maxLength: 6 }).map(Object.fromEntries),
  ),
}));
const framing = fc.constantFrom(
  "--B",
  "\r\n",
  "\r\n\r\n",
  "--",
  'Content-Disposition: form-data; name="a"',
  "; filename=",
  "\r\nContent-Type: ",
  '"',
);
const noise = fc.array(fc.oneof(framing, framing, fc.uint8Array({ maxLength: 6 })), { maxLength: 16 }).map((all) =>
  bytesOf(...all)
);
const type = fc.tuple(
  fc.constantFrom("application/json", FORM, MULTIPART, "text/plain", "/", ""),
  fc.constantFrom("", ";charset=gbk", ";charset=utf-16", ';charset="', ";charset=__proto__", ";;="),
).map((all) => all.join(""));

/** Gives a function that sends one request to every kind of argument. */
function target(s) {
  const fields = {
    a: s.unknown,
    l: s.list(s.object({ on: s.boolean, l: s.list(s.bigint) })),
    r: s.record(s.record(s.date)),
    u: s.union(
      s.number,
      s.list(s.string),
      s.variant("kind", s.object({ kind: s.oneOf("x") }), s.object({ kind: s.oneOf(1), on: s.date })),
    ),
    t: s.tuple(s.number, s.object({ a: s.string })),
    tree: s.tree,
    f: s.file,
    ...s.map && { kids: s.map(s.number, s.set(s.date)) },
  };
  const All = s.object(Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, s.optional(field)])));
  const into = derive({}, () => Object.freeze({ r: Object.freeze({}), u: Object.freeze({ kind: "x" }) }));
  const drain = derive({ parts: partStream() }, async ({ parts }) => {
    for await (const part of parts) await part.text();
  });
  const args = [
    ...[query, form, body, part, header, cookie, matrix].map((source) => source(All)),
    form(All, { into, split: "," }),
    checked(form((s.strict ?? s.object)(fields))),
    param(s.record(s.unknown)),
    body(s.record(s.unknown)),
    part(s.list(All)),
    drain,
  ];
  const app = appOf(args.map((a, index) => post(`/${index}/:p`, { args: { a } }, () => {})));
  const shared = () => [Object, Array, Function, Map, Set].map(({ prototype }) => Reflect.ownKeys(prototype));
  const before = shared();
  return async (rest, request) => {
    for (const index of args.keys()) {
      const response = await send(app, `/${index}/p${rest}`, request());
      await response.text();
      assert.deepEqual(app.reported, []);
      assert.ok([204, 400, 415].includes(response.status), `Argument ${index} answered ${response.status}`);
    }
    assert.deepEqual(shared(), before);
  };
}

testEach("random keys are never a server error", (s) => {
  const probe = target(s);
  const property = fc.asyncProperty(pairs, async (all) => {
    const sent = (separator) => all.map((pair) => pair.join("=")).join(separator);
    await probe(
      `;${sent(";")}?${sent("&")}`,
      () => ({ form: sent("&"), headers: { cookie: sent("; "), u: sent(",") } }),
    );
    await probe("", () => multipart(...all.map(([name, text], at) => [name, text, at % 3 ? {} : { filename: text }])));
  });
  return fc.assert(property, RUNS);
});

testEach("random JSON is never a server error", (s) => {
  const probe = target(s);
  const property = fc.asyncProperty(json, async (value) => {
    await probe("", () => ({ json: value }));
    await probe("", () => multipart(["a", JSON.stringify(value)]));
  });
  return fc.assert(property, RUNS);
});

testEach("random bytes are never a server error", (s) => {
  const probe = target(s);
  const property = fc.asyncProperty(
    noise,
    type,
    (body, type) => probe("", () => inChunks({ body, headers: { "content-type": type } }, 9)),
  );
  return fc.assert(property, RUNS);
});
