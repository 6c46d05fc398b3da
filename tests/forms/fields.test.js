import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as z from "zod";
import { body, checked, get, post, query } from "handspring";
import { fields, reject } from "handspring/forms";
import { languages, localNumber } from "handspring/i18n";
import { testEach } from "../binding/libraries.js";
import { appOf, jsonOf, send } from "../support.js";
import { ruled } from "./rules.js";
import { submit } from "./support.js";

const valuesOf = (form, ...keys) => keys.map((key) => form.at(key).value);

testEach("what was typed is shown letter for letter, with each issue at its field", async (s) => {
  const schema = s.object({ name: ruled(s, "string", { trim: true }), shirt: s.number, age: s.number, born: s.date });
  const form = fields(schema, await submit(schema, "name=+Ada+&shirt=007.50&age=nine&born=2027-02-03"));
  assert.deepEqual(valuesOf(form, "name", "shirt", "age", "born"), [" Ada ", "007.50", "nine", "2027-02-03"]);
  assert.deepEqual(form.at("shirt").errors, []);
  assert.equal(form.at("age").errors.length, 1);
  // A number input would show nothing for it.
  assert.deepEqual(form.at("age").attributes, {
    name: "age",
    id: "age",
    type: "text",
    value: "nine",
    required: true,
    "aria-invalid": "true",
    "aria-describedby": "age-error",
  });
  assert.deepEqual(form.summary, [{ id: "age", name: "age", path: ["age"], message: form.at("age").errors[0] }]);
});

testEach("a blank form has the defaults, and as many rows as it needs", (s) => {
  const player = s.object({ shirt: s.optional(s.number, 9) });
  const form = fields(s.object({
    name: s.string,
    from: s.optional(s.date, new Date("2027-02-03")),
    news: s.optional(s.boolean, true),
    size: s.optional(s.oneOf("s", "m"), "m"),
    players: ruled(s, s.list(player), { minLength: 2 }),
  }));
  assert.deepEqual(valuesOf(form, "name", "from", "size"), ["", "2027-02-03", "m"]);
  assert.equal(form.at("news").attributes.checked, true);
  assert.deepEqual(form.at("players").rows.map((row) => row.at("shirt").value), ["9", "9"]);
  assert.equal(form.at("players", 5, "shirt").name, "players[5].shirt");
  assert.deepEqual(form.summary, []);
});

test("a default that changes is asked for each form", () => {
  let count = 0;
  const next = () => ++count;
  for (const schema of [v.object({ n: v.optional(v.number(), next) }), z.object({ n: z.number().default(next) })]) {
    assert.equal(fields(schema).at("n").value, `${count}`);
    assert.equal(fields(schema).at("n").value, `${count}`);
  }
});

testEach("reject adds an issue to a result that was ok, and keeps what was sent", async (s) => {
  const schema = s.object({ email: ruled(s, "string", { trim: true }), shirt: s.number });
  const sent = await submit(schema, "email=+a@b.example&shirt=07");
  const rejected = reject(reject(sent, ["email"], "That address is taken"), [], "Try again later");
  assert.equal(sent.ok, true);
  assert.deepEqual(rejected, {
    ok: false,
    input: { email: " a@b.example", shirt: 7 },
    issues: [
      { in: "form", name: "email", code: "invalid", detail: "That address is taken", path: ["email"] },
      { in: "form", name: "", code: "invalid", detail: "Try again later", path: [] },
    ],
  });
  const form = fields(schema, rejected);
  assert.deepEqual(valuesOf(form, "email", "shirt"), [" a@b.example", "07"]);
  assert.deepEqual([form.at("email").errors, form.errors], [["That address is taken"], ["Try again later"]]);
  assert.deepEqual(form.summary.map(({ id }) => id), ["email", "form"]);
});

testEach("rows whose indices had gaps are numbered anew, and their issues follow them", async (s) => {
  const schema = s.object({ players: s.list(s.object({ shirt: s.number })), scores: s.list(s.number) });
  const sent = await submit(schema, "players[7].shirt=x&players[2].shirt=01&scores[0]=&scores[4]=y");
  const rejected = reject(sent, ["players", 0, "shirt"], "Taken");
  assert.equal(rejected.issues.at(-1).name, "players[2].shirt");
  const form = fields(schema, rejected);
  const shown = (field) => [field.name, field.value, field.errors.length];
  assert.deepEqual(form.at("players").rows.map((row) => shown(row.at("shirt"))), [
    ["players[0].shirt", "01", 1],
    ["players[1].shirt", "x", 1],
  ]);
  assert.deepEqual(form.at("players", 0, "shirt").errors, ["Taken"]);
  assert.deepEqual(form.at("scores").rows.map(shown), [["scores[0]", "", 0], ["scores[1]", "y", 1]]);
  assert.deepEqual(form.summary.map(({ id }) => id).sort(), ["players[0].shirt", "players[1].shirt", "scores[1]"]);
});

