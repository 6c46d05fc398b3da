import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { type } from "arktype";
import * as v from "valibot";
import * as z from "zod";
import * as mini from "zod/mini";
import { body, form, get, post, query } from "handspring";
import { documentOf, operationOf } from "./support.js";

const DATE = { type: "string", format: "date-time" };
const BIGINT = { type: "string", pattern: "^-?\\d+$" };
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const reads = (schema) => post("/a", { args: { it: body(schema) } }, () => {});
const gives = (returns) => get("/b", { returns }, () => {});
const input = (schema) => operationOf(reads(schema)).requestBody.content["application/json"].schema;
const output = (schema) => operationOf(gives(schema)).responses[200].content["application/json"].schema;

test("each library's Date and bigint have their wire form, and a default is only a request's", () => {
  for (
    const schema of [
      v.object({ at: v.date(), big: v.optional(v.bigint(), 3n) }),
      z.object({ at: z.date(), big: z.bigint().default(3n) }),
      mini.object({ at: mini.date(), big: mini._default(mini.bigint(), 3n) }),
      type({ at: "Date", big: "bigint = 3n" }),
    ]
  ) {
    assert.deepEqual(input(schema), {
      type: "object",
      properties: { at: DATE, big: { ...BIGINT, default: "3" } },
      required: ["at"],
    });
    assert.deepEqual(output(schema), {
      type: "object",
      properties: { at: DATE, big: BIGINT },
      required: ["at", "big"],
    });
  }
});

test("a Map is an object and a Set an array", () => {
  for (const schema of [v.map(v.string(), v.set(v.date())), z.map(z.string(), z.set(z.date()))]) {
    assert.deepEqual(output(schema), {
      type: "object",
      additionalProperties: { type: "array", items: DATE, uniqueItems: true },
    });
  }
});

test("a request has a pipe's input side, and a result its output side", () => {
  for (
    const n of [
      v.object({ n: v.pipe(v.string(), v.transform(Number), v.number()) }),
      z.object({ n: z.string().transform(Number).pipe(z.number()) }),
      type({ n: "string.numeric.parse" }),
    ]
  ) {
    assert.equal(input(n).properties.n.type, "string");
    assert.deepEqual(output(n).properties.n, { type: "number" });
  }
});

test("of two bounds the tighter one stands, and two patterns both do", () => {
  assert.deepEqual(input(z.int().gt(0).lt(5)), { type: "integer", exclusiveMinimum: 0, exclusiveMaximum: 5 });
  const { items } = input(
    v.array(v.pipe(v.string(), v.startsWith("a."), v.endsWith("z"), v.minLength(2), v.minLength(4))),
  );
  assert.deepEqual(items, { type: "string", pattern: "^a\\.", allOf: [{ pattern: "z$" }], minLength: 4 });
});

test("a rule that has no keyword is stated in words", () => {
  const even = (n) => n % 2 === 0;
  for (const schema of [v.pipe(v.number(), v.check(even, "Must be even")), z.number().refine(even, "Must be even")]) {
    assert.deepEqual(input(schema), { type: "number", "x-rules": ["Must be even"], description: "Must be even." });
  }
  assert.match(input(z.preprocess(Number, z.number())).description, /preprocesses/);
  assert.equal(input(type("number").narrow(even))["x-rules"].length, 1);
  assert.deepEqual(input(v.pipe(v.bigint(), v.minValue(2n)))["x-rules"], ["Must be at least 2"]);
  for (
    const item of [v.array(v.pipe(v.string(), v.regex(/a/i))), z.array(z.string().regex(/a/i)), type(/a/i).array()]
  ) {
    assert.deepEqual(input(item).items["x-rules"], ["Must match /a/i"]);
  }
});

test("a default that changes with each request is left out", () => {
  assert.deepEqual(input(v.optional(v.date(), () => new Date())), DATE);
  assert.deepEqual(input(z.date().default(() => new Date())), DATE);
  assert.deepEqual(input(v.optional(v.array(v.date()), () => [])).default, []);
});

