import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import * as z from "zod";
import { form, get, post, query } from "handspring";
import { fr, localized, localNumber } from "handspring/i18n";
import { appOf, jsonOf, send } from "../support.js";
import { asking, speaking } from "./support.js";

const OFFERED = ["en", "de", "de-CH", "fr", "en-IN", "zh"];
const price = localNumber({ field: "price" });

function shop(schema = v.object({ price: v.number(), count: v.optional(v.number()) })) {
  const route = post("/", { args: { item: form(schema) }, conversions: [price] }, ({ item }) => item);
  return speaking([route], { offered: OFFERED, catalogues: { fr } });
}

const submit = (app, language, fields) => send(app, "/", { form: new URLSearchParams(fields), ...asking(language) });

test("one field reads numbers as the language writes them", async () => {
  const app = shop();
  const written = [["de", "1.234,5"], ["de", "1234,5"], ["en", "1,234.5"], ["fr", "1 234,5"], ["de-CH", "1'234.5"]];
  for (const [language, text] of written) {
    const response = await submit(app, language, { price: text, count: "1.5" });
    assert.equal(response.headers.get("content-language"), language);
    assert.deepEqual(await response.json(), { price: 1234.5, count: 1.5 }, text);
  }
});

test("a number in another notation is refused, and never misread", async () => {
  const app = shop();
  for (const text of ["1.5", "1,234.5", "12.34,5", "1,2,3", ",", "-", "1e3", "x1", "9007199254740993"]) {
    const { errors } = await jsonOf(submit(app, "de", { price: text }), 400);
    assert.deepEqual(errors.map((it) => [it.rule, it.detail]), [["type", "Muss eine Zahl sein"]], text);
  }
});

test("the language reaches a conversion in a union, and behind preprocessing", async () => {
  const schemas = [
    v.object({ price: v.union([v.number(), v.literal("free")]) }),
    z.object({ price: z.preprocess((text) => text.replace("€", ""), z.number()) }),
  ];
  for (const schema of schemas) {
    assert.deepEqual(await jsonOf(submit(shop(schema), "de", { price: "1.234" })), { price: 1234 });
  }
});

test("what it prints reads back", async () => {
  const app = shop();
  const amounts = fc.integer().map((cents) => cents / 100);
  const readsBack = fc.asyncProperty(fc.constantFrom(...OFFERED), amounts, async (locale, amount) => {
    const printed = price.print(amount, { locale });
    assert.deepEqual(await jsonOf(submit(app, locale, { price: printed })), { price: amount });
  });
  await fc.assert(readsBack, { seed: 15, numRuns: 100 });
});

test("a conversion of your own gets the locale, and what it expects is translated", async () => {
  const agrees = localized({
    field: "agrees",
    expected: "a yes",
    parse: (text, { locale }) => text === (locale === "de" ? "ja" : "yes") || undefined,
  });
  const route = get("/", { args: { agrees: query(v.boolean()) }, conversions: [agrees] }, (values) => values);
  const app = speaking([route], { messages: { de: { "a yes": "ein Ja" } } });
  assert.deepEqual(await jsonOf(send(app, "/?agrees=ja", asking("de"))), { agrees: true });
  const [{ rule, detail }] = (await jsonOf(send(app, "/?agrees=yes", asking("de")), 400)).errors;
  assert.deepEqual([rule, detail], ["conversion", "Erwartet: ein Ja"]);
  assert.deepEqual(await jsonOf(send(appOf([route]), "/?agrees=yes", asking("de"))), { agrees: true });
});