testEach("an issue of the whole form, or of a field that it lacks, is the form's own", async (s) => {
  const schema = s.check(s.object({ from: s.number, to: s.number }), ({ from, to }) => from < to, "Wrong way round");
  assert.deepEqual(fields(schema, await submit(schema, "from=2&to=1")).errors, ["Wrong way round"]);
  if (!s.strict) return;
  const strict = s.strict({ a: s.string });
  assert.equal(fields(strict, await submit(strict, "a=1&b=2")).errors.length, 1);
});

testEach("secrets and files are never shown again, not even in a message", async (s) => {
  const card = s.object({ cvc: s.number, holder: s.string });
  const members = { newPassword: s.email, pin: s.oneOf("1", "2"), cards: s.list(card), photo: s.file };
  const schema = s.object(members);
  const data = new FormData();
  const typed = { newPassword: "hunter2", pin: "sesame", "cards[0].cvc": "x9876", "cards[0].holder": "Ada" };
  for (const [name, text] of Object.entries(typed)) data.append(name, text);
  data.append("photo", new File(["portrait"], "me.png"));
  const form = fields(schema, await submit(schema, data), { secret: ["pin", "cards.cvc"] });
  const shown = JSON.stringify([form, ...Object.keys(members).map((key) => form.at(key)), form.at("cards", 0, "cvc")]);
  assert.doesNotMatch(shown, /hunter2|sesame|9876|portrait|me\.png/);
  assert.equal(form.summary.length, 3);
  assert.equal(form.at("cards", 0, "holder").value, "Ada");
  assert.equal(form.at("newPassword").attributes.value, "");
  assert.deepEqual(form.at("photo").attributes, { name: "photo", id: "photo", type: "file", required: true });

  const stored = fields(schema, { value: { newPassword: "$2b$hash", pin: "1" }, secret: ["pin"] });
  assert.deepEqual(valuesOf(stored, "newPassword", "pin"), ["", ""]);
  assert.equal(stored.at("pin").choices.some(({ selected }) => selected), false);
});

testEach("a secret stays out of messages in a row, in a record and in a rule on its whole object", async (s) => {
  const user = s.object({ password: s.email });
  const cases = [
    [s.list(user), "a[3].password=hunter2"],
    [s.record(user), "a.ada.password=hunter2"],
    [s.list(s.record(s.number)), "a[0].password=hunter2"],
    [s.list(s.union(s.object({ password: s.string, n: s.number }), s.number)), "a[0].password=hunter2"],
    [user, 'a={"password":"hunter2"}'],
    [s.object({ password: s.list(s.number) }), "a.password=1&a.password=hunter2"],
  ];
  for (const [member, body] of cases) {
    const schema = s.object({ a: member });
    const form = fields(schema, await submit(schema, body));
    assert.notDeepEqual(form.summary, [], body);
    assert.doesNotMatch(JSON.stringify([form.summary, form.at("a")]), /hunter2/, body);
  }
});

test("the app's own words stay, even where they happen to hold the password", async () => {
  const quoting = ({ input }) => `${input} is weak`;
  const password = v.pipe(v.string(), v.minLength(8, "Too short"), v.regex(/\d/, quoting));
  const schema = v.object({ password });
  const sent = reject(await submit(schema, "password=short"), ["password"], "A short one was leaked");
  const field = fields(schema, sent).at("password");
  assert.deepEqual(field.errors, ["Too short", "Invalid value", "A short one was leaked"]);
  assert.equal(field.attributes.type, "password");
});

test("under into, a field that was not sent shows what it kept", async () => {
  const schema = v.object({ name: v.string(), born: v.date(), shirt: v.number() });
  const existing = { kind: "existing" };
  const resolvers = [{
    supports: (arg) => arg === existing,
    compile: () => () => ({ name: "Ada", born: new Date(0) }),
  }];
  const sent = await submit(schema, "shirt=x", { options: { into: existing }, config: { resolvers } });
  assert.deepEqual(valuesOf(fields(schema, sent), "name", "born", "shirt"), ["Ada", "1970-01-01", "x"]);
});

test("a named argument gives its name to the fields, and id tells two forms apart", async () => {
  const schema = v.object({ city: v.number() });
  const sent = await submit(schema, "home.city=x", { options: { name: "home" } });
  const { name, id, value, errors } = fields(schema, sent, { id: "b" }).at("city");
  assert.deepEqual([name, id, value, errors], ["home.city", "b-home.city", "x", ["Expected a number"]]);
  assert.equal(fields(schema, { name: "home" }).at("city").name, "home.city");
});

test("a query, a bare schema and a body can be shown too", async () => {
  const schema = v.object({ n: v.number(), on: v.date() });
  const show = ({ sent }) => valuesOf(fields(schema, reject(sent, ["n"], "No")), "n", "on");
  const consumes = ["application/json", "application/x-www-form-urlencoded"];
  const app = appOf([
    get("/", { args: { sent: checked(query(schema)) } }, show),
    post("/param", { args: { sent: checked(schema) } }, show),
    post("/body", { args: { sent: checked(body(schema)) }, consumes }, show),
  ]);
  const form = "n=01&on=2027-02-03";
  for (const answer of [send(app, `/?${form}`), send(app, "/param", { form }), send(app, "/body", { form })]) {
    assert.deepEqual(await jsonOf(answer), ["01", "2027-02-03"]);
  }
  assert.deepEqual(await jsonOf(send(app, "/body", { json: { n: 1, on: "2027-02-03" } })), ["1", "2027-02-03"]);
});

