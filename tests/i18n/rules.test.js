// Each row is one rule in every library that has it. All must give the same name, parameters and message.
import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import { Schema as S } from "effect";
import * as v from "valibot";
import * as z4 from "zod";
import * as mini from "zod/mini";
import * as z3 from "zod3";
import { body, form } from "handspring";
import { errorsOf } from "./support.js";

const text = (action) => v.pipe(v.string(), action);
const number = (action) => v.pipe(v.number(), action);
const DAY = new Date("2024-03-01");

const LIBRARIES = {
  valibot: (row) => row.valibot && v.object({ a: row.valibot }),
  "zod 4": (row) => row.zod && z4.object({ a: row.zod(z4) }),
  "zod 3": (row) => row.zod && z3.object({ a: row.zod(z3) }),
  ArkType: (row) => row.arktype && type({ a: row.arktype }),
  Effect: (row) => row.effect && S.toStandardSchemaV1(S.Struct({ a: row.effect })),
};

const ROWS = [{
  gives: ["required", {}, "Pflichtfeld"],
  valibot: v.string(),
  zod: (z) => z.string(),
  arktype: "string",
  effect: S.String,
}, {
  sent: "x",
  gives: ["type", { expected: "number" }, "Muss eine Zahl sein"],
  valibot: v.number(),
  zod: (z) => z.number(),
  arktype: "number",
  effect: S.Number,
}, {
  sent: "x",
  gives: ["type", { expected: "boolean" }, "Muss true oder false sein"],
  valibot: v.boolean(),
  zod: (z) => z.boolean(),
  arktype: "boolean",
  effect: S.Boolean,
}, {
  sent: "x",
  gives: ["type", { expected: "date" }, "Muss ein Datum wie 2024-02-29 sein"],
  valibot: v.date(),
  zod: (z) => z.date(),
  arktype: "Date",
  effect: S.Date,
}, {
  sent: 1,
  jsonOnly: true,
  gives: ["type", { expected: "string" }, "Muss ein Text sein"],
  valibot: v.nullable(v.string()),
  zod: (z) => z.string().nullable(),
  arktype: "string | null",
  effect: S.NullOr(S.String),
}, {
  sent: 1,
  jsonOnly: true,
  gives: ["type", { expected: "array" }, "Muss eine Liste sein"],
  valibot: v.array(v.string()),
  zod: (z) => z.array(z.string()),
  arktype: "string[]",
  effect: S.Array(S.String),
}, {
  sent: "x",
  gives: ["type", { expected: "object" }, "Muss ein Objekt mit benannten Feldern sein"],
  valibot: v.object({ b: v.string() }),
  zod: (z) => z.object({ b: z.string() }),
  arktype: { b: "string" },
  effect: S.Struct({ b: S.String }),
}, {
  sent: "ab",
  gives: ["min_length", { min: 3 }, "Muss mindestens 3 Zeichen lang sein"],
  valibot: text(v.minLength(3)),
  zod: (z) => z.string().min(3),
  arktype: "string >= 3",
  effect: S.String.check(S.isMinLength(3)),
}, {
  sent: "",
  gives: ["min_length", { min: 1 }, "Muss mindestens 1 Zeichen lang sein"],
  valibot: text(v.nonEmpty()),
  zod: (z) => z.string().nonempty(),
  arktype: "string > 0",
  effect: S.NonEmptyString,
}, {
  sent: "abc",
  gives: ["max_length", { max: 2 }, "Darf höchstens 2 Zeichen lang sein"],
  valibot: text(v.maxLength(2)),
  zod: (z) => z.string().max(2),
  arktype: "string <= 2",
  effect: S.String.check(S.isBetweenLength(1, 2)),
}, {
  sent: "abc",
  gives: ["length", { length: 2 }, "Muss genau 2 Zeichen lang sein"],
  valibot: text(v.length(2)),
  zod: (z) => z.string().length(2),
  arktype: "string == 2",
  effect: S.String.check(S.isBetweenLength(2, 2)),
}, {
  sent: ["x"],
  gives: ["min_length", { min: 2 }, "Muss mindestens 2 Einträge haben"],
  valibot: v.pipe(v.array(v.string()), v.minLength(2)),
  zod: (z) => z.array(z.string()).min(2),
  arktype: "string[] >= 2",
  effect: S.Array(S.String).check(S.isMinLength(2)),
}, {
  sent: ["x"],
  gives: ["min_size", { min: 2 }, "Muss mindestens 2 Einträge haben"],
  valibot: v.pipe(v.set(v.string()), v.minSize(2)),
  zod: (z) => z.set(z.string()).min(2),
  effect: S.ReadonlySet(S.String).check(S.isMinSize(2)),
}, {
  sent: 1,
  gives: ["min_value", { min: 1234.5 }, "Muss mindestens 1.234,5 sein"],
  valibot: number(v.minValue(1234.5)),
  zod: (z) => z.number().min(1234.5),
  arktype: "number >= 1234.5",
  effect: S.Number.check(S.isGreaterThanOrEqualTo(1234.5)),
}, {
  sent: 9,
  gives: ["max_value", { max: 5 }, "Darf höchstens 5 sein"],
  valibot: number(v.maxValue(5)),
  zod: (z) => z.number().max(5),
  arktype: "number <= 5",
  effect: S.Number.check(S.isBetween({ minimum: 1, maximum: 5 })),
}, {
  sent: 0,
  gives: ["gt_value", { min: 0 }, "Muss größer als 0 sein"],
  valibot: number(v.gtValue(0)),
  zod: (z) => z.number().positive(),
  arktype: "number > 0",
  effect: S.Number.check(S.isGreaterThan(0)),
}, {
  sent: 0,
  gives: ["lt_value", { max: -1 }, "Muss kleiner als -1 sein"],
  valibot: number(v.ltValue(-1)),
  zod: (z) => z.number().lt(-1),
  arktype: "number < -1",
  effect: S.Number.check(S.isLessThan(-1)),
}, {
  sent: "9",
  gives: ["max_value", { max: 5 }, "Darf höchstens 5 sein"],
  valibot: v.pipe(v.bigint(), v.maxValue(5n)),
  zod: (z) => z.bigint().max(5n),
  effect: S.BigInt.check(S.isLessThanOrEqualToBigInt(5n)),
}, {
  sent: "2020-01-01",
  gives: ["min_value", { min: DAY.toJSON() }, "Darf nicht vor dem 01.03.2024 liegen"],
  valibot: v.pipe(v.date(), v.minValue(DAY)),
  zod: (z) => z.date().min(DAY),
  arktype: type.Date.atOrAfter(DAY),
  effect: S.Date.check(S.isGreaterThanOrEqualToDate(DAY)),
}, {
  sent: 1.5,
  gives: ["integer", {}, "Muss eine ganze Zahl sein"],
  valibot: number(v.integer()),
  zod: (z) => z.number().int(),
  arktype: "number.integer",
  effect: S.Int,
}, {
  sent: 4,
  gives: ["multiple_of", { divisor: 3 }, "Muss ein Vielfaches von 3 sein"],
  valibot: number(v.multipleOf(3)),
  zod: (z) => z.number().multipleOf(3),
  arktype: "number % 3",
  effect: S.Number.check(S.isMultipleOf(3)),
}, {
  sent: "x",
  gives: ["one_of", { values: ["a", "b", "c"] }, "Muss a, b oder c sein"],
  valibot: v.picklist(["a", "b", "c"]),
  zod: (z) => z.enum(["a", "b", "c"]),
  arktype: "'a' | 'b' | 'c'",
  effect: S.Literals(["a", "b", "c"]),
}, {
  sent: 5,
  gives: ["one_of", { values: [1, 2] }, "Muss 1 oder 2 sein"],
  valibot: v.union([v.literal(1), v.literal(2)]),
  zod: (z) => z.union([z.literal(1), z.literal(2)]),
  arktype: "1 | 2",
  effect: S.Literals([1, 2]),
}, {
  sent: false,
  gives: ["one_of", { values: [true] }, "Muss bestätigt werden"],
  valibot: v.literal(true),
  zod: (z) => z.literal(true),
  arktype: "true",
  effect: S.Literal(true),
}, {
  sent: "x",
  gives: ["email", {}, "Muss eine gültige E-Mail-Adresse sein"],
  valibot: text(v.email()),
  zod: (z) => z.string().email(),
  arktype: "string.email",
}, {
  sent: "x",
  gives: ["email", {}, "Muss eine gültige E-Mail-Adresse sein"],
  arktype: type("string.email").describe("Where we write to"),
}, {
  jsonOnly: true,
  gives: ["required", {}, "Say something"],
  zod: (z) => z.string({ message: "Say something" }),
  effect: S.String.pipe(S.annotateKey({ messageMissingKey: "Say something" })),
}, {
  sent: "x",
  gives: ["url", {}, "Muss eine gültige URL sein"],
  valibot: text(v.url()),
  zod: (z) => z.string().url(),
  arktype: "string.url",
}, {
  sent: "x",
  gives: ["uuid", {}, "Muss eine gültige UUID sein"],
  valibot: text(v.uuid()),
  zod: (z) => z.string().uuid(),
  arktype: "string.uuid",
  effect: S.String.check(S.isUUID()),
}, {
  sent: "x",
  gives: ["iso_date_time", {}, "Muss ein Zeitpunkt im Format ISO 8601 sein"],
  valibot: text(v.isoTimestamp()),
  zod: (z) => z.string().datetime(),
  arktype: "string.date.iso",
}, {
  sent: "x",
  gives: ["regex", {}, "Hat nicht das erwartete Format"],
  valibot: text(v.regex(/^\d$/)),
  zod: (z) => z.string().regex(/^\d$/),
  arktype: /^\d$/,
  effect: S.String.check(S.isPattern(/^\d$/)),
}, {
  sent: "x",
  gives: ["starts_with", { prefix: "a" }, "Muss mit „a“ beginnen"],
  valibot: text(v.startsWith("a")),
  zod: (z) => z.string().startsWith("a"),
  effect: S.String.check((S.isStartsWith ?? S.isStartingWith)("a")),
}, {
  sent: "x",
  gives: ["custom", {}, "Ungültiger Wert"],
  valibot: text(v.check(() => false)),
  zod: (z) => z.string().refine(() => false),
  arktype: type.string.narrow(() => false),
  effect: S.String.check(S.makeFilter(() => false)),
}, {
  sent: "x",
  gives: ["custom", {}, "Not nice"],
  valibot: text(v.check(() => false, "Not nice")),
  zod: (z) => z.string().refine(() => false, "Not nice"),
  arktype: type.string.narrow((_, context) => context.reject({ message: "Not nice" })),
  effect: S.String.check(S.makeFilter(() => "Not nice")),
}, {
  sent: "x",
  gives: ["min_length", { min: 3 }, "Invalid name"],
  valibot: text(v.minLength(3, "Invalid name")),
  zod: (z) => z.string().min(3, "Invalid name"),
  arktype: type("string >= 3").configure({ message: "Invalid name" }),
  effect: S.String.check(S.isMaxLength(9, { message: "Invalid name" }), S.isMinLength(3, { message: "Invalid name" })),
}];

