import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import * as z from "zod";
import { ArgumentError, body, cookie, derive, form, get, header, matrix, part, post, query } from "handspring";
import { es, fr, ja, translate } from "handspring/i18n";
import { xml } from "handspring/xml";
import { de } from "../../src/i18n/catalogues/de.ts";
import { en } from "../../src/i18n/catalogues/en.ts";
import { zh } from "../../src/i18n/catalogues/zh.ts";
import { jsonOf, send } from "../support.js";
import { asking, detailsOf, errorsOf, speaking } from "./support.js";

const inGerman = (messages) => ({ messages: { de: messages } });

test("a message is found by field and rule, by rule, in the schema, and in the catalogue", async () => {
  const team = (own) =>
    form(v.object({ players: v.array(v.object({ name: v.pipe(v.string(), v.minLength(3, own)) })) }));
  const sent = { form: "players[4].name=x" };
  const keys = ["players[4].name.min_length", "players.name.min_length", "name.min_length", "min_length", "Too short"];
  for (const [index, key] of keys.entries()) {
    const messages = Object.fromEntries(keys.slice(index).map((it) => [it, `${it}: {min}`]));
    assert.deepEqual(await detailsOf(team("Too short"), sent, inGerman(messages)), [`${key}: 3`]);
  }
  const unrelated = inGerman({ "other.min_length": "x", "players.min_length": "x" });
  assert.deepEqual(await detailsOf(team("Too short"), sent, unrelated), ["Too short"]);
  assert.deepEqual(await detailsOf(team(), sent, unrelated), ["Muss mindestens 3 Zeichen lang sein"]);
});

test("a schema's own message for a missing or unreadable value stays, unless the app has one", async () => {
  const arg = form(v.object({ a: v.number("Give a number"), b: v.number("Give a number") }));
  assert.deepEqual(await detailsOf(arg, { form: "a=x" }), ["Give a number", "Give a number"]);
  const options = inGerman({ "a.type": "Zahl", required: "Fehlt" });
  assert.deepEqual(await detailsOf(arg, { form: "a=x" }, options), ["Zahl", "Fehlt"]);
});

test("a message may be a function, with plurals and numbers in its language", async () => {
  const options = inGerman({
    min_value: ({ min }, { plural, locale }) => `${locale}: ${plural(min, { one: "# Tor", other: "# Tore" })}`,
  });
  const detail = (min) => detailsOf(query(v.pipe(v.number(), v.minValue(min))), { path: "/?a=0" }, options);
  assert.deepEqual([await detail(1), await detail(1000)], [["de: 1 Tor"], ["de: 1.000 Tore"]]);
});

test("a region has its language's messages under its own, and never another language's", async () => {
  const options = {
    offered: ["en", "de-CH"],
    messages: { en: { type: "English" }, de: { required: "de", "b.required": "de" }, "de-CH": { "b.required": "CH" } },
  };
  const arg = query(v.object({ a: v.string(), b: v.string(), c: v.number() }));
  assert.deepEqual(await detailsOf(arg, { path: "/?c=x" }, options, "de-CH"), ["de", "CH", "Muss eine Zahl sein"]);
});

test("each catalogue has every key, and fills every placeholder", async () => {
  const isTitle = (key) => /^[45]/.test(key);
  assert.deepEqual(Object.keys(en), Object.keys(de).filter((key) => !isTitle(key)));
  const placeholders = (message) =>
    `${message}`.match(/\b(min|max|length|size|values|count|divisor|types|keys)\b/)?.[0];
  for (const catalogue of [zh, es, fr, ja]) {
    assert.deepEqual(Object.keys(catalogue), Object.keys(de));
    for (const key in de) assert.equal(placeholders(catalogue[key]), placeholders(de[key]), key);
  }

  const options = { offered: ["en", "zh", "es", "fr", "ja"], catalogues: { es, fr, ja } };
  const expected = {
    en: "Must have at least 1 character",
    zh: "至少需要 1 个字符",
    es: "Debe tener al menos 1 carácter",
    fr: "Doit contenir au moins 1 caractère",
    ja: "1文字以上で入力してください",
  };
  for (const [language, detail] of Object.entries(expected)) {
    assert.deepEqual(await detailsOf(query(z.string().min(1)), { path: "/?a=" }, options, language), [detail]);
  }
});

