// Input that could be taken for something else.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import { attribute, body, checked, derive, form, get, param, post, query } from "handspring";
import { appOf, issuesOf, jsonOf, send } from "../support.js";

const Person = v.object({ name: v.optional(v.string()) });
const echo = (it, config) => appOf([post("/", { args: { it }, ...config }, ({ it }) => ({ it }))]);
const valueOf = async (it, init, url = "/") => (await jsonOf(send(echo(it), url, { method: "POST", ...init }))).it;
const over = (existing) => ({ into: derive({}, () => existing) });

test("in a union, an array is never taken for an object", async () => {
  const people = [{ name: "Ada" }];
  for (const options of [[Person, v.array(Person)], [v.array(Person), Person]]) {
    const Either = v.union(options);
    assert.deepEqual(await valueOf(body(Either), { json: people }), people);
    assert.deepEqual(await valueOf(body(Either), { json: people[0] }), people[0]);
    assert.deepEqual(await valueOf(body(v.objectAsync({ a: v.optional(Either) })), { json: { a: people } }), {
      a: people,
    });
    assert.deepEqual(await valueOf(query(Either), {}, "/?it[0].name=Ada"), people);
    await jsonOf(send(echo(body(Either)), "/", { json: [{ name: 5 }] }), 400);
  }
  const Json = v.lazy(() => v.union([v.number(), v.record(v.string(), Json), v.array(Json)]));
  assert.deepEqual(await valueOf(body(Json), { json: { a: [1, { b: [] }] } }), { a: [1, { b: [] }] });
  const interceptors = [{ before: ({ attributes }) => attributes.set("it", []) }];
  assert.deepEqual(await issuesOf(send(echo(attribute(Person), { interceptors }), "/", { method: "POST" })), [
    "attribute it type",
  ]);
});

test("a lazy schema that looks at its input is not judged without it", async () => {
  const Either = v.lazy((input) => typeof input === "object" ? Person : v.string());
  assert.deepEqual(await valueOf(body(Either), { json: { name: "Ada" } }), { name: "Ada" });
});

test("a JSON number that overflows is refused", async () => {
  for (const a of [v.number(), v.union([v.number(), v.string()])]) {
    const sent = send(echo(body(v.object({ a }))), "/", {
      body: '{"a":1e999}',
      headers: { "content-type": "application/json" },
    });
    assert.deepEqual(await issuesOf(sent), ["body a type"]);
  }
});

test("a range of types is no body's type", async () => {
  await jsonOf(send(echo(body(Person)), "/", { json: {}, headers: { "content-type": "application/*+json" } }), 415);
});

test("a row of unknown fields has no effect", async () => {
  const Team = v.object({ people: v.optional(v.array(Person)) });
  const team = { people: [{ name: "Ada" }] };
  assert.deepEqual(await valueOf(form(Team), { form: "people[0].nope=1" }), {});
  assert.deepEqual(await valueOf(form(Team, over(team)), { form: "people[0].nope=1" }), team);
  assert.deepEqual(await valueOf(form(Team, over(team)), { form: "people[0].nope=1&_people=" }), { people: [] });
});

test("into lets no null pass for an object, and keeps fields beside a frozen output", async () => {
  await jsonOf(send(echo(form(Person, over(null))), "/", { method: "POST" }), 400);
  const Frozen = z.object({ name: z.string(), home: z.object({ city: z.string() }).readonly() }).readonly();
  const edited = await valueOf(form(Frozen, over({ id: 1, name: "Ada", home: { id: 2, city: "A" } })), {
    form: "home.city=B",
  });
  assert.deepEqual(edited, { id: 1, name: "Ada", home: { id: 2, city: "B" } });
});

test("no spelling of a key overrides a path variable", async () => {
  const app = appOf([get("/:on", { args: { it: param(v.object({ on: v.boolean() })) } }, ({ it }) => it)]);
  for (const key of ["on", "[on]", "['on']"]) {
    assert.deepEqual(await jsonOf(send(app, `/false?${key}=true`)), { on: false });
  }
});

test("checked still refuses a required body that is not there", async () => {
  assert.deepEqual(await issuesOf(send(echo(checked(body(Person))), "/", { method: "POST" })), ["body  missing"]);
});
