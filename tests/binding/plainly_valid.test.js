// Plainly valid JSON is accepted without asking its library. The verdict and the value must still be the library's.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import * as z from "zod";
import * as mini from "zod/mini";
import { body, post } from "handspring";
import { appOf, send } from "../support.js";

const SEED = 16;
const NUMBERS = [-1, 0, 1, 1.5, 2, 3, 4, 2 ** 31];
const STRINGS = ["", "a", "ab", "abc", "😀", "😀😀", " a", "a@b.de", "https://a.de", " https://a.de "];
const SAMPLES = [undefined, null, true, ...NUMBERS, ...STRINGS, [], [1], [1, 2], [0], ["a"], {}];

const LIBRARIES = {
  valibot: {
    objects: [v.object, v.strictObject],
    fields: [
      v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(3)),
      v.pipe(v.pipe(v.number(), v.minValue(2)), v.minValue(0), v.description("Nested")),
      v.pipe(v.number(), v.gtValue(1), v.multipleOf(2)),
      v.pipe(v.string(), v.minLength(2), v.maxLength(2)),
      v.pipe(v.string(), v.minValue("ab")),
      v.pipe(v.string(), v.trim(), v.maxLength(1)),
      v.pipe(v.array(v.pipe(v.number(), v.minValue(1))), v.minLength(2)),
      v.optional(v.boolean()),
      v.nullish(v.string(), "filled"),
      v.nullable(v.picklist(["a", "ab"])),
    ],
  },
  "zod 4": {
    objects: [z.object, z.strictObject, z.looseObject, mini.object],
    fields: [
      z.number().int().min(1).max(3),
      z.number().gt(1).lt(4),
      z.number().multipleOf(2),
      z.int32(),
      z.coerce.number().positive(),
      z.string().min(1),
      z.string().min(2).max(2),
      z.string().max(1),
      z.string().length(2),
      z.string().trim().max(1),
      z.email(),
      z.url(),
      z.array(z.number().min(1)).min(2),
      z.boolean().optional(),
      z.string().default("filled"),
      z.string().default("filled").optional(),
      z.string().optional().default("filled"),
      z.string().exactOptional(),
      z.string().optional().nullable(),
      z.enum(["a", "ab"]).nullable(),
      z.literal(1).catch(1),
      mini.string().check(mini.minLength(2)),
    ],
  },
};

async function assertAgrees(schema, value) {
  const app = appOf([post("/", { args: { sent: body(schema) } }, ({ sent }) => sent)]);
  const json = JSON.stringify(value);
  const expected = await schema["~standard"].validate(JSON.parse(json));
  const response = await send(app, "/", { json: value });
  const text = await response.text();
  assert.equal(response.status, expected.issues ? 400 : 200, json);
  if (!expected.issues) assert.equal(text, JSON.stringify(expected.value), json);
}

for (const [name, { objects, fields }] of Object.entries(LIBRARIES)) {
  test(`each value meets each field as ${name} decides`, async () => {
    for (const field of fields) {
      const schema = objects[0]({ field });
      for (const sample of SAMPLES) await assertAgrees(schema, { field: sample });
    }
  });

  test(`keys that are missing, undeclared or out of order fare as ${name} decides`, async () => {
    const valid = fields.flatMap((field) => {
      const taken = SAMPLES.filter((sample) => !field["~standard"].validate(sample).issues);
      return taken.map((sample) => ({ field, sample }));
    });
    const pair = fc.constantFrom(...valid);
    const keys = fc.oneof(fc.subarray(["a", "b", "c", "other"]), fc.shuffledSubarray(["a", "b", "c"]));
    const holds = fc.asyncProperty(fc.constantFrom(...objects), pair, pair, pair, keys, (object, a, b, c, sent) => {
      const samples = { a: a.sample, b: b.sample, c: c.sample, other: 1 };
      const value = Object.fromEntries(sent.map((key) => [key, samples[key]]));
      return assertAgrees(object({ a: a.field, b: b.field, c: c.field }), value);
    });
    await fc.assert(holds, { seed: SEED, numRuns: 200 });
  });
}

test("a user's own check on a zod schema runs once, for valid and invalid input", async () => {
  const seen = [];
  const isShort = (text) => seen.push(text) && text.length < 2;
  for (const field of [z.string().refine(isShort), z.stringFormat("short", isShort)]) {
    const app = appOf([post("/", { args: { sent: body(z.object({ field })) } }, () => "ok")]);
    assert.equal((await send(app, "/", { json: { field: "a" } })).status, 200);
    assert.equal((await send(app, "/", { json: { field: "ab" } })).status, 400);
    assert.deepEqual(seen.splice(0), ["a", "ab"]);
  }
});
