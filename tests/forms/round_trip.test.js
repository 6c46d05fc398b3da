import assert from "node:assert/strict";
import fc from "fast-check";
import { html } from "hono/html";
import { fields } from "handspring/forms";
import { spread } from "handspring/views";
import { LIBRARIES, testEach } from "../binding/libraries.js";
import { CHROMIUM, launchChromium } from "../browser.js";
import { systemTest } from "../servers.js";
import { runtime } from "../support.js";
import { ruledFields, stored } from "./generate.js";
import { submit } from "./support.js";

const SEED = 15;

/** What a browser sends for a control that nobody has touched. */
function entriesOf({ tag, attributes: { name, type, value, checked, multiple }, choices, text }) {
  if (tag === "textarea") return [[name, text]];
  if (tag === "select") {
    const selected = choices.filter((choice) => choice.selected).map((choice) => [name, choice.value]);
    return selected.length || multiple ? selected : [[name, ""]];
  }
  if (type === "checkbox" || type === "radio") return checked ? [[name, value ?? "on"]] : [];
  return [[name, value]];
}

/** Without the keys that hold nothing, and without prototypes, which differ between the libraries. */
function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const entries = Object.entries(value).filter(([, it]) => it !== undefined);
  return Object.fromEntries(entries.map(([key, it]) => [key, plain(it)]));
}

async function assertBinds(schema, entries, value) {
  const sent = await submit(schema, new URLSearchParams(entries));
  assert.deepEqual(sent.ok ? plain(sent.value) : sent.issues, plain(value));
  return sent;
}

testEach("a stored value, printed and submitted, binds back to itself and is shown again the same", async (s) => {
  for (const [{ build, controls }, value] of fc.sample(stored, { seed: SEED, numRuns: 60 })) {
    const schema = build(s);
    const entries = controls(fields(schema, { value })).flatMap(entriesOf);
    const sent = await assertBinds(schema, entries, value);
    assert.deepEqual(controls(fields(schema, sent)).flatMap(entriesOf), entries);
  }
});

function render({ tag, attributes, choices, text }) {
  if (tag === "input") return html`<input ${spread(attributes)}>`;
  if (tag === "textarea") return html`<textarea ${spread(attributes)}>${"\n" + text}</textarea>`;
  const options = choices.map(({ value, selected }) => html`<option ${spread({ value, selected })}></option>`);
  return html`<select ${spread(attributes)}>${
    !attributes.multiple && html`<option value=""></option>`
  }${options}</select>`;
}

async function checkStoredValues(page, s) {
  const cases = fc.sample(stored, { seed: SEED + 1, numRuns: 40 }).map(([{ build, controls }, value]) => {
    const schema = build(s);
    return { schema, value, markup: html`<form>${controls(fields(schema, { value })).map(render)}</form>` };
  });
  await page.setContent(cases.map(({ markup }) => markup).join(""));
  const results = await page.evaluate(() =>
    Array.from(document.forms, (form) => ({ isValid: form.matches(":valid"), entries: [...new FormData(form)] }))
  );
  for (const [index, { schema, value, markup }] of cases.entries()) {
    const { isValid, entries } = results[index];
    assert.ok(isValid, `${s.name}: ${markup}`);
    // Line breaks become CRLF only as a form is encoded.
    await assertBinds(schema, entries.map(([name, text]) => [name, text.replace(/\r?\n/g, "\r\n")]), value);
  }
}

/** Runs in the page. Lengths are checked only for what a person has typed, and `insertText` counts as that. */
function tryTexts(allTexts) {
  return Array.from(document.querySelectorAll("input"), (input, index) =>
    allTexts[index].map((text) => {
      input.value = input.type === "text" ? "" : text;
      input.focus();
      if (input.type === "text") document.execCommand("insertText", false, text);
      // A date input cannot hold a time, nor the other way round.
      if (text && !input.value && input.type.startsWith("date")) return "inexpressible";
      const isCut = input.type === "text" && input.value !== text;
      return input.validity.valid && !isCut ? "taken" : "refused";
    }));
}

async function checkConstraints(page, s) {
  const cases = [];
  for (const { build, before, ...rest } of fc.sample(ruledFields, { seed: SEED, numRuns: 80 })) {
    const schema = build(s);
    const { attributes } = fields(schema, await submit(schema, new URLSearchParams({ a: before }))).at("a");
    cases.push({ schema, markup: html`<input ${spread(attributes)}>`, ...rest });
  }
  await page.setContent(cases.map(({ markup }) => markup).join(""));
  const verdicts = await page.evaluate(tryTexts, cases.map(({ texts }) => texts));
  let refusals = 0;
  for (const [index, { schema, markup, texts, label }] of cases.entries()) {
    for (const text of texts.filter((_, at) => verdicts[index][at] === "refused")) {
      const sent = await submit(schema, new URLSearchParams({ a: text }));
      assert.equal(sent.ok, false, `${s.name}, ${label}: ${markup} refuses "${text}"`);
      refusals++;
    }
  }
  assert.ok(refusals > 100, `${s.name}: the attributes refused only ${refusals} texts`);
}

// Playwright is made for Node, and the browser sees the same pages from any runtime.
if (runtime === "node") {
  systemTest("Chromium sends stored values back, and refuses nothing that the schema takes", [CHROMIUM], async () => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      for (const s of LIBRARIES) {
        await checkStoredValues(page, s);
        await checkConstraints(page, s);
      }
    } finally {
      await browser.close();
    }
  });
}
