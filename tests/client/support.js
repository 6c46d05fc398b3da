import assert from "node:assert/strict";
import { post } from "handspring";
import { createClient } from "handspring/client";
import { appOf } from "../support.js";

/** A client for some routes, with no socket. `requests` are those that it has sent. */
export function clientOf(routes, options, config) {
  const app = appOf(routes, config);
  const requests = [];
  function fetch(request) {
    requests.push(request);
    return app.fetch(request);
  }
  return { api: createClient({ fetch, ...options }), requests, reported: app.reported };
}

/** What a handler gets for `args`, when a client calls it with `input`. */
export async function received(args, input, { pattern = "/", ...spec } = {}) {
  let values;
  const { api } = clientOf([post(pattern, { args, ...spec }, (given) => void (values = given))]);
  const answer = await api[pattern].post(input);
  assert.ok(answer.ok, JSON.stringify(answer.error));
  return values;
}

/** Asserts that a call throws before anything is sent. */
export async function assertRefused(pattern, input, message) {
  const { api, requests } = clientOf([]);
  await assert.rejects(api[pattern].post(input), { name: "TypeError", message });
  assert.deepEqual(requests, []);
}

export async function itemsOf(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
