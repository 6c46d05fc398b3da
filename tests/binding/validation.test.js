import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import { Effect, Schema as E, SchemaGetter } from "effect";
import * as v from "valibot";
import * as z from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { body, cookie, derive, form, header, post } from "handspring";
import { attempt, faultsOf, valueOf } from "../args/support.js";
import { floodsOf, LIBRARIES } from "../fixtures/floods.js";
import { appOf, send, sleep } from "../support.js";

const FLOOD_SIZE = 400_000;
const asJson = (text) => ({ body: text, headers: { "content-type": "application/json" } });

for (const library of Object.keys(LIBRARIES)) {
  test(`${library}: a flood of mistakes is cut short, and a valid body passes`, async () => {
    for (const { name, schema, json, status } of floodsOf(library)) {
      const app = appOf([post("/", { args: { a: body(schema) } }, () => {})]);
      const response = await send(app, "/", asJson(json(name.startsWith("recursive") ? 20_000 : FLOOD_SIZE)));
      assert.equal(response.status, status, name);
      if (status === 400) assert.ok(parseInt((await response.json()).detail) < 50_000, name);
    }
  });

  test(`${library}: a long list keeps its values, and its mistakes their places`, async () => {
    const { object, list, even, finish = (schema) => schema } = LIBRARIES[library];
    const arg = body(finish(object({ a: list(even) })));
    const a = Array.from({ length: 1_000 }, (_, index) => index * 2);
    assert.deepEqual(await valueOf(arg, { json: { a } }), { a });
    const faults = await faultsOf(arg, { json: { a: a.with(3, 1).with(777, 1) } });
    assert.deepEqual(faults, ["a[3] invalid", "a[777] invalid"]);
  });
}

/** Each makes the schema of a list of rows `{ a, b }`, where `a` has two async checks and `b` one. */
const zodRows = (zod) => (first, second, third) =>
  zod.array(zod.object({ a: zod.string().refine(first).refine(second), b: zod.string().transform(third) }));
const ASYNC_ROWS = {
  "valibot": (first, second, third) =>
    v.arrayAsync(v.objectAsync({
      a: v.pipeAsync(v.string(), v.checkAsync(first), v.checkAsync(second)),
      b: v.pipeAsync(v.string(), v.transformAsync(third)),
    })),
  "zod": zodRows(z),
  "zod 3": zodRows(z3),
  "zod/mini": (first, second, third) =>
    mini.array(mini.object({
      a: mini.string().check(mini.refine(first), mini.refine(second)),
      b: mini.pipe(mini.string(), mini.transform(third)),
    })),
  "Effect": (first, second, third) => {
    const step = (run) =>
      E.decode({
        decode: SchemaGetter.checkEffect((text) => Effect.promise(async () => !!await run(text))),
        encode: SchemaGetter.passthrough(),
      });
    return E.toStandardSchemaV1(
      E.Array(E.Struct({ a: E.String.pipe(step(first), step(second)), b: E.String.pipe(step(third)) })),
    );
  },
};

for (const [library, rowsOf] of Object.entries(ASYNC_ROWS)) {
  const json = [{ a: "1", b: "2" }, { a: "3", b: "4" }];

  test(`${library}: an async check runs once for each value`, async () => {
    const seen = [];
    const note = (text) => seen.push(text) && text;
    const noteLater = (text) => Promise.resolve(note(text));
    const arg = body(rowsOf(note, noteLater, noteLater));
    assert.deepEqual(await valueOf(arg, { json }), json);
    assert.deepEqual(seen.sort(), ["1", "1", "2", "3", "3", "4"]);
    const refusing = body(rowsOf(note, (text) => Promise.resolve(text !== "1"), note));
    assert.deepEqual(await faultsOf(refusing, { json }), ["[0].a invalid"]);
  });

  // A rejection that nobody handles ends the test run.
  test(`${library}: a check that rejects or throws is a reported 500, whatever runs beside it`, async () => {
    const slow = () => sleep(2).then(() => true);
    const rejects = () => Promise.reject(new Error("down"));
    const rejectsLate = () => slow().then(rejects);
    const throws = () => assert.fail("down");
    for (
      const checks of [[rejects, rejects, rejects], [slow, rejects, slow], [slow, slow, rejects], [
        rejectsLate,
        slow,
        throws,
      ]]
    ) {
      const app = appOf([post("/", { args: { a: body(rowsOf(...checks)) } }, () => {})]);
      for (const count of [1, 2]) {
        const response = await send(app, "/", { json });
        assert.equal(response.status, 500);
        assert.doesNotMatch(await response.text(), /down/);
        assert.equal(app.reported.length, count);
      }
    }
    await sleep(10);
  });
}

test("a check in a union runs once where the members convert the text alike, or only one can", async () => {
  let runs = 0;
  const counted = v.check(() => ++runs > 0);
  const number = form(v.union([v.pipe(v.number(), counted), v.boolean()]));
  assert.equal(await valueOf(number, { form: "a=5" }), 5);
  const text = form(v.union([v.pipe(v.string(), counted), v.literal("none")]));
  assert.equal(await valueOf(text, { form: "a=none" }), "none");
  assert.equal(runs, 2);
});

