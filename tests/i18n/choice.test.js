import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { checked, createApp, get, query, redirect } from "handspring";
import { languages, locale } from "handspring/i18n";
import { jsonOf, send, sleep, warningsOf } from "../support.js";
import { asking, speaking } from "./support.js";

const localeOf = async (app, init, search = "") => (await jsonOf(send(app, `/locale${search}`, init))).locale;

test("Accept-Language is looked up by weight, and an odd one is no error", async () => {
  const app = speaking([], { offered: ["en", "de", "de-CH", "zh-Hant"] });
  const cases = {
    "de": "de",
    "DE-ch": "de-CH",
    "de-AT": "de",
    "de_AT": "de",
    "de-CH-x-zurich": "de-CH",
    "zh-Hant-TW": "zh-Hant",
    "zh": "en",
    "fr, de;q=0.1": "de",
    "en;q=0.5, de ; Q=0.8": "de",
    "de;q=0.5, en;q=0.5": "de",
    "de-AT, en;q=0.9, de;q=0.8": "de",
    "de-AT, de;q=0": "en",
    "*": "en",
    "*, de;q=0.5": "de",
    "en;q=0, *": "de",
    "de;q=2, zh-Hant;q=0.1": "zh-Hant",
    "de;q=abc": "en",
    ';;,,=",de': "de",
    "__proto__, constructor": "en",
    "": "en",
    [`de,${"x-".repeat(5_000)}`]: "de",
  };
  for (const [header, expected] of Object.entries(cases)) {
    assert.equal(await localeOf(app, asking(header)), expected, header);
  }
  assert.equal(await localeOf(app), "en");
});

test("the query outranks the cookie, which outranks the header, and neither counts unless it is named", async () => {
  const app = speaking([], { query: "lang", cookie: "lang" });
  const init = asking("de", { cookie: "a=1; lang=zh" });
  assert.equal(await localeOf(app, init, "?lang=en"), "en");
  assert.equal(await localeOf(app, init, "?lang=xx"), "zh");
  assert.equal(await localeOf(app, asking("de", { cookie: "lang=%E0%A4" }), "?lang=%E0%A4"), "de");
  assert.equal(await localeOf(speaking([]), init, "?lang=en"), "de");
});

test("a choice in the query is remembered, even by a route that does not use it", async () => {
  const app = speaking([get("/switch", () => redirect("/"))], { query: "lang", cookie: "language" });
  const cookieOf = async (path) => (await send(app, path)).headers.get("set-cookie");
  assert.match(await cookieOf("/switch?lang=de-AT"), /^language=de; Max-Age=31536000; Path=\//);
  assert.equal(await cookieOf("/switch?lang=xx"), null);
  assert.equal(await cookieOf("/switch"), null);
});

test("only an answer that depends on the language says so", async () => {
  const routes = [
    get("/plain", { args: { n: query(v.number()) } }, () => "ok"),
    get("/checked", { args: { n: checked(query(v.number())) } }, () => "ok"),
  ];
  const marks = async (app, path) => {
    const { headers } = await send(app, path, asking("de"));
    return [headers.get("content-language"), headers.get("vary")?.match(/Accept-Language.*/)?.[0]];
  };
  const app = speaking(routes);
  for (const path of ["/plain?n=1", "/checked?n=1"]) assert.deepEqual(await marks(app, path), [null, undefined]);
  for (const path of ["/plain?n=x", "/checked?n=x", "/locale", "/nowhere"]) {
    assert.deepEqual(await marks(app, path), ["de", "Accept-Language"], path);
  }
  assert.deepEqual(await marks(speaking(routes, { cookie: "lang" }), "/locale"), ["de", "Accept-Language, Cookie"]);
});

test("requests at once in several languages never mix", async () => {
  const slow = v.pipeAsync(v.string(), v.checkAsync((ms) => sleep(Number(ms)).then(() => false)));
  const app = speaking([get("/", { args: { ms: query(slow) } }, () => "ok")]);
  const expected = Object.entries({ en: "Invalid value", de: "Ungültiger Wert", zh: "值无效" });
  await Promise.all(Array.from({ length: 30 }, async (_, index) => {
    const [language, detail] = expected[index % expected.length];
    const response = await send(app, `/?ms=${(index * 7) % 11}`, asking(language));
    assert.equal(response.headers.get("content-language"), language);
    assert.equal((await response.json()).errors[0].detail, detail);
  }));
});

test("mistakes are told at start-up", async () => {
  assert.throws(() => languages({ offered: [] }), /it needs a list/);
  assert.throws(() => languages({ offered: ["de_DE"] }), /"de_DE" is no language tag/);
  assert.throws(() => languages({ offered: ["de"], messages: { required: "x" } }), /by language first/);
  assert.throws(() => languages({ offered: ["de"], messages: { de: { name: {} } } }), /Keys are flat/);
  assert.throws(() => languages({ offered: ["de"], cookie: "a b" }), /no cookie's name/);
  const routes = [get("/", { args: { locale: locale() } }, () => "ok")];
  assert.throws(() => createApp({ routes }), /GET \/, argument "locale": .*Add use: \[languages/);
  assert.match((await warningsOf(() => languages({ offered: ["en", "fr"] }))).join(), /offers "fr" with no messages/);
});
