// Requests are made from the document alone. The app must take them, and answer as the document says.
import assert from "node:assert/strict";
// Imported dynamically, these two at times resolve on Deno to a second copy of ajv-formats that it has not installed.
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { openapi } from "handspring/openapi";
import { systemTest } from "../servers.js";
import { requestsOf } from "./generate.js";
import { INFO } from "./support.js";

/** The statuses with which the library refuses a request. */
const REFUSALS = [400, 405, 406, 413, 415];

function createChecker({ components }) {
  const ajv = addFormats(new Ajv({ strict: false }));
  const compiled = new Map();
  return (schema, value, told) => {
    if (!compiled.has(schema)) compiled.set(schema, ajv.compile({ ...schema, components }));
    const check = compiled.get(schema);
    assert.ok(check(value), `${told}: ${ajv.errorsText(check.errors)}`);
  };
}

function parse(type, text) {
  if (/ndjson$/.test(type)) return text.trim().split("\n").map((line) => JSON.parse(line));
  if (type === "text/event-stream") return Array.from(text.matchAll(/^data: (.*)$/gm), ([, data]) => ({ data }));
  return /json$/.test(type) ? JSON.parse(text) : text;
}

/** `odd` matches the paths whose handlers or interceptors refuse for reasons of their own. */
async function tryAll(app, options, numRuns, odd = /^$/) {
  const document = openapi(app, { ...INFO, ...options });
  const check = createChecker(document);
  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, { responses, ...asked }] of Object.entries(item)) {
      // Where the document states a rule in words, a request may break it unknowingly.
      const worded = JSON.stringify(asked).includes("x-rules");
      let taken = 0;
      for (const request of fc.sample(requestsOf(document, path, method), { seed: 6, numRuns })) {
        const response = await app.fetch(request);
        const { status } = response;
        const text = await response.text();
        const told = `${method} ${request.url} ${[...request.headers]} gave ${status} ${text}`;
        if (!REFUSALS.includes(status)) taken++;
        else assert.ok(odd.test(path) || (worded && status === 400), told);

        const named = responses[status] ?? responses[`${status}`[0] + "XX"];
        assert.ok(named || (!REFUSALS.includes(status) && (status >= 300 || responses.default.content["*/*"])), told);
        const type = response.headers.get("content-type")?.split(";")[0];
        if (!type) continue;
        const { content = {} } = named ?? responses.default;
        const media = content[type] ?? content["*/*"];
        assert.ok(media, `${told}, as ${type}`);
        if (media.schema && !media.schema.xml) check(media.schema, parse(type, text), told);
      }
      assert.ok(taken || worded || odd.test(path), `${method} ${path} took no request`);
    }
  }
}

systemTest("an app with every kind of argument takes what its document allows", [], async () => {
  await tryAll((await import("../fixtures/described.js")).default, {}, 60);
});

systemTest("the players take what their document allows", [], async () => {
  const { default: app, about } = await import("../../examples/players/app.ts");
  await tryAll(app, about, 30);
});

systemTest("the conformance app takes what its document allows", [], async () => {
  const { default: app } = await import("../conformance/app.ts");
  // The status of /entity/cached is whatever a client asks for, and /async waits for as long.
  const routes = app.declaration.routes.filter(({ pattern }) => !/^\/(entity\/cached|async)$/.test(pattern));
  await tryAll({ ...app, declaration: { ...app.declaration, routes } }, {}, 15, /^\/(attribute|session|flash|wizard)/);
});
