// zod 3 and Effect Schema are held to what zod 4 gives for the same schema.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Effect, Schema as E } from "effect";
import * as z4 from "zod";
import { z as z3 } from "zod/v3";
import { body, form, get, post, query } from "handspring";
import { documentOf, operationOf } from "./support.js";

const noop = () => {};
const JSON_TYPE = "application/json";
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const effect = E.toStandardSchemaV1;
const input = (schema) =>
  operationOf(post("/", { args: { it: body(schema) } }, noop)).requestBody.content[JSON_TYPE].schema;
const output = (returns) => operationOf(get("/", { returns }, noop)).responses[200].content[JSON_TYPE].schema;
const sides = (schema) => [input(schema), output(schema)];

const ZOD_KINDS = [
  (z) => z.string().min(1).max(3).regex(/^a/).describe("A word"),
  (z) => z.string().length(2).trim(),
  (z) => z.string().trim().min(1),
  (z) => z.number().gt(0).lte(9).multipleOf(3),
  (z) => z.bigint().min(2n),
  (z) => z.date().max(new Date(0)),
  (z) => z.boolean().default(true),
  (z) => z.literal("a").nullable(),
  (z) => z.enum(["a", "b"]).optional(),
  (z) => z.nativeEnum({ 0: "A", A: 0, B: "b" }),
  (z) => z.array(z.string().optional()).min(1).max(2),
  (z) => z.set(z.date()).min(1),
  (z) => z.map(z.string(), z.bigint()),
  (z) => z.record(z.string(), z.number()),
  (z) => z.tuple([z.string()]).rest(z.number()),
  (z) => z.object({ a: z.string() }).strict(),
  (z) => z.object({ a: z.string() }).catchall(z.number()),
  (z) => z.union([z.string(), z.number()]),
  (z) => z.intersection(z.object({ a: z.string() }), z.object({ b: z.null() })),
  (z) => z.string().brand("Id").readonly(),
  (z) => z.number().refine(Boolean),
  (z) => z.preprocess(Number, z.number()),
  (z) => z.string().transform(Number).pipe(z.number()),
  (z) => z.lazy(() => z.date()),
  (z) => z.instanceof(Uint8Array),
];

test("zod 3 is described as zod 4 is", () => {
  for (const kind of ZOD_KINDS) {
    assert.deepEqual(sides(z3.object({ a: kind(z3) })), sides(z4.object({ a: kind(z4) })), `${kind}`);
  }
});

test("zod 3's formats and integers have their keywords", () => {
  const { properties } = input(z3.object({
    email: z3.string().email(),
    at: z3.string().datetime(),
    ip: z3.string().ip({ version: "v4" }),
    path: z3.string().startsWith("a."),
    id: z3.string().ulid(),
    n: z3.number().int().finite(),
  }));
  assert.deepEqual(Object.values(properties).map((it) => it.format ?? it.pattern ?? it.description ?? it.type), [
    "email",
    "date-time",
    "ipv4",
    "^a\\.",
    "Must have the format ulid.",
    "integer",
  ]);
});

const EFFECT_KINDS = [
  [E.Number.check(E.isGreaterThan(0), E.isMultipleOf(2)), z4.number().gt(0).multipleOf(2)],
  [E.Int.check(E.isBetween({ minimum: 1, maximum: 9, exclusiveMaximum: true })), z4.int().min(1).lt(9)],
  [E.Finite.check(E.isInt32()), z4.int32()],
  [E.String.check(E.isMinLength(2), E.isMaxLength(4), E.isPattern(/a/i)), z4.string().min(2).max(4).regex(/a/i)],
  [E.String.check(E.makeFilter(Boolean, { message: "Not empty" })), z4.string().refine(Boolean, "Not empty")],
  [E.NonEmptyString.annotate({ description: "A word" }), z4.string().min(1).describe("A word")],
  [E.optional(E.Boolean), z4.boolean().optional()],
  [E.optionalKey(E.Date), z4.date().optional()],
  [E.NullOr(E.BigInt), z4.bigint().nullable()],
  [E.Uint8Array, z4.instanceof(Uint8Array)],
  [E.instanceOf(Date), z4.date()],
  [E.Literals(["a", "b"]), z4.enum(["a", "b"])],
  [E.Enum({ A: 1, B: 2 }), z4.enum({ A: 1, B: 2 })],
  [E.NonEmptyArray(E.String), z4.array(z4.string()).min(1)],
  [E.Tuple([E.String, E.Date]), z4.tuple([z4.string(), z4.date()])],
  [E.ReadonlySet(E.Date).check(E.isMaxSize(2)), z4.set(z4.date()).max(2)],
  [E.ReadonlyMap(E.String, E.Number), z4.map(z4.string(), z4.number())],
  [E.Record(E.String, E.Boolean), z4.record(z4.string(), z4.boolean())],
  [E.Union([E.String, E.Struct({ n: E.Number })]), z4.union([z4.string(), z4.object({ n: z4.number() })])],
];