test("the binder's own messages are translated", async () => {
  const multipart = new FormData();
  multipart.set("a", "x");
  const one = (schema) => v.object({ a: schema });
  const cases = [
    [form(one(v.bigint())), { form: "a=x" }, "Muss eine ganze Zahl sein"],
    [form(one(v.file())), { form: "a=x" }, "Muss eine Datei sein"],
    [form(one(v.string())), { form: "a[b]=x" }, "Muss ein einzelner Wert sein"],
    [form(one(v.object({ b: v.string() }))), { form: "a={" }, "Fehlerhaftes JSON"],
    [form(v.strictObject({})), { form: "b=1" }, "Unbekanntes Feld"],
    [form(v.record(v.string(), v.string())), { form: "__proto__=1" }, "Unbekanntes Feld"],
    [body(one(v.instance(Uint8Array))), { json: { a: "%" } }, "Muss eine Datei oder Base64 sein"],
    [body(one(v.object({}))), { json: { a: [] } }, "Muss ein Objekt mit benannten Feldern sein"],
    [part(v.pipe(v.string(), v.minLength(2))), { body: multipart }, "Muss mindestens 2 Zeichen lang sein"],
    [header(v.number()), { headers: { a: "x" } }, "Muss eine Zahl sein"],
    [cookie(), {}, "Pflichtfeld"],
  ];
  for (const [arg, request, detail] of cases) assert.deepEqual(await detailsOf(arg, request), [detail]);

  const app = speaking([get("/:x/:y", { args: { a: matrix() } }, () => "ok")]);
  const { errors } = await jsonOf(send(app, "/x;a=1/y;a=2", asking("de")), 400);
  assert.equal(errors[0].detail, "Muss ein einzelner Wert sein");
});

test("an issue of the app's own is translated by its rule or by its text, once", async () => {
  const issue = { in: "query", name: "a", code: "invalid", detail: "Taken", path: [] };
  const refusing = (more) =>
    derive({}, () => {
      throw new ArgumentError([{ ...issue, ...more }]);
    });
  const options = inGerman({ Taken: "Vergeben", Vergeben: "Twice", "a.taken": "{by} hat das" });
  assert.deepEqual(await detailsOf(refusing(), {}, options), ["Vergeben"]);
  assert.deepEqual(await detailsOf(refusing({ rule: "taken", params: { by: "Ada" } }), {}, options), ["Ada hat das"]);
});

test("no secret gets into a message or its params, whether it was sent or expected", async () => {
  const SECRET = "s3cr3t-t0ken";
  const nosy = inGerman({ one_of: "{values}", starts_with: ({ prefix }) => prefix });
  const cases = [
    [header(v.pipe(v.string(), v.hexColor())), { headers: { a: SECRET } }],
    [header(v.pipe(v.string(), v.check(() => false, ({ input }) => `Bad ${input}`))), { headers: { a: SECRET } }],
    [header(v.literal(SECRET)), { headers: { a: "guess" } }],
    [cookie(z.string().startsWith(SECRET)), { headers: { cookie: "a=guess" } }],
    [query(v.literal(SECRET, "Wrong code")), { path: "/?a=guess" }],
    [form(v.object({ password: v.pipe(v.string(), v.minLength(20), v.email()) })), { form: `password=${SECRET}` }],
  ];
  for (const [arg, request] of cases) {
    for (const options of [{}, nosy]) {
      assert.doesNotMatch(JSON.stringify(await errorsOf(arg, request, options)), /s3cr/);
    }
  }
  assert.deepEqual(await detailsOf(...cases[1]), ["Ungültiger Wert"]);
  const [{ rule, params }] = await errorsOf(header(z.string().min(20)), { headers: { a: SECRET } });
  assert.deepEqual([rule, params], ["min_length", { min: 20 }]);
});

test("a client's field name finds nothing on a prototype", async () => {
  const arg = body(v.record(v.string(), v.pipe(v.string(), v.check(() => false, "toString"))));
  assert.deepEqual(await detailsOf(arg, { json: { valueOf: "x" } }, inGerman({})), ["toString"]);
});

test("translate() gives the app's texts, else the first language's, else the key", async () => {
  const texts = ({ t }) => [t("hello", { name: "{n}", n: 1234 }), t("bye"), t("Only {n} {m}", { n: 2 })];
  const messages = { en: { hello: "Hello", bye: "Bye" }, de: { hello: "Hallo {name}, {n}" } };
  const app = speaking([get("/", { args: { t: translate() } }, texts)], { messages });
  assert.deepEqual(await jsonOf(send(app, "/", asking("de"))), ["Hallo {n}, 1.234", "Bye", "Only 2 {m}"]);
});

test("the binder's messages for XML are translated", async () => {
  const Doc = v.object({ n: v.number(), s: v.string(), o: v.object({ b: v.string() }) });
  const app = speaking([post("/", { args: { doc: body(Doc) }, converters: [xml()] }, () => "ok")]);
  const init = { body: "<r><n>x</n><s><b>1</b></s><o>text</o></r>", ...asking("de", { "content-type": "text/xml" }) };
  const { errors } = await jsonOf(send(app, "/", init), 400);
  assert.deepEqual(Object.fromEntries(errors.map(({ name, rule }) => [name, rule])), {
    n: "type",
    s: "single_value",
    o: "type",
  });
  for (const { detail } of errors) assert.match(detail, /^Muss /);
});
