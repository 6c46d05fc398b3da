import assert from "node:assert/strict";
import { Validator } from "@seriousme/openapi-schema-validator";
import { openapi } from "handspring/openapi";
import { appOf } from "../support.js";

export const INFO = { title: "Test", version: "1" };

export function documentOf(routes, config, options) {
  return openapi(appOf(routes, config), { ...INFO, ...options });
}

/** The operation of an app's only path and method. */
export function operationOf(route, config, options) {
  const [item, ...others] = Object.values(documentOf([route], config, options).paths);
  assert.deepEqual(others, []);
  return Object.values(item)[0];
}

/** Checks a document with a validator that is not ours, and its paths' variables, which that passes over. */
export async function assertValid(document, name) {
  const { valid, errors } = await new Validator().validate(structuredClone(document));
  assert.ok(valid, `${name}: ${JSON.stringify(errors)}`);
  for (const [path, item] of Object.entries(document.paths)) {
    const variables = Array.from(path.matchAll(/\{(.*?)\}/g), ([, variable]) => variable).sort();
    for (const { parameters = [] } of Object.values(item).filter(({ responses }) => responses)) {
      assert.deepEqual(parameters.filter((it) => it.in === "path").map((it) => it.name).sort(), variables, path);
    }
  }
}
