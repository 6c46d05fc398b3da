// Requests are made from the document alone. The app must take them, and answer as the document says, also when they
// are spoiled.
import assert from "node:assert/strict";
import fc from "fast-check";
import { openapi } from "handspring/openapi";
import { systemTest } from "../servers.js";
import { createChecker, REFUSALS, tryOne } from "./answers.js";
import { requestsOf } from "./generate.js";
import { spoiled } from "./spoil.js";
import { INFO } from "./support.js";

const SPOILED_RUNS = 2;

function rulesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return [...value["x-rules"] ?? [], ...Object.values(value).flatMap(rulesIn)];
}

/**
 * `odd` matches the paths whose handlers or interceptors refuse for reasons of their own. It gives each operation's
 * responses, with the statuses that were seen.
 */
async function tryAll(app, options, numRuns, odd = /^$/) {
  const document = openapi(app, { ...INFO, ...options });
  const check = createChecker(document);
  const tried = [];
  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(item)) {
      const { responses, ...asked } = operation;
      // Where the document states a rule in words, a request may break it unknowingly.
      const worded = rulesIn(asked).some((rule) => !rule.includes("JSON text"));
      const sample = (count) => fc.sample(requestsOf(document, path, method), { seed: 6, numRuns: count });
      const seen = new Set();
      for (const request of sample(numRuns)) {
        const { status, told } = await tryOne(app, request, operation, check);
        assert.ok(!REFUSALS.includes(status) || odd.test(path) || (worded && status === 400), told);
        seen.add(status);
      }
      const isTaken = [...seen].some((status) => !REFUSALS.includes(status));
      assert.ok(isTaken || worded || odd.test(path), `${method} ${path} took no request`);

      for (const request of sample(SPOILED_RUNS)) {
        for (const wrong of await spoiled(request, path)) seen.add((await tryOne(app, wrong, operation, check)).status);
      }
      tried.push({ path, responses, seen });
    }
  }
  return tried;
}

systemTest("an app's errors are those that its document names, under an error format too", [], async () => {
  const { default: app } = await import("../fixtures/erring.js");
  for (const { path, responses, seen } of await tryAll(app, {}, 60, /\/orders$/)) {
    const named = Object.keys(responses).map(Number).filter((status) => status >= 400);
    const undeclared = path.endsWith("/orders") ? [418] : [];
    const given = [...seen].filter((status) => status >= 400);
    assert.deepEqual(given.sort(), [...named, ...undeclared].sort(), path);
  }
});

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
