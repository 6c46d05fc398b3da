// Plain input takes shorter ways than the rest. They must never show.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import { body, checked, form, query, resolveArgs } from "handspring";

const LEAVES = [
  v.string(),
  v.number(),
  v.boolean(),
  v.picklist(["a", "1"]),
  v.literal(1),
  v.pipe(v.string(), v.minLength(1), v.maxLength(2), v.description("Short")),
  v.pipe(v.string(), v.regex(/^a/)),
  v.pipe(v.string(), v.trim()),
  v.pipe(v.pipe(v.number(), v.integer()), v.minValue(0), v.maxValue(1)),
  v.pipe(v.number(), v.check((number) => number !== 1)),
  v.fallback(v.optional(v.string()), "fallback"),
  v.optional(v.number(), 5),
  v.nullish(v.string(), "default"),
];
const SCALARS = ["", "a", " a", "abc", "1", 0, 1, 2, -1, 0.5, true, null];
const leaf = fc.constantFrom(...LEAVES);
const key = fc.constantFrom("a", "b", "c");
const wrapped = (inner) =>
  fc.tuple(fc.constantFrom(v.optional, v.nullable, v.nullish, v.exactOptional, v.array), inner).map(([wrap, it]) =>
    wrap(it)
  );
const objectOf = (field) =>
  fc.tuple(fc.constantFrom(v.object, v.strictObject, v.looseObject), fc.dictionary(key, field)).map(([make, entries]) =>
    make(entries)
  );
const bind = async (request, arg) => (await resolveArgs(request, { a: checked(arg) })).a;
const posting = (body, type) =>
  new Request("http://localhost/", { method: "POST", body, headers: { "content-type": type } });

/** Mostly of the schema's structure, so that the rules decide. */
function near(schema) {
  const scalar = fc.constantFrom(...SCALARS);
  if (schema.wrapped) return fc.oneof(near(schema.wrapped), fc.constant(null));
  if (schema.item) return fc.array(near(schema.item), { maxLength: 2 });
  if (!schema.entries) return fc.oneof({ arbitrary: scalar.filter((value) => v.is(schema, value)), weight: 5 }, scalar);
  const fields = Object.entries(schema.entries).map(([name, entry]) => near(entry).map((value) => [name, value]));
  const change = fc.constantFrom(
    (all) => all,
    (all) => all.slice(1),
    (all) => all.toReversed(),
    (all) => [...all, ["z", 1]],
  );
  return fc.tuple(change, ...fields).map(([changed, ...all]) => Object.fromEntries(changed(all)));
}

test("JSON gets valibot's own verdict and output", async () => {
  const { schema } = fc.letrec((tie) => ({
    schema: fc.oneof({ maxDepth: 3 }, leaf, wrapped(tie("schema")), objectOf(tie("schema"))),
  }));
  const cases = objectOf(schema).chain((schema) => fc.tuple(fc.constant(schema), near(schema)));
  const examples = LEAVES.flatMap((a) => SCALARS.map((value) => [[v.object({ a }), { a: value }]]));
  const property = fc.asyncProperty(cases, async ([schema, value]) => {
    const expected = v.safeParse(schema, value);
    const result = await bind(posting(JSON.stringify(value), "application/json"), body(schema));
    assert.equal(result.ok, expected.success);
    if (result.ok) assert.equal(JSON.stringify(result.value), JSON.stringify(expected.output));
  });
  await fc.assert(property, { seed: 11, numRuns: 1500, examples });
});

test("text binds alike beside a conversion that applies to none of it", async () => {
  const conversions = [{ field: "other", parse: String }];
  const field = fc.oneof(leaf, wrapped(leaf), wrapped(wrapped(leaf)));
  const name = fc.oneof({ arbitrary: key, weight: 8 }, fc.constantFrom("a[]", "a[1]", "_a", "!b", "ab", "a.b"));
  const text = fc.array(fc.tuple(name, fc.constantFrom("", "+", "a", "1", "0", "-0", "01", "on", "a,1")), {
    maxLength: 4,
  })
    .map((pairs) => pairs.map((pair) => pair.join("=")).join("&"));
  const property = fc.asyncProperty(fc.oneof(field, objectOf(field)), text, async (schema, text) => {
    for (
      const [arg, request] of [
        [query, () => new Request(`http://localhost/?${text}`)],
        [form, () => posting(text, "application/x-www-form-urlencoded")],
      ]
    ) {
      const outcome = (options) =>
        resolveArgs(request(), { a: checked(arg(schema)) }, options).then(({ a }) => a.ok ? a : a.issues, String);
      assert.deepEqual(await outcome(), await outcome({ conversions }));
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 1500 });
});

test("a schema's own code runs once, also on input that is refused", async () => {
  let calls = 0;
  const schema = v.object({ a: v.pipe(v.number(), v.check(() => ++calls > 0)), b: v.string() });
  assert.equal((await bind(posting('{"a":1,"b":2}', "application/json"), body(schema))).ok, false);
  assert.equal(calls, 1);
});