test("Effect Schema is described as zod 4 is, with its own JSON Schema or without", () => {
  for (const [a, equal] of EFFECT_KINDS) {
    const expected = sides(z4.object({ a: equal }));
    assert.deepEqual(sides(effect(E.Struct({ a }))), expected);
    assert.deepEqual(sides(E.toStandardJSONSchemaV1(effect(E.Struct({ a })))), expected);
  }
});

test("an Effect transformation has its encoded side in a request, and its type in a result", () => {
  const Sent = effect(E.Struct({
    n: E.NumberFromString,
    url: E.URLFromString,
    page: E.Number.pipe(E.withDecodingDefault(Effect.succeed(1))),
    tag: E.TemplateLiteral(["v", E.Literals([1, 2])]),
  }));
  const brief = ({ properties, required }) => [Object.values(properties).map(({ type }) => type), required];
  assert.deepEqual(sides(Sent).map(brief), [
    [["string", "string", "number", "string"], ["n", "url", "tag"]],
    [["number", "string", "number", "string"], ["n", "url", "page", "tag"]],
  ]);
  assert.equal(input(Sent).properties.tag.pattern, "^v(?:1|2)$");
});

test("named and recursive schemas are components", () => {
  class Pet extends E.Class("Pet")({ name: E.String }) {}
  const Page = E.Struct({ n: E.Number }).annotate({ identifier: "Page Query" });
  const Home = effect(E.Struct({ zip: E.String }));
  const Tree = effect(E.Struct({ kids: E.Array(E.suspend(() => Tree)) }));
  const Zod = z3.object({ kids: z3.array(z3.lazy(() => Zod)) });
  const All = effect(E.Struct({ pet: Pet, page: Page, home: E.optionalKey(Home), tree: Tree }));
  const routes = [All, Zod].map((it, index) => post(`/${index}`, { args: { it: body(it) }, returns: it }, noop));
  const { paths, components: { schemas } } = documentOf(routes, {}, { schemas: { Home, Tree, Zod } });
  assert.deepEqual(Object.keys(schemas), ["Home", "Page_Query", "Pet", "Problem", "Tree", "Zod"]);
  assert.deepEqual(
    Object.values(paths["/0"].post.requestBody.content[JSON_TYPE].schema.properties),
    ["Pet", "Page_Query", "Home", "Tree"].map(ref),
  );
  assert.deepEqual([schemas.Tree, schemas.Zod].map((it) => it.properties.kids.items), [ref("Tree"), ref("Zod")]);
});

test("their objects are a query's parameters, and their files a form's parts", () => {
  for (
    const [Filter, Upload] of [
      [z3.object({ n: z3.number(), q: z3.string().optional() }), z3.object({ file: z3.instanceof(File) })],
      [effect(E.Struct({ n: E.Number, q: E.optional(E.String) })), effect(E.Struct({ file: E.File }))],
    ]
  ) {
    const { parameters, requestBody } = operationOf(post("/", { args: { a: query(Filter), b: form(Upload) } }, noop));
    assert.deepEqual(parameters, [
      { name: "n", in: "query", required: true, schema: { type: "number" } },
      { name: "q", in: "query", required: false, schema: { type: "string" } },
    ]);
    assert.equal(requestBody.content["multipart/form-data"].schema.properties.file.format, "binary");
  }
});

test("what they cannot describe is named", () => {
  for (const schema of [z3.object({ a: z3.symbol() }), effect(E.Struct({ a: E.Option(E.String) }))]) {
    assert.throws(() => input(schema), /OpenAPI cannot describe the field "a"/);
  }
  assert.throws(() => output(z3.string().transform(Number)), /End its pipe with a schema/);
});
