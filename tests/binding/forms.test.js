import assert from "node:assert/strict";
import { checked, derive, form, query } from "handspring";
import { describeFile, faultsOf, multipart, valueOf } from "../args/support.js";
import { testEach } from "./libraries.js";

const constant = (value) => derive({}, () => value);

testEach("in a form, an absent required box is false and an absent required list is empty", async (s) => {
  const Prefs = s.object({
    on: s.boolean,
    tags: s.list(s.string),
    o: s.object({ on: s.boolean }),
    maybe: s.optional(s.boolean),
  });
  assert.deepEqual(await valueOf(form(Prefs), { form: "" }), { on: false, tags: [], o: { on: false } });
  assert.deepEqual(await faultsOf(query(Prefs)), ["o.on missing", "on missing", "tags missing"]);
  assert.deepEqual(await faultsOf(form(s.boolean), { form: "" }), ["a missing"]);
});

testEach("a blank string field stays empty, and other blanks take the default", async (s) => {
  const arg = form(s.object({ t: s.optional(s.string, "x"), n: s.optional(s.number, 7), d: s.nullable(s.date) }));
  assert.deepEqual(await valueOf(arg, { form: "t=&n=&d=" }), { t: "", n: 7, d: null });
});

testEach("a marker stands for a box that was shown", async (s) => {
  const box = s.optional(s.boolean, true);
  const arg = query(s.object({ on: box, tags: s.optional(s.list(s.number)), o: s.optional(s.object({ on: box })) }));
  assert.deepEqual(await valueOf(arg), { on: true });
  assert.deepEqual(await valueOf(arg, "_on=&_tags=1&_o.on=1"), { on: false, tags: [], o: { on: false } });
  assert.deepEqual(await valueOf(arg, "_on=1&on=on&_tags=1&tags=2&o._on"), { on: true, tags: [2], o: { on: false } });
});

testEach("a fallback stands in for a field that was not sent", async (s) => {
  const arg = query(s.strict({ n: s.number, tags: s.list(s.string) }));
  assert.deepEqual(await valueOf(arg, "!n=1&!tags=x"), { n: 1, tags: ["x"] });
  assert.deepEqual(await valueOf(arg, "!n=1&n=2&tags=y&!tags=x"), { n: 2, tags: ["y"] });
}, "strict");

testEach("a declared field is never a marker", async (s) => {
  const arg = query(s.object({ _id: s.string, id: s.optional(s.boolean) }));
  assert.deepEqual(await valueOf(arg, "_id=7"), { _id: "7" });
});

testEach("files bind anywhere in a form, and an input left empty is absent", async (s) => {
  const arg = form(
    s.object({ o: s.object({ f: s.file }), many: s.list(s.file), none: s.optional(s.file), raw: s.bytes }),
  );
  const unchosen = { filename: "", type: "application/octet-stream" };
  const sent = multipart(
    ["o[f]", "", { filename: "empty.txt", type: "text/plain" }],
    ["many[]", "1", { filename: "1.png", type: "image/png" }],
    ["many[]", "", unchosen],
    ["many[]", "2", { filename: "2" }],
    ["none", "", unchosen],
    ["raw", [0, 255], { filename: "raw" }],
  );
  const { o, many, ...rest } = await valueOf(arg, sent);
  assert.deepEqual(await Promise.all([o.f, ...many].map(describeFile)), [
    ["empty.txt", "text/plain", ""],
    ["1.png", "image/png", "1"],
    ["2", "application/octet-stream", "2"],
  ]);
  assert.deepEqual(rest, { raw: Uint8Array.of(0, 255) });
});

testEach("text is no file, and a file is no text", async (s) => {
  const arg = form(s.object({ f: s.file, t: s.string, n: s.number }));
  const file = { filename: "x" };
  assert.deepEqual(await faultsOf(arg, multipart(["f", "x.png"], ["t", "1", file], ["n", "1", file])), [
    "f type",
    "n type",
    "t type",
  ]);
  assert.deepEqual(await faultsOf(arg, { form: "f=&t=&n=1" }), ["f missing"]);
});

