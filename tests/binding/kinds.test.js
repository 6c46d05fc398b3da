// The kinds of schema in each library's reference that the shared vocabulary of libraries.js lacks.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { type } from "arktype";
import { Option, Schema as E } from "effect";
import * as v from "valibot";
import * as z from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { body, post, query } from "handspring";
import { valueOf } from "../args/support.js";
import { appOf, send } from "../support.js";

const DAY = new Date("2024-02-29");
const Level = { Low: 0, High: 1, 0: "Low", 1: "High" };
class Point extends E.Class("Point")({ x: E.Int }) {}

/** By library: a schema for the field `k`, the query, and the field's value. */
const KINDS = {
  valibot: [v.object, [
    [v.any(), "k=1", "1"],
    [v.custom((it) => it === "1"), "k=1", "1"],
    [v.pipe(v.unknown(), v.number()), "k=1", 1],
    [v.enum(Level), "k=1", 1],
    [v.picklist([1n, 2n]), "k=2", 2n],
    [v.exactOptional(v.number()), "k=1", 1],
    [v.undefinedable(v.object({ n: v.number() })), "", undefined],
    [v.nullish(v.number()), "k=", null],
    [v.nonNullish(v.nullish(v.number())), "k=1", 1],
    [v.nonNullable(v.nullable(v.number())), "k=1", 1],
    [v.nonOptional(v.optional(v.number())), "k=1", 1],
    [v.null(), "k=", null],
    [v.undefined(), "", undefined],
    [v.void(), "", undefined],
    [v.optional(v.never()), "", undefined],
    [v.fallback(v.number(), 0), "k=x", 0],
    // valibot 1.0 lacks these two.
    ...v.message ? [[v.message(v.config(v.number(), {}), "No"), "k=1", 1]] : [],
    ...v.toNumber ? [[v.pipe(v.string(), v.toNumber()), "k=0x10", 16]] : [],
    [v.pipe(v.number(), v.brand("Id"), v.readonly()), "k=1", 1],
    [v.instance(Date), "k=2024-02-29", DAY],
    [v.instance(Array), "k=1", ["1"]],
    [v.looseObject({ n: v.number() }), "k.n=1&k.m=2", { n: 1, m: "2" }],
    [v.objectWithRest({}, v.number()), "k.m=2", { m: 2 }],
    [v.partial(v.pick(v.object({ n: v.number(), m: v.number() }), ["n"])), "k.n=1", { n: 1 }],
    [v.keyof(v.object({ n: v.number() })), "k=n", "n"],
    [v.looseTuple([v.number()]), "k=1&k=2", [1, "2"]],
    [v.strictTuple([v.number()]), "k=1", [1]],
    [v.tupleWithRest([v.string()], v.number()), "k=1&k=2", ["1", 2]],
  ]],
  zod: [z.object, [
    [z.any(), "k=1", "1"],
    [z.custom((it) => it === "1"), "k=1", "1"],
    [z.unknown().pipe(z.number()), "k=1", 1],
    [z.int32(), "k=1", 1],
    [z.uint64(), "k=1", 1n],
    [z.iso.date(), "k=2024-02-29", "2024-02-29"],
    [z.templateLiteral([z.number(), "px"]), "k=1px", "1px"],
    [z.stringbool(), "k=enabled", true],
    [z.codec(z.string(), z.number(), { decode: Number, encode: String }), "k=0x10", 16],
    [z.coerce.number(), "k=0x10", 16],
    [z.enum(Level), "k=1", 1],
    [z.number().prefault(2), "k=", 2],
    [z.number().catch(0), "k=x", 0],
    [z.number().nullish(), "k=", null],
    [z.number().optional().nonoptional().readonly().brand(), "k=1", 1],
    [z.number().exactOptional(), "k=1", 1],
    [z.success(z.number()), "k=1", true],
    [z.promise(z.number()), "k=1", 1],
    [z.null(), "k=", null],
    [z.void(), "", undefined],
    [z.never().optional(), "", undefined],
    [z.xor([z.number(), z.literal("all")]), "k=1", 1],
    [z.looseObject({ n: z.number() }), "k.n=1&k.m=2", { n: 1, m: "2" }],
    [z.object({}).catchall(z.number()), "k.m=2", { m: 2 }],
    [z.partialRecord(z.enum(["n", "m"]), z.number()), "k.m=2", { m: 2 }],
    [z.looseRecord(z.string().regex(/^n/), z.number()), "k.n=1&k.m=x", { n: 1, m: "x" }],
    [z.record(z.number(), z.boolean()), "k.1=on", { 1: true }],
    [z.tuple([z.string()], z.number()), "k=1&k=2", ["1", 2]],
    [z.json(), "k=1", "1"],
    [z.transform(Number), "k=0x10", 16],
    [mini.optional(mini.array(mini.number())), "k=1", [1]],
  ]],
  "zod 3": [z3.object, [
    [z3.any(), "k=1", "1"],
    [z3.custom((it) => it === "1"), "k=1", "1"],
    [z3.unknown().pipe(z3.number()), "k=1", 1],
    [z3.string().transform(Number).pipe(z3.number()), "k=0x10", 16],
    [z3.enum(["1"]), "k=1", "1"],
    [z3.nativeEnum(Level), "k=1", 1],
    [z3.number().catch(0), "k=x", 0],
    [z3.number().brand().readonly(), "k=1", 1],
    [z3.instanceof(Date), "k=2024-02-29", DAY],
    [z3.null(), "k=", null],
    [z3.void(), "", undefined],
    [z3.object({ n: z3.number() }).passthrough(), "k.n=1&k.m=2", { n: 1, m: "2" }],
    [z3.object({}).catchall(z3.number()), "k.m=2", { m: 2 }],
    [z3.tuple([z3.string()]).rest(z3.number()), "k=1&k=2", ["1", 2]],
  ]],
  ArkType: [type, [
    [type("string.numeric.parse"), "k=1", 1],
    [type("string.date.parse"), "k=2024-02-29", DAY],
    [type("string.json.parse"), 'k={"n":1}', { n: 1 }],
    [type("number.integer % 2"), "k=2", 2],
    [type(/^A/i), "k=a", "a"],
    [type("1n | true"), "k=1", 1n],
    [type("number").brand("id"), "k=1", 1],
    [type("null"), "k=", null],
    [type("unknown[]"), "k=1", ["1"]],
    [type("Set"), "k=1", new Set(["1"])],
    [type("object"), "k.n=1", { n: "1" }],
    [type("Record<string, number>"), "k.n=1", { n: 1 }],
    [type({ "[/^n/]": "number", "[/^on/]": "boolean" }), "k.n=1&k.on=yes", { n: 1, on: true }],
    [type(["string", "number?", "...", "boolean[]"]), "k=1&k=1&k=1", ["1", 1, true]],
    [type(["...", "boolean[]", "number"]), "k=on&k=2", [true, 2]],
  ]],
  Effect: [(fields) => E.toStandardSchemaV1(E.Struct(fields)), [
    [E.Any, "k=1", "1"],
    [E.Json, "k=1", "1"],
    [E.Int.pipe(E.brand("Id")), "k=1", 1],
    [E.FiniteFromString, "k=1", 1],
    [E.DateFromMillis, "k=0", new Date(0)],
    [E.URLFromString, "k=a:b", new URL("a:b")],
    [E.Trim, "k=+a", "a"],
    [E.fromJsonString(E.Struct({ n: E.Int })), 'k={"n":1}', { n: 1 }],
    [E.TemplateLiteral([E.Number, "px"]), "k=1px", "1px"],
    [E.Enum(Level), "k=1", 1],
    [E.optionalKey(E.Int), "k=1", 1],
    [E.UndefinedOr(E.Struct({ n: E.Int })), "", undefined],
    [E.NullishOr(E.Int), "k=", null],
    [E.OptionFromOptionalKey(E.Int), "k=1", Option.some(1)],
    [E.NonEmptyArray(E.Int), "k=1&k=2", [1, 2]],
    [E.TupleWithRest(E.Tuple([E.String]), [E.Boolean, E.Int]), "k=1&k=on&k=2", ["1", true, 2]],
    [E.StructWithRest(E.Struct({ n: E.Int }), [E.Record(E.String, E.Number)]), "k.n=1&k.m=2", { n: 1, m: 2 }],
    [E.TaggedUnion({ A: { n: E.Int }, B: { n: E.String } }), "k._tag=B&k.n=1", { _tag: "B", n: "1" }],
    [E.ObjectKeyword, "k.n=1", { n: "1" }],
    [Point, "k.x=1", new Point({ x: 1 })],
  ]],
};

for (const [library, [object, kinds]] of Object.entries(KINDS)) {
  for (const [index, [k, text, expected]] of kinds.entries()) {
    test(`${library}: kind ${index} binds "${text}"`, async () => {
      assert.deepEqual((await valueOf(query(object({ k })), text)).k, expected);
    });
  }
}

test("each library's bytes schemas take a body as the class that they name", async () => {
  const effect = (bytes) => E.toStandardSchemaV1(E.instanceOf(bytes));
  for (const instanceOf of [v.instance, z.instanceof, z3.instanceof, type.instanceOf, effect]) {
    for (const Bytes of [Uint8Array, ArrayBuffer, Buffer]) {
      let value;
      const app = appOf([post("/", { args: { sent: body(instanceOf(Bytes)) } }, ({ sent }) => void (value = sent))]);
      assert.equal((await send(app, "/", { body: "a" })).status, 204);
      assert.ok(value instanceof Bytes);
      assert.deepEqual([...new Uint8Array(value)], [97]);
    }
  }
});
