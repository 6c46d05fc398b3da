// What the tests share.
import assert from "node:assert/strict";
import { createApp } from "handspring";

export const runtime = globalThis.Deno ? "deno" : globalThis.Bun ? "bun" : "node";

/** An app whose unexpected errors are kept in `reported`. */
export function appOf(routes, config) {
  const reported = [];
  return { ...createApp({ routes, report: (error) => void reported.push(error), ...config }), reported };
}

/** Sends a request to an app. `json` and `form` set the body and its type, and a body makes it a POST. */
export async function send(app, path, { json, form, ...init } = {}) {
  const headers = new Headers(init.headers);
  let { body } = init;
  if (json !== undefined || form !== undefined) {
    body = json === undefined ? form : JSON.stringify(json);
    const type = json === undefined ? "application/x-www-form-urlencoded" : "application/json";
    if (!headers.has("content-type")) headers.set("content-type", type);
  }
  const method = body === undefined ? "GET" : "POST";
  const url = path.startsWith("/") ? `http://localhost${path}` : path;
  return await app.fetch(new Request(url, { method, duplex: "half", ...init, headers, body }));
}

/** The JSON of an answer that must have this status. */
export async function jsonOf(pending, status = 200) {
  const response = await pending;
  const text = await response.text();
  assert.equal(response.status, status, text);
  return JSON.parse(text);
}

/** The issues of a 400, each as `in name code`. */
export async function issuesOf(pending) {
  const { errors } = await jsonOf(pending, 400);
  return errors.map((issue) => `${issue.in} ${issue.name} ${issue.code}`);
}

export function sleep(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Waits until `check` gives something, and fails if it never does. */
export async function until(check, what = "the condition", ms = 20_000) {
  for (const end = Date.now() + ms; Date.now() < end; await sleep(10)) {
    const found = await check();
    if (found) return found;
  }
  assert.fail(`Gave up waiting for ${what}`);
}

/** What `run` passes to `console.warn`. */
export async function warningsOf(run) {
  const { warn } = console;
  const warnings = [];
  console.warn = (message) => warnings.push(message);
  try {
    await run();
  } finally {
    console.warn = warn;
  }
  return warnings;
}
