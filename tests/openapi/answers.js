// Holds an app's answers to its document, with a JSON Schema validator that is not ours.
import assert from "node:assert/strict";
// Imported dynamically, these two at times resolve on Deno to a second copy of ajv-formats that it has not installed.
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

/** The statuses with which the library refuses a request. */
export const REFUSALS = [400, 405, 406, 413, 415];

export function createChecker({ components }) {
  const ajv = addFormats(new Ajv({ strict: false }));
  const compiled = new Map();
  return (schema, value, told) => {
    if (!compiled.has(schema)) compiled.set(schema, ajv.compile({ ...schema, components }));
    const check = compiled.get(schema);
    assert.ok(check(value), `${told}: ${ajv.errorsText(check.errors)}`);
  };
}

/** The values that an answer's schema describes: for a stream, each line or each event's data. */
function valuesOf(type, text) {
  if (/ndjson$/.test(type)) return text.trim().split("\n").map((line) => JSON.parse(line));
  if (type === "text/event-stream") return Array.from(text.matchAll(/^data: (.*)$/gm), ([, data]) => dataOf(data));
  return [/json$/.test(type) ? JSON.parse(text) : text];
}

function dataOf(text) {
  return /^[[{]/.test(text) ? JSON.parse(text) : text;
}

/** Sends a request, and holds the answer's status, headers and body to the operation's responses. */
export async function tryOne(app, request, { responses }, check) {
  const response = await app.fetch(request);
  const { status, headers } = response;
  const text = await response.text();
  const told = `${request.method} ${request.url} ${[...request.headers]} gave ${status} ${text}`;

  const named = responses[status] ?? responses[`${status}`[0] + "XX"];
  const isOpen = status >= 300 || responses.default.content["*/*"];
  assert.ok(named || (isOpen && !REFUSALS.includes(status)), `${told}, a status that is not named`);
  const described = named ?? responses.default;
  for (const [name, { required }] of Object.entries(described.headers ?? {})) {
    assert.ok(!required || headers.has(name), `${told}, without ${name}`);
  }

  const type = headers.get("content-type")?.split(";")[0];
  const media = type && (described.content?.[type] ?? described.content?.["*/*"]);
  assert.ok(media || !type, `${told}, as ${type}`);
  if (media?.schema && !media.schema.xml) {
    for (const value of valuesOf(type, text)) check(media.schema, value, told);
  }
  return { status, told };
}
