// Runs one argument on one request, and shows what the handler got or why it did not run.
import assert from "node:assert/strict";
import { route } from "handspring";
import { appOf, send } from "../support.js";

export const FORM = "application/x-www-form-urlencoded";
export const MULTIPART = "multipart/form-data; boundary=B";

/**
 * `arg` is declared under the key `a`. `request` is a query string, or the options of `send` with a `url`.
 * `spec` is the rest of the route's spec, with its `pattern`.
 */
export async function attempt(arg, request = "", { pattern = "/", args, ...spec } = {}) {
  let got;
  const app = appOf([
    route(["GET", "POST"], pattern, { ...spec, args: { ...args, a: arg } }, (all) => void (got = all)),
  ]);
  const { url = "/", ...init } = typeof request === "string" ? { url: `/?${request}` } : request;
  const response = await send(app, url, init);
  const text = await response.text();
  assert.deepEqual(app.reported, []);
  assert.equal(!!got, response.ok);
  return { status: response.status, headers: response.headers, value: got?.a, text, problem: text && JSON.parse(text) };
}

export async function valueOf(...what) {
  const { status, value, text } = await attempt(...what);
  assert.equal(status, 204, text);
  return value;
}

/** The `errors` of a 400. */
export async function errorsOf(...what) {
  const { status, problem, text } = await attempt(...what);
  assert.equal(status, 400, text);
  assert.ok(problem.errors, text);
  return problem.errors;
}

/** The issues of a 400, each as `name code`, in the order of their names. */
export async function faultsOf(...what) {
  return (await errorsOf(...what)).map(({ name, code }) => `${name} ${code}`).sort();
}

/** A refusal as `status detail`. */
export async function refusalOf(...what) {
  const { status, problem } = await attempt(...what);
  return `${status} ${problem.detail}`;
}

/** Strings are UTF-8, and lists are bytes. */
export function bytesOf(...pieces) {
  return Uint8Array.from(
    pieces.flatMap((piece) => [...typeof piece === "string" ? new TextEncoder().encode(piece) : piece]),
  );
}

/** A request with this body and Content-Type. */
export function typed(type, ...pieces) {
  return { body: bytesOf(...pieces), headers: type === undefined ? {} : { "content-type": type } };
}

/** A multipart request. A part is `[name, content, { filename, type }]`, or has its whole `head`. */
export function multipart(...parts) {
  const pieces = parts.flatMap(([name, content, { filename, type, head } = {}]) => [
    "--B\r\n",
    head ?? `Content-Disposition: form-data; name="${name}"${filename === undefined ? "" : `; filename="${filename}"`}`,
    type ? `\r\nContent-Type: ${type}` : "",
    "\r\n\r\n",
    content,
    "\r\n",
  ]);
  return typed(MULTIPART, ...pieces, "--B--\r\n");
}

/** The same request, with its body arriving `size` bytes at a time. */
export function inChunks({ body, ...request }, size) {
  let at = 0;
  const pull = (controller) => at < body.length ? controller.enqueue(body.slice(at, at += size)) : controller.close();
  return { ...request, body: new ReadableStream({ pull }) };
}

/** A body of `first` and then `chunk` without end, which counts what was taken of it. */
export function endless(chunk, first = chunk) {
  const source = { pulls: 0, cancelled: false };
  source.body = new ReadableStream({
    pull(controller) {
      if (source.pulls > 5_000) controller.error(new Error("Reading never stopped"));
      else controller.enqueue(bytesOf(source.pulls++ ? chunk : first));
    },
    cancel: () => void (source.cancelled = true),
  }, { highWaterMark: 0 });
  return source;
}

export async function describeFile(file) {
  return [file.name, file.type, await file.text()];
}
