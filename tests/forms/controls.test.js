import assert from "node:assert/strict";
import { test } from "node:test";
import { html } from "hono/html";
import * as v from "valibot";
import * as z from "zod";
import { fields } from "handspring/forms";
import { spread } from "handspring/views";
import { testEach } from "../binding/libraries.js";
import { ruled } from "./rules.js";
import { rulesOf, submit } from "./support.js";

const rulesFor = (s, member, options) => rulesOf(fields(s.object({ a: member }), options).at("a"));

testEach("text is required only where the schema refuses an empty string", (s) => {
  assert.deepEqual(rulesFor(s, s.string), { type: "text" });
  assert.deepEqual(rulesFor(s, ruled(s, "string", { minLength: 2 })), { type: "text", required: true, minlength: 2 });
  assert.deepEqual(rulesFor(s, s.optional(ruled(s, "string", { minLength: 2 }))), { type: "text", minlength: 2 });
  // Effect has no rule for an address.
  assert.deepEqual(rulesFor(s, s.email), { type: s.name === "Effect" ? "text" : "email", required: true });
});

testEach("maxlength is in the units that a browser counts, and absent where spaces are trimmed first", (s) => {
  const units = s.name === "zod" ? 10 : 5;
  assert.equal(rulesFor(s, ruled(s, "string", { maxLength: 5 })).maxlength, units);
  assert.equal(rulesFor(s, ruled(s, "string", { trim: true, maxLength: 5 })).maxlength, undefined);
});

testEach("a number has its bounds, on its step", (s) => {
  const number = (rules) => rulesFor(s, s.optional(ruled(s, "number", rules)));
  assert.deepEqual(rulesFor(s, s.number), { type: "number", required: true, step: "any" });
  assert.deepEqual(number({ integer: true }), { type: "number", step: 1 });
  assert.deepEqual(number({ integer: true, min: 1, max: 99 }), { type: "number", min: 1, max: 99, step: 1 });
  assert.deepEqual(number({ integer: true, above: 0, below: 1.5 }), { type: "number", min: 1, max: 1, step: 1 });
  assert.deepEqual(number({ step: 5, min: -3, max: 12 }), { type: "number", min: 0, max: 10, step: 5 });
  assert.deepEqual(number({ above: 0.5 }), { type: "number", min: 0.5, step: "any" });
});

testEach("a date gets a date input, or with a time of day a datetime-local one", (s) => {
  const date = ruled(s, "date", { min: new Date("2027-01-01"), max: new Date("2027-12-31T18:00Z") });
  const shown = (text, options) => fields(s.object({ a: date }), { value: { a: new Date(text) }, ...options }).at("a");
  assert.deepEqual(rulesOf(shown("2027-02-03")), {
    type: "date",
    required: true,
    min: "2027-01-01",
    max: "2027-12-31",
  });
  assert.deepEqual(rulesOf(shown("2027-02-03T10:15Z")), {
    type: "datetime-local",
    required: true,
    min: "2027-01-01T00:00",
    max: "2027-12-31T18:00",
    step: "any",
  });
  assert.equal(shown("2027-02-03T10:15Z").value, "2027-02-03T10:15");
  assert.equal(shown("2027-02-03", { withTime: ["a"] }).value, "2027-02-03T00:00");
  assert.equal(rulesFor(s, s.date, { withTime: ["a"] }).type, "datetime-local");
});

test("strings of a known format get their input", () => {
  const typeOf = (s, member) => rulesFor(s, member).type;
  const actions = [v.isoDate(), v.isoDateTime(), v.isoTime(), v.url()];
  const types = ["date", "datetime-local", "time", "url"];
  assert.deepEqual(actions.map((action) => typeOf(v, v.pipe(v.string(), action))), types);
  const members = [z.iso.date(), z.iso.datetime({ local: true }), z.iso.time(), z.url()];
  assert.deepEqual(members.map((member) => typeOf(z, member)), types);
  assert.equal(typeOf(z, z.email({ pattern: z.regexes.unicodeEmail })), "text");
});

