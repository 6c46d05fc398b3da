import assert from "node:assert/strict";
import fc from "fast-check";
import { z as z3 } from "zod/v3";
import { test } from "node:test";
import { serverEvent } from "handspring";
import { csv } from "handspring/csv";
import { xml } from "handspring/xml";
import { LIBRARIES, zod3Of } from "../binding/libraries.js";
import { accepting, answer, streamOf } from "./support.js";

const SECRET = "planted";
const LIST_TYPES = ["application/json", "application/x-ndjson", "text/event-stream", "text/csv"];
const VALUE_TYPES = [...LIST_TYPES, "application/xml", "application/x-www-form-urlencoded"];

/**
 * A sample is a schema for any library `s`, and a value of it. `value` passes each object and scalar through `visit`,
 * which may plant the secret there. Every other field is named as a union's other member names its own.
 */
const scalar = fc.constantFrom(["string", "a"], ["number", 1], ["boolean", true], ["date", new Date(0)])
  .map(([type, value]) => ({ schema: (s) => s[type], value: (visit) => visit(value) }));

function objectOf(fields) {
  const mapFields = (change) => Object.fromEntries(Object.entries(fields).map(([key, it]) => [key, change(it)]));
  return {
    schema: (s, more) => s.object({ ...mapFields((it) => it.schema(s)), ...more }),
    value: (visit, more) => visit({ ...mapFields((it) => it.value(visit)), ...more }, true),
  };
}

const WRAPPERS = [
  (it) => ({ schema: (s) => s.list(it.schema(s)), value: (visit) => [it.value(visit), it.value(visit)] }),
  (it) => ({ schema: (s) => s.tuple(it.schema(s)), value: (visit) => [it.value(visit)] }),
  (it) => ({ schema: (s) => s.record(it.schema(s)), value: (visit) => ({ key: it.value(visit) }) }),
  (it) => ({ schema: (s) => s.nullable(it.schema(s)), value: it.value }),
  (it) => objectOf({ maybe: { schema: (s) => s.optional(it.schema(s)), value: it.value } }),
  (it) => ({ schema: (s) => (s.set ?? s.list)(it.schema(s)), value: (visit) => new Set([it.value(visit)]) }),
  (it) => ({
    schema: (s) => s.map?.(s.string, it.schema(s)) ?? s.record(it.schema(s)),
    value: (visit) => new Map([["key", it.value(visit)]]),
  }),
];

/** Schemas of an object in which something other than the object's own fields declares the secret's key. */
const DECOYS = [
  (it) => it,
  (it) => ({
    schema: (s) => s.variant("t", it.schema(s, { t: s.oneOf("x"), hash: s.string }), it.schema(s, { t: s.oneOf("y") })),
    value: (visit) => it.value(visit, { t: "y" }),
  }),
  (it) => ({
    schema: (s) => s.union(it.schema(s, { n: s.positive, hash: s.string }), it.schema(s, { n: s.number })),
    value: (visit) => it.value(visit, { n: 0 }),
  }),
  (it) => ({
    schema: (s) => s.both(it.schema(s), s.object({ n: s.number })),
    value: (visit) => it.value(visit, { n: 0 }),
  }),
  (it) => ({
    // Effect's transforms always declare their output.
    schema: (s) => s.name === "Effect" ? it.schema(s) : s.transform(it.schema(s, { hash: s.string }), withoutHash),
    value: it.value,
  }),
];

function withoutHash({ hash: _, ...others }) {
  return others;
}

const applied = (builders, inner) => fc.tuple(fc.constantFrom(...builders), inner).map(([build, it]) => build(it));
const { object } = fc.letrec((tie) => ({
  any: fc.oneof({ maxDepth: 3 }, scalar, tie("object"), applied(WRAPPERS, tie("any"))),
  object: applied(DECOYS, fc.dictionary(fc.constantFrom("a", "b"), tie("any"), { minKeys: 1 }).map(objectOf)),
}));

class Entity {}
const HIDING_PLACES = [
  (fields) => ({ ...fields, hash: SECRET }),
  (fields) => ({ ...fields, [SECRET]: { deep: [SECRET] } }),
  (fields) => Object.assign(new Entity(), fields, { hash: SECRET }),
  (fields) => ({ toJSON: () => ({ ...fields, hash: SECRET }) }),
  (fields) => new Map(Object.entries({ ...fields, hash: SECRET })),
];

/** The sample's value with the secret at one place: beside an object's fields, or in an object for a scalar. */
function plant(sample, place, hide) {
  let places = 0;
  const clean = sample.value((value) => (places++, value));
  let index = 0;
  let isBesideFields;
  const planted = sample.value((value, isObject) => {
    if (index++ !== place % places) return value;
    isBesideFields = isObject;
    return hide(isObject ? value : {});
  });
  return { clean, planted, isBesideFields };
}

async function bodyOf(result, accept, returns) {
  const response = await answer(result, accepting(accept, { returns, converters: [csv(), xml()], produces: accept }));
  return { status: response.status, text: await response.text(), reported: response.reported };
}

for (const s of [...LIBRARIES, zod3Of(z3, "zod/v3")]) {
  test(`a secret at an undeclared place appears in no format and no stream (${s.name})`, async () => {
    const property = fc.asyncProperty(object, fc.nat(), fc.constantFrom(...HIDING_PLACES), async (sample, at, hide) => {
      const returns = s.list(sample.schema(s));
      const { clean, planted, isBesideFields } = plant(sample, at, hide);
      const ways = [
        ...VALUE_TYPES.map((type) => [type, (value) => [value]]),
        ...LIST_TYPES.map((type) => [type, (value) => streamOf(value, serverEvent(value))]),
      ];
      for (const [type, wrap] of ways) {
        const { status, text, reported } = await bodyOf(wrap(planted), type, returns);
        assert.doesNotMatch(text, new RegExp(SECRET), type);
        assert.equal(status, isBesideFields ? 200 : 500, `${type}: ${reported[0]}`);
        if (isBesideFields) assert.equal(text, (await bodyOf(wrap(clean), type, returns)).text, type);
        else assert.match(reported[0].message, /contradicts returns/);
      }
    });
    await fc.assert(property, { seed: 11, numRuns: 30 });
  });
}