test("a user's own loop cannot add issues without end", async () => {
  const refuseEach = (items, context) => items.forEach((_, at) => context.addIssue({ code: "custom", path: [at] }));
  for (
    const schema of [
      v.pipe(v.array(v.number()), v.checkItems(() => false)),
      v.pipe(v.array(v.number()), v.rawCheck(({ dataset, addIssue }) => dataset.value.forEach(() => addIssue()))),
      z.array(z.number()).superRefine(refuseEach),
      z3.array(z3.number()).superRefine(refuseEach),
    ]
  ) {
    const { problem } = await attempt(body(schema), { json: Array(60_000).fill(1) });
    assert.ok(parseInt(problem.detail) < 50_000, problem.detail);
  }
});

test("a fallback still stands in for a flood", async () => {
  const json = Array(60_000).fill(1);
  for (
    const schema of [v.fallback(v.array(v.string()), []), z.array(z.string()).catch([]), z3.string().array().catch([])]
  ) {
    assert.deepEqual(await valueOf(body(schema), { json }), []);
  }
});

test("zod keeps its defaults fresh, and words issues by its own settings", async () => {
  let next = 0;
  const arg = body(z.array(z.number({ error: "A number, please" }).refine(Boolean).default(() => ++next)).length(1));
  assert.equal((await attempt(arg, { json: ["x"] })).problem.errors[0].detail, "A number, please");
  const rows = body(z.array(z.object({ id: z.number().refine(Boolean).default(() => ++next) })));
  const [first, second] = await valueOf(rows, { json: [{}, {}] });
  assert.notEqual(first.id, second.id);
});

test("valibot's global config holds for a body of any size, and a schema works as before elsewhere", async () => {
  const schema = v.object({
    pad: v.array(v.number()),
    url: v.pipe(v.string(), v.url(), v.check((it) => !!new URL(it))),
  });
  v.setGlobalConfig({ abortPipeEarly: true });
  try {
    for (const length of [1, 20_000]) {
      assert.deepEqual(await faultsOf(body(schema), { json: { pad: Array(length).fill(1), url: "no" } }), [
        "url invalid",
      ]);
    }
  } finally {
    v.deleteGlobalConfig();
  }
  assert.equal(v.safeParse(schema.entries.pad, Array(30_000).fill("")).issues.length, 30_000);
});

test("valibot takes no array for an object, under any wrapper or in any step of a pipe", async () => {
  const Options = v.object({ n: v.optional(v.number()) });
  const Either = v.union([Options, v.array(v.number())]);
  for (
    const schema of [
      // valibot 1.0 lacks this one, and `parseJson` below.
      ...v.message ? [v.message(Either, "No")] : [],
      v.config(Either, {}),
      v.pipe(Either, v.readonly()),
      v.lazy(() => Either),
    ]
  ) {
    assert.deepEqual(await valueOf(body(schema), { json: [1, 2] }), [1, 2]);
  }
  const parsed = form(v.pipe(v.string(), v.parseJson?.() ?? v.transform(JSON.parse), Options));
  assert.deepEqual(await valueOf(parsed, { form: 'a={"n":1}' }), { n: 1 });
  assert.deepEqual(await faultsOf(parsed, { form: "a=[1]" }), ["a type"]);
});

test("no message repeats part of a header or a cookie, in any language", async () => {
  const detailOf = async (arg) =>
    (await attempt(arg, { headers: { a: "hunter2-secret", cookie: "a=hunter2-secret; b=x" } })).problem.errors[0]
      .detail;
  const refusing = (word) => v.pipe(v.string(), v.check(() => false, ({ input }) => word(input)));
  const leaking = [
    header(v.pipe(v.string(), v.startsWith("Bearer ", ({ received }) => `Erwartet, aber ${received} erhalten`))),
    header(v.pipe(v.string(), v.startsWith("k_", ({ received }) => `Reçu ${received}`))),
    header(refusing((text) => `收到${text.slice(-6).toUpperCase()}`)),
    header(z.string().refine(() => false, { error: ({ input }) => `Clé inconnue : ${input.split("-")[0]}` })),
    cookie(v.pipe(
      v.object({ a: v.string(), b: v.string() }),
      v.forward(v.check(() => false, ({ input }) => `Passt nicht zu ${input.a.slice(0, 8)}`), ["b"]),
    )),
  ];
  for (const arg of leaking) assert.equal(await detailOf(arg), "Invalid value");
  for (
    const schema of [
      v.pipe(v.string(), v.uuid("Wrong secret")),
      z.uuid("Wrong secret"),
      z3.string().uuid("Wrong secret"),
    ]
  ) {
    assert.equal(await detailOf(header(schema)), "Wrong secret");
  }
});

const over = (schema, stored) => form(schema, { into: derive({}, () => stored) });