test("a named schema is one component, or two where its sides differ", () => {
  const Ark = type({ at: "Date" });
  for (
    const [schema, schemas] of [
      [v.array(v.pipe(v.object({ at: v.date() }), v.metadata({ id: "Day" })))],
      [z.array(z.object({ at: z.date() }).meta({ id: "Day" }))],
      [Ark.array(), { Day: Ark }],
    ]
  ) {
    const { paths, components } = documentOf([reads(schema), gives(schema)], {}, { schemas });
    assert.deepEqual(Object.keys(components.schemas), ["Day", "Problem"]);
    assert.deepEqual(paths["/a"].post.requestBody.content["application/json"].schema.items, ref("Day"));
  }
  const Page = v.object({ n: v.optional(v.number(), 1) });
  const { components } = documentOf([reads(Page), gives(Page)], {}, { schemas: { Page, Spare: v.date() } });
  assert.deepEqual(Object.keys(components.schemas), ["Page", "PageInput", "Problem", "Spare"]);
});

test("a recursive schema refers to itself", () => {
  const Valibot = v.object({ kids: v.array(v.lazy(() => Valibot)) });
  const Zod = z.object({ kids: z.array(z.lazy(() => Zod)) });
  for (const Tree of [Valibot, Zod, type.module({ node: { kids: "node[]" } }).node]) {
    for (const schemas of [{}, { Tree }]) {
      const { Problem: _, ...found } = documentOf([reads(Tree), gives(Tree)], {}, { schemas }).components.schemas;
      const [name, ...others] = Object.keys(found);
      assert.deepEqual([found[name].properties.kids.items, others], [ref(schemas.Tree ? "Tree" : name), []]);
    }
  }
});

test("two schemas of one name are kept apart", () => {
  const named = (schema) => v.pipe(schema, v.metadata({ id: "A b" }));
  const { schemas } = documentOf([gives(v.tuple([named(v.number()), named(v.date())]))]).components;
  assert.deepEqual([schemas.A_b, schemas.A_b2], [{ type: "number" }, DATE]);
});

test("a schema that cannot be described names its route, argument and field", () => {
  for (
    const schema of [v.object({ a: v.custom(() => true) }), z.object({ a: z.instanceof(URL) }), type({ a: "symbol" })]
  ) {
    assert.throws(() => input(schema), /POST \/a, argument "it": OpenAPI cannot describe the field "a"/);
  }
  for (const schema of [v.pipe(v.string(), v.transform(Number)), z.string().transform(Number)]) {
    assert.throws(() => output(schema), /GET \/b, returns: .*End its pipe with a schema/);
  }
  const foreign = { "~standard": { version: 1, vendor: "other", validate: (value) => ({ value }) } };
  assert.throws(() => operationOf(get("/c", { args: { q: query(foreign) } }, () => {})), /GET \/c, argument "q"/);
  assert.throws(() => input(v.object({ file: v.file() })), /POST \/a: OpenAPI cannot describe its body/);
});

test("metadata with a type stands for a schema", () => {
  const own = { type: "string", format: "uri" };
  assert.deepEqual(input(v.pipe(v.custom(() => true), v.metadata(own))), own);
  assert.deepEqual(output(z.instanceof(URL).meta(own)), own);
});

test("a schema that a form reads differently gets a twin, and keeps its own name for JSON", () => {
  const Tree = v.object({ n: v.nullable(v.number()), kids: v.array(v.lazy(() => Tree)) });
  const route = post("/", { args: { it: form(Tree) }, returns: Tree }, () => {});
  const { schemas } = documentOf([route], {}, { schemas: { Tree } }).components;
  assert.deepEqual([schemas.Tree.required, schemas.TreeText.required], [["n", "kids"], ["n"]]);
  assert.deepEqual(schemas.TreeText.properties.kids.items, ref("TreeText"));
});

test("bytes inside JSON are Base64, and alone they are a file", () => {
  const BASE64 = { type: "string", contentEncoding: "base64" };
  for (
    const schema of [
      v.object({ all: v.array(v.instance(ArrayBuffer)) }),
      v.object({ all: v.array(v.instance(Buffer)) }),
      z.object({ all: z.array(z.instanceof(Uint8Array)) }),
      type({ all: type.instanceOf(Uint8Array).array() }),
    ]
  ) {
    assert.deepEqual([input(schema).properties.all.items, output(schema).properties.all.items], [BASE64, BASE64]);
  }
  const small = input(v.object({ a: v.pipe(v.instance(Uint8Array), v.maxLength(3)) })).properties.a;
  assert.deepEqual([small.maxLength, small.description], [undefined, "Must hold at most 3 bytes."]);
  const { content } = operationOf(reads(v.instance(Uint8Array))).requestBody;
  assert.deepEqual(content["application/octet-stream"].schema, { type: "string", format: "binary" });
});