const summed = (errors) => errors.map(({ rule, params, detail }) => [rule, params, detail]);

for (const [name, schemaOf] of Object.entries(LIBRARIES)) {
  test(`rules are named alike in JSON and in a form (${name})`, async () => {
    for (const row of ROWS) {
      const schema = schemaOf(row);
      if (!schema) continue;
      assert.deepEqual(summed(await errorsOf(body(schema), { json: { a: row.sent } })), [row.gives]);
      if (row.jsonOnly) continue;
      const fields = row.sent === undefined ? "b=1" : `a=${row.sent}`;
      assert.deepEqual(summed(await errorsOf(form(schema), { form: fields })), [row.gives]);
    }
  });
}

test("zod/mini's rules are zod's", async () => {
  const errors = await errorsOf(body(mini.object({ a: mini.string().check(mini.minLength(3)) })), { json: { a: "" } });
  assert.deepEqual(summed(errors), [["min_length", { min: 3 }, "Muss mindestens 3 Zeichen lang sein"]]);
});

test("a file's size and type", async () => {
  const schemas = [
    v.object({ a: v.pipe(v.file(), v.maxSize(2), v.mimeType(["image/png"])) }),
    z4.object({ a: z4.file().max(2).mime(["image/png"]) }),
  ];
  for (const schema of schemas) {
    const sent = new FormData();
    sent.set("a", new File(["abc"], "a.gif", { type: "image/gif" }));
    assert.deepEqual(summed(await errorsOf(form(schema), { body: sent })), [
      ["max_size", { max: 2 }, "Darf höchstens 2 Byte groß sein"],
      ["mime_type", { types: ["image/png"] }, "Muss vom Typ image/png sein"],
    ]);
  }
});

test("an unknown field is named, by its path or in the message", async () => {
  const unknown = async (schema) => {
    const [{ name, rule, detail }] = await errorsOf(body(schema), { json: { b: 1 } });
    return [name, rule, detail];
  };
  assert.deepEqual(await unknown(v.strictObject({})), ["b", "unknown_field", "Unbekanntes Feld"]);
  assert.deepEqual(await unknown(type({ "+": "reject" })), ["b", "unknown_field", "Unbekanntes Feld"]);
  for (const z of [z3, z4]) {
    assert.deepEqual(await unknown(z.object({}).strict()), ["", "unknown_field", "Darf kein Feld namens b haben"]);
  }
});

test("a rule with no entry keeps the library's message", async () => {
  const errors = await errorsOf(body(v.object({ a: text(v.hexColor()) })), { json: { a: "x" } });
  assert.deepEqual(summed(errors), [["hex_color", {}, 'Invalid hex color: Received "x"']]);
});

test("another library's issues keep their messages", async () => {
  const other = { "~standard": { version: 1, vendor: "other", validate: () => ({ issues: [{ message: "No" }] }) } };
  assert.deepEqual(summed(await errorsOf(body(other), { json: {} })), [["custom", {}, "No"]]);
});