test("into: what an object's transform computed or removed stands, and a field's own is not applied twice", async () => {
  const publish = ({ draft: _, ...post }) => ({ ...post, slug: post.title.toLowerCase(), size: post.title.length });
  const double = (number) => number * 2;
  const zodPost = (zod) =>
    zod.object({ title: zod.string(), size: zod.number(), draft: zod.string(), cents: zod.number().transform(double) })
      .transform(publish);
  const fields = {
    title: v.string(),
    size: v.number(),
    draft: v.string(),
    cents: v.pipe(v.number(), v.transform(double)),
  };
  const stored = { id: 7, title: "Old", slug: "old", size: 3, draft: "x", cents: 10 };
  for (const schema of [v.pipe(v.object(fields), v.transform(publish)), zodPost(z), zodPost(z3)]) {
    const edited = await valueOf(over(schema, stored), { form: "title=Newer" });
    assert.deepEqual(edited, { id: 7, title: "Newer", slug: "newer", size: 5, cents: 10 });
  }
  const overwriting = z.object({ title: z.string(), slug: z.string(), draft: z.string() }).overwrite(publish);
  assert.equal((await valueOf(over(overwriting, stored), { form: "title=Newer" })).slug, "newer");
});

test("into: the value shares nothing with the stored one", async () => {
  const make = () => ({ name: "Old", tags: ["b", "a"], home: { on: new Date(0) }, log: [{ by: "Ada" }] });
  const stored = make();
  const tags = v.pipe(v.array(v.string()), v.sortItems());
  const edited = await valueOf(over(v.object({ name: v.string(), tags, home: v.unknown() }), stored), {
    form: "name=New",
  });
  edited.tags.push("c");
  edited.home.on.setTime(1);
  edited.log[0].by = "Eve";
  const unsent = await valueOf(over(tags, stored.tags), { method: "POST" });
  unsent.push("d");
  assert.deepEqual(stored, make());
});

test("ArkType: a flood of mistakes in text that a morph parses is cut short, and valid text passes", async () => {
  const arg = body(type({ tags: type("string.json.parse").to("string[]") }));
  const app = appOf([post("/", { args: { a: arg } }, () => {})]);
  const response = await send(app, "/", { json: { tags: JSON.stringify(Array(100_000).fill(1)) } });
  assert.equal(response.status, 400);
  assert.ok(parseInt((await response.json()).detail) < 50_000);
  const tags = Array(10_000).fill("a");
  const whole = body(type("string.json.parse").to("string[]"));
  const asText = (list) => ({ body: JSON.stringify(list), headers: { "content-type": "text/plain" } });
  const flooded = await send(appOf([post("/", { args: { whole } }, () => {})]), "/", asText(Array(100_000).fill(1)));
  assert.ok(parseInt((await flooded.json()).detail) < 50_000);
  assert.deepEqual(
    await faultsOf(whole, asText(tags.with(7, 1))),
    await faultsOf(whole, asText(tags.slice(0, 9).with(7, 1))),
  );
  assert.deepEqual(await valueOf(whole, asText(tags)), tags);
  assert.deepEqual(await valueOf(arg, { json: { tags: JSON.stringify(tags) } }), { tags });
});

test("Effect: a flood of mistakes in text that is parsed ends at the first, and valid text passes", async () => {
  const Tags = E.fromJsonString(E.Array(E.String));
  const numbers = (count) => JSON.stringify(Array(count).fill(1));
  const cases = [
    [E.Struct({ tags: Tags }), (text) => ({ json: { tags: text } })],
    [E.Array(E.suspend(() => Tags)), (text) => ({ json: [text] })],
    [E.fromJsonString(E.Array(E.String)), (text) => ({ body: text, headers: { "content-type": "text/plain" } })],
  ];
  for (const [schema, requestOf] of cases) {
    const arg = body(E.toStandardSchemaV1(schema));
    assert.equal((await faultsOf(arg, requestOf(numbers(3)))).length, 3);
    assert.equal((await faultsOf(arg, requestOf(numbers(100_000)))).length, 1);
    assert.ok(await valueOf(arg, requestOf(JSON.stringify(Array(30_000).fill("a")))));
  }
});

test("an async check that its library would not wait for is a reported 500, and is never skipped", async () => {
  const refuse = () => Promise.resolve(false);
  const asyncRefuse = async () => await refuse();
  const schemas = [
    v.object({ a: v.pipe(v.string(), v.check(asyncRefuse)) }),
    v.object({ a: v.custom(asyncRefuse) }),
    v.object({ a: v.pipe(v.string(), v.checkAsync(refuse)) }),
    v.object({ a: v.pipeAsync(v.string(), v.checkAsync(refuse)) }),
    type({ a: type("string").narrow(asyncRefuse) }),
  ];
  for (const schema of schemas) {
    const app = appOf([post("/", { args: { a: body(schema) } }, () => {})]);
    assert.equal((await send(app, "/", { json: { a: "x" } })).status, 500);
    assert.match(String(app.reported[0]), /would not wait for/);
  }
});
