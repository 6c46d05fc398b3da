import { get } from "handspring";
import { appOf, send } from "../support.js";

/** The answer of one route to one GET, with the app's `reported` errors. `spec` is the route's. */
export async function answer(result, { headers, method, path = "/", signal, ...spec } = {}) {
  const app = appOf([get("/", spec, typeof result === "function" ? result : () => result)]);
  return Object.assign(await send(app, path, { headers, method, signal }), { reported: app.reported });
}

/** `status type body`, the type without its parameters. */
export async function summary(result, options) {
  const response = await answer(result, options);
  const type = response.headers.get("content-type")?.split(";")[0];
  const text = await response.text();
  return type === "application/problem+json"
    ? `${response.status}`
    : `${response.status} ${type ?? "-"} ${text}`.trim();
}

export const accepting = (accept, options) => ({ headers: { accept }, ...options });
export const bytes = (text) => new TextEncoder().encode(text);

export async function* streamOf(...items) {
  for (const item of items) {
    if (item instanceof Error) throw item;
    yield item;
  }
}