testEach("into keeps what is absent, clears what is blank, and leaves the original alone", async (s) => {
  const Player = s.object({
    name: s.string,
    age: s.optional(s.number),
    active: s.boolean,
    tags: s.list(s.string),
    home: s.object({ city: s.string, zip: s.string }),
  });
  const stored = () => ({ id: 7, name: "Ada", age: 20, active: true, tags: ["x", "y"], home: { city: "A", zip: "1" } });
  const existing = stored();
  const edit = (sent) =>
    valueOf(form(Player, { into: "existing" }), { form: sent }, { args: { existing: constant(existing) } });
  assert.deepEqual(await edit("id=8"), stored());
  assert.deepEqual(await edit("home.city=B&tags=z"), { ...stored(), tags: ["z"], home: { city: "B", zip: "1" } });
  const { age: _, ...ageless } = stored();
  assert.deepEqual(await edit("name=&age=&_active=&_tags="), { ...ageless, name: "", active: false, tags: [] });
  assert.deepEqual(existing, stored());
});

testEach("into runs no transform on what it keeps, and takes a stored null for absent", async (s) => {
  const Item = s.object({ cents: s.transform(s.number, (n) => n * 100), note: s.optional(s.string), n: s.number });
  const arg = form(Item, { into: constant({ cents: 500, note: null, n: 1 }) });
  assert.deepEqual(await valueOf(arg, { form: "n=2" }), { cents: 500, note: null, n: 2 });
  assert.deepEqual(await valueOf(arg, { form: "cents=6&note=x" }), { cents: 600, note: "x", n: 1 });
});

testEach("under into, a marker clears a choice that was left unmade", async (s) => {
  const Choices = s.object({ size: s.optional(s.oneOf("s", "m")), team: s.nullable(s.number) });
  const arg = form(Choices, { into: constant({ size: "m", team: 3 }) });
  assert.deepEqual(await valueOf(arg, { form: "_size=&_team=" }), { team: null });
});

testEach("under into, a variant keeps its tag unless another is sent", async (s) => {
  const Pay = s.variant(
    "by",
    s.object({ by: s.oneOf("card"), n: s.number }),
    s.object({ by: s.oneOf("bank"), iban: s.string }),
  );
  const arg = form(Pay, { into: constant({ id: 7, by: "card", n: 1 }) });
  assert.deepEqual(await valueOf(arg, { form: "n=2" }), { id: 7, by: "card", n: 2 });
  assert.deepEqual(await valueOf(arg, { form: "by=bank&iban=x" }), { id: 7, by: "bank", iban: "x" });
});

testEach("a box that must be ticked outranks its hidden field", async (s) => {
  const arg = form(s.object({ terms: s.oneOf(true) }));
  assert.deepEqual(await valueOf(arg, { form: "terms=0&terms=on" }), { terms: true });
  assert.deepEqual(await faultsOf(arg, { form: "terms=0" }), ["terms type"]);
});

testEach("checked gives the input back, and each issue's path points into it", async (s) => {
  const arg = checked(
    form(s.object({ name: s.string, n: s.number, l: s.list(s.object({ on: s.date, n: s.positive })) })),
  );
  const { ok, input, issues } = await valueOf(arg, { form: "n=x&l[5].on=2024-02-29&l[5].n=0&other=1" });
  assert.deepEqual([ok, input], [false, { n: "x", l: [{ on: new Date("2024-02-29"), n: 0 }] }]);
  const found = issues.map(({ name, path }) => [name, path.reduce((value, key) => value[key], input)]);
  assert.deepEqual(found.sort(), [["l[5].n", 0], ["n", "x"], ["name", undefined]]);
  assert.deepEqual(await valueOf(arg, { form: "name=A&n=1" }), { ok: true, value: { name: "A", n: 1, l: [] } });
});
