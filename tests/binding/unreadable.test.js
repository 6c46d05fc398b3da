import assert from "node:assert/strict";
import { test } from "node:test";
import { Schema as E } from "effect";
import * as v from "valibot";
import { z as z3 } from "zod/v3";
import { body, post, query } from "handspring";
import { faultsOf, valueOf } from "../args/support.js";
import { appOf, jsonOf, send } from "../support.js";

/** A schema of a library that tells nothing of its shape. */
const opaque = (schema) => ({ "~standard": { ...schema["~standard"], vendor: "other" } });
const digits = v.pipe(v.string(), v.digits());

test("an object schema with no readable shape gets the query", async () => {
  const paging = v.object({ page: v.optional(digits, "1") });
  for (const schema of [opaque(v.optional(paging, {})), v.lazy((_input) => v.optional(paging, {}))]) {
    assert.deepEqual(await valueOf(query(schema), "page=5"), { page: "5" });
    assert.deepEqual(await valueOf(query(schema), "a.page=5"), { page: "5" });
    assert.deepEqual(await valueOf(query(schema), ""), { page: "1" });
    assert.deepEqual(await faultsOf(query(schema), "page=x"), ["page invalid"]);
  }
  const custom = v.optional(v.custom((it) => typeof it?.page === "string"));
  assert.deepEqual(await valueOf(query(custom), "page=5"), { page: "5" });
});

test("an optional one is absent until one of its fields is sent", async () => {
  const range = opaque(v.optional(v.object({ from: digits, to: digits })));
  assert.equal(await valueOf(query(range), "other=1"), undefined);
  assert.deepEqual(await faultsOf(query(range), "from=1"), ["to missing"]);
});

test("any other schema with no readable shape reads only its name", async () => {
  const parsed = v.optional(v.pipe(v.unknown(), v.transform(JSON.parse)));
  for (const schema of [v.optional(v.string()), v.optional(v.array(v.string())), v.unknown(), parsed]) {
    assert.equal(await valueOf(query(opaque(schema)), "other=1"), undefined);
  }
});

test("an object of zod 3 or Effect also binds under its argument's name", async () => {
  for (const schema of [z3.object({ n: z3.number() }), E.toStandardSchemaV1(E.Struct({ n: E.Number }))]) {
    for (const text of ["n=1", "a.n=1", "a[n]=1&n=2"]) assert.deepEqual(await valueOf(query(schema), text), { n: 1 });
  }
});

test("a JSON string loses its quotes for a string of zod 3 or Effect", async () => {
  for (const schema of [z3.string(), E.toStandardSchemaV1(E.String)]) {
    const app = appOf([post("/", { args: { text: body(schema) } }, ({ text }) => ({ text }))]);
    assert.deepEqual(await jsonOf(send(app, "/", { json: "a" })), { text: "a" });
  }
});