test("a result that was made by hand shows its input", () => {
  const schema = v.object({ born: v.date() });
  const form = fields(schema, reject({ ok: true, value: { born: new Date(0) } }, ["born"], "Too old"));
  assert.deepEqual([form.at("born").value, form.at("born").errors], ["1970-01-01", ["Too old"]]);
});

testEach("the fields of all a variant's members are there, and only its tag is required", async (s) => {
  const card = s.object({ by: s.oneOf("card"), digits: ruled(s, "number", { min: 1 }) });
  const schema = s.variant("by", card, s.object({ by: s.oneOf("bank"), iban: s.string }));
  const form = fields(schema, await submit(schema, "by=bank&digits=00&iban=DE"));
  assert.deepEqual(form.at("by").choices.filter((it) => it.selected).map((it) => it.value), ["bank"]);
  assert.equal(form.at("by").attributes.required, true);
  assert.deepEqual(form.at("digits").attributes, {
    name: "digits",
    id: "digits",
    type: "number",
    value: "00",
    step: "any",
  });
});

testEach("records, tuples and recursive schemas have fields", async (s) => {
  const schema = s.object({ prices: s.record(s.number), pair: s.tuple(s.number, s.string), tree: s.tree });
  const body = "prices['a.b']=x&pair[1]=b&tree.on=2027-01-01&tree.kids[3].on=never";
  const form = fields(schema, await submit(schema, body));
  const shown = (...path) => [form.at(...path).name, form.at(...path).value, form.at(...path).errors.length];
  assert.deepEqual(shown("prices", "a.b"), ["prices['a.b']", "x", 1]);
  assert.deepEqual([shown("pair", 0), shown("pair", 1)], [["pair[0]", "", 1], ["pair[1]", "b", 0]]);
  assert.deepEqual(shown("tree", "kids", 0, "on"), ["tree.kids[0].on", "never", 1]);
});

testEach("sets and maps are printed", (s) => {
  const schema = s.object({ tags: s.set(s.string), scores: s.map(s.number, s.number) });
  const form = fields(schema, { value: { tags: new Set(["a", "b"]), scores: new Map([[7, 3]]) } });
  assert.deepEqual([form.at("tags").value, form.at("scores", 7).value], [["a", "b"], "3"]);
}, "set");

test("a path that the schema lacks is an error that names it", () => {
  const form = fields(v.object({ home: v.object({ city: v.string() }) }));
  assert.throws(() => form.at("home", "town"), /no field "town" in "home"/);
});

test("a stored output is printed as the input that gives it", () => {
  const cents = z.codec(z.number(), z.number(), { decode: (euros) => euros * 100, encode: (it) => it / 100 });
  const schema = z.object({ cents, on: z.iso.date().transform((text) => new Date(text)) });
  const form = fields(schema, { value: { cents: 250, on: new Date("2027-02-03") } });
  assert.deepEqual(valuesOf(form, "cents", "on"), ["2.5", "2027-02-03"]);
});

test("a conversion prints in the visitor's language, and a rejection is translated", async () => {
  const schema = v.object({ price: v.pipe(v.number(), v.minValue(1)) });
  const conversions = [localNumber({ field: "price" })];
  const { attributes } = fields(schema, { value: { price: 1234.5 }, conversions, locale: "de" }).at("price");
  assert.deepEqual(attributes, { name: "price", id: "price", type: "text", value: attributes.value, required: true });
  assert.match(attributes.value, /^1\.?234,5$/);

  const messages = { de: { "Too dear": "Zu teuer", "price.cap": "Höchstens {max}" } };
  const config = { conversions, use: [languages({ offered: ["en", "de"], messages })] };
  let sent = await submit(schema, "price=1.234,50", { config, headers: { "accept-language": "de" } });
  sent = reject(reject(sent, ["price"], "Too dear"), ["price"], "Over the cap", { rule: "cap", params: { max: 1000 } });
  assert.deepEqual(sent.input, { price: 1234.5 });
  const field = fields(schema, sent).at("price");
  assert.deepEqual([field.value, field.errors], ["1.234,50", ["Zu teuer", "Höchstens 1.000"]]);
});

testEach("fields that no page would send are shown without a failure", async (s) => {
  const row = s.object({ n: s.number });
  const schema = s.object({ a: s.string, rows: s.list(row), either: s.union(row, s.list(s.number)), any: s.unknown });
  const bodies = ["", "a[0].b=1", "rows=x", "rows[]=x&rows[].n=1", "rows[0]=&rows[0].m=1", 'rows=[{"n":"x"}]'];
  for (const body of [...bodies, "either[x]=1&either[0]=2", "either.n=x", "any[a][0]=1&any=2", "_rows=&!a=1"]) {
    const sent = await submit(schema, body);
    const form = fields(schema, sent);
    JSON.stringify(["a", "rows", "either", "any"].map((key) => form.at(key)));
    assert.equal(form.summary.length > 0, !sent.ok, body);
  }
});
