import assert from "node:assert/strict";
import { test } from "node:test";
import { HTTPException } from "hono/http-exception";
import * as v from "valibot";
import { ArgumentError, get, group, HttpError, onError, query, reply } from "handspring";
import { appOf, jsonOf, send } from "../support.js";

class ShopError extends Error {}
class StockError extends ShopError {}

const throwing = (error, spec = {}) => get("/a", spec, () => Promise.reject(error));
const says = (type, text) => onError(type, () => text);

test("an HttpError is problem details, whatever Accept says", async () => {
  const options = { headers: { "retry-after": "5" }, problem: { type: "/busy", left: 3n, status: 200 } };
  const app = appOf([throwing(new HttpError(429, "Slow down", options))]);
  const response = await send(app, "/a", { headers: { accept: "text/html" } });
  assert.equal(response.headers.get("content-type"), "application/problem+json");
  assert.equal(response.headers.get("retry-after"), "5");
  const problem = { title: "Too Many Requests", status: 429, detail: "Slow down", type: "/busy", left: "3" };
  assert.deepEqual(await jsonOf(response, 429), problem);
  assert.deepEqual(app.reported, []);
  for (const status of [302, 600, 404.5]) assert.throws(() => new HttpError(status), RangeError);
});

test("an unexpected error is a bare 500, and goes whole to report", async () => {
  const error = Object.assign(new Error("The password is hunter2"), { status: 404 });
  const reports = [];
  const app = appOf([throwing(error)], { report: (error, { url }) => reports.push([error, url.pathname]) });
  assert.deepEqual(await jsonOf(send(app, "/a"), 500), { title: "Internal Server Error", status: 500 });
  assert.deepEqual(reports, [[error, "/a"]]);
});

test("the nearest scope handles an error, by its nearest ancestor and then along its causes", async () => {
  const textFor = async (error, route, app) =>
    (await send(appOf([group("", { errors: route }, [throwing(error)])], { errors: app }), "/a")).text();
  assert.equal(await textFor(new StockError(), [says(Error, "error"), says(ShopError, "shop")]), "shop");
  assert.equal(await textFor(new StockError(), [says(Error, "near")], [says(StockError, "far")]), "near");
  assert.equal(await textFor(new StockError(), [says(RangeError, "near")], [says(StockError, "far")]), "far");
  const wrapped = new RangeError("", { cause: new Error("", { cause: new StockError() }) });
  assert.equal(await textFor(wrapped, [says(ShopError, "cause")]), "cause");
  assert.equal(await textFor(wrapped, [says(ShopError, "cause"), says(RangeError, "own")]), "own");
  const looped = new Error();
  looped.cause = looped;
  assert.match(await textFor(looped, [says(ShopError, "shop")]), /Internal Server Error/);
});

test("an error's result has the HttpError's status and headers, else 500, and is never a 406", async () => {
  const errors = [onError(Error, ({ message }) => ({ message }))];
  const spec = { errors, status: 201, produces: "text/csv", returns: v.string() };
  const ask = (error) => send(appOf([throwing(error, spec)]), "/a", { headers: { accept: "text/csv" } });
  const response = await ask(new HttpError(401, "Who?", { headers: { "www-authenticate": "Bearer" } }));
  assert.equal(response.headers.get("www-authenticate"), "Bearer");
  assert.deepEqual(await jsonOf(response, 401), { message: "Who?" });
  assert.deepEqual(await jsonOf(ask(Object.assign(new Error("Oops"), { status: 404 })), 500), { message: "Oops" });
});

test("bad arguments can be handled as an ArgumentError, and a 404 as an HttpError", async () => {
  const app = appOf([get("/a", { args: { n: query(v.number()) } }, () => {})], {
    errors: [
      onError(HttpError, ({ status }) => ({ lost: status })),
      onError(ArgumentError, ({ issues }) => reply(issues.map(({ name }) => name), { status: 422 })),
    ],
  });
  assert.deepEqual(await jsonOf(send(app, "/a?n=x"), 422), ["n"]);
  assert.deepEqual(await jsonOf(send(app, "/b"), 404), { lost: 404 });
});

test("an error with getResponse, or a thrown Response, is the answer, even past a catch-all", async () => {
  for (const error of [new HTTPException(418, { message: "Tea" }), new Response("Tea", { status: 418 })]) {
    const response = await send(appOf([throwing(error)], { errors: [says(Error, "all")] }), "/a");
    assert.deepEqual([response.status, await response.text()], [418, "Tea"]);
  }
  const app = appOf([throwing(new HTTPException(418))], { errors: [says(HTTPException, "named")] });
  assert.equal(await (await send(app, "/a")).text(), "named");
});

test("a subclass of HttpError may write its own answer", async () => {
  class Moved extends HttpError {
    getResponse() {
      return new Response("Elsewhere", { status: this.status });
    }
  }
  assert.equal(await (await send(appOf([throwing(new Moved(410))]), "/a")).text(), "Elsewhere");
});

test("what an error handler throws goes to no other handler, and neither error is lost", async () => {
  const first = new ShopError();
  const answerTo = (second) => appOf([throwing(first)], { errors: [onError(Error, () => Promise.reject(second))] });
  await jsonOf(send(answerTo(new HttpError(409)), "/a"), 409);
  const second = new RangeError();
  const app = answerTo(second);
  await jsonOf(send(app, "/a"), 500);
  assert.deepEqual(app.reported, [first, second]);
});