test("rules that see a rewritten value are not the browser's to check", () => {
  assert.deepEqual(rulesFor(v, v.pipe(v.number(), v.toMinValue(1), v.minValue(1))), { type: "number", step: "any" });
  assert.deepEqual(rulesFor(z, z.preprocess((it) => it || "none", z.string().min(3))), { type: "text" });
  assert.deepEqual(rulesFor(z, z.string().overwrite((it) => it.slice(0, 3)).max(3)), { type: "text" });
  assert.deepEqual(rulesFor(z, z.string().trim().min(3)), { type: "text", required: true, minlength: 3 });
});

test("a field that cannot be described leaves the others their rules", () => {
  const schema = v.object({ odd: v.custom(() => true), link: v.instance(URL), n: v.pipe(v.number(), v.maxValue(3)) });
  assert.equal(fields(schema).at("n").attributes.max, 3);
  assert.deepEqual(rulesOf(fields(schema).at("odd")), { type: "text" });
});

testEach("a checkbox is required only where it must be ticked", async (s) => {
  const schema = s.object({ news: s.boolean, rules: s.oneOf(true) });
  const form = fields(schema, await submit(schema, "news=off&news=on"));
  assert.deepEqual(form.at("news").attributes, { name: "news", id: "news", type: "checkbox", checked: true });
  const { type, checked, required } = form.at("rules").attributes;
  assert.deepEqual([type, checked, required, form.at("rules").errors.length], ["checkbox", undefined, true, 1]);
});

testEach("choices serve a select, radios and a group of checkboxes", async (s) => {
  const schema = s.object({ size: s.oneOf(1, 2), tags: s.list(s.oneOf("a", "b c")), teams: s.list(s.number) });
  const form = fields(schema, await submit(schema, "size=02&tags=b+c&tags=x&teams=7"));
  assert.deepEqual(form.at("size").choices.map((choice) => choice.attributes), [
    { name: "size", id: "size", type: "radio", value: "1", required: true },
    { name: "size", id: "size:2", type: "radio", value: "2", checked: true, required: true },
  ]);
  const tags = form.at("tags");
  assert.deepEqual([tags.value, tags.errors.length, tags.attributes.multiple], [["b c", "x"], 1, true]);
  assert.deepEqual(tags.choices.map(({ attributes: { id, type, checked } }) => [id, type, checked]), [
    ["tags", "checkbox", undefined],
    ["tags:b%20c", "checkbox", true],
  ]);
  assert.deepEqual(form.summary.map(({ id }) => id), ["tags"]);
  assert.deepEqual([7, 8].map((id) => form.at("teams").choice(id).selected), [true, false]);
});

test("a file input says what it accepts, and need not replace a stored file", () => {
  const image = v.pipe(v.file(), v.mimeType(["image/png", "image/webp"]));
  const accept = "image/png, image/webp";
  assert.deepEqual(rulesFor(v, image), { type: "file", accept, required: true });
  assert.deepEqual(rulesFor(v, v.array(image)), { type: "file", accept, multiple: true });
  assert.deepEqual(rulesFor(v, image, { value: { a: new File([], "a.png") } }), { type: "file", accept });
});

testEach("with its marker, an optional address may be left empty", async (s) => {
  const schema = s.object({ a: s.optional(s.email), b: s.nullable(s.email) });
  const markers = ["a", "b"].map((key) => fields(schema).at(key).marker).map(({ name, value }) => `${name}=${value}`);
  const { value } = await submit(schema, `a=&b=&${markers.join("&")}`);
  assert.deepEqual([value.a, value.b], [undefined, null]);
  assert.equal((await submit(schema, "a=&b=&_a=&_b=on")).issues.length, 2);
});

test("a textarea has no type, value or minlength", () => {
  const schema = v.object({ a: v.pipe(v.string(), v.minLength(3), v.maxLength(9)) });
  assert.deepEqual(fields(schema).at("a").textarea, { name: "a", id: "a", required: true, maxlength: 9 });
});

test("spread writes attributes as markup, in which text stays text", () => {
  const attributes = { value: `"><b>&'`, min: 0, checked: true, disabled: false, id: undefined };
  assert.equal(`${html`<i ${spread(attributes)}>`}`, '<i value="&#34;&#62;&#60;b&#62;&#38;&#39;" min="0" checked>');
  assert.throws(() => spread({ "a onclick": "x" }), /"a onclick" is no name for an attribute/);
});
