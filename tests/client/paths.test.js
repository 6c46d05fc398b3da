import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import { context, get, path } from "handspring";
import { assertRefused, clientOf, received } from "./support.js";

async function pathFor(pattern, values) {
  const { api, requests } = clientOf([]);
  await api[pattern].get({ path: values });
  return new URL(requests[0].url).pathname;
}

test("every kind of variable is filled", async () => {
  const cases = [
    ["/a/:id", { id: "x/y?z#%" }, "/a/x%2Fy%3Fz%23%25"],
    ["/a/:id", { id: 0 }, "/a/0"],
    ["/a/:id?", {}, "/a"],
    ["/:id?", {}, "/"],
    ["/a/:rest*", { rest: [] }, "/a"],
    ["/a/:rest*/b", { rest: "x y/z" }, "/a/x%20y/z/b"],
    ["/a/:rest+", { rest: ["x", 1] }, "/a/x/1"],
    ["/a/*", { 0: "x/y" }, "/a/x/y"],
    ["/:name.:ext", { name: "a", ext: "txt" }, "/a.txt"],
    ["/:code((?:a|b)[0-9]+)/([a-z]+)", { code: "a1", 0: "x" }, "/a1/x"],
    ["/:mail([^/]+@.+)", { mail: "a@b" }, "/a%40b"],
    ["/books{/:id}?/all{.:ext}?", { id: 1 }, "/books/1/all"],
    ["/books{/:id}?/all{.:ext}?", { ext: "csv" }, "/books/all.csv"],
    ["/a/:id\\:undo", { id: 1 }, "/a/1:undo"],
    ["/:constructor?", {}, "/"],
  ];
  for (const [pattern, values, expected] of cases) assert.equal(await pathFor(pattern, values), expected, pattern);
});

test("a value that would lead elsewhere is refused", async () => {
  for (const id of ["", ".", "..", [], undefined, null]) await assertRefused("/a/:id/b", { path: { id } }, /"id"/);
  for (const rest of ["x/../y", "/x", "x/", ["x/y"], [".."]]) {
    await assertRefused("/a/:rest*", { path: { rest } }, /"rest"/);
  }
  await assertRefused("/a/:id?", { path: { id: "" } }, /"id"/);
  await assertRefused("/a/:rest+", { path: { rest: [] } }, /"rest"/);
  await assertRefused("/a/:id([0-9]+)", { path: { id: "admin" } }, /"id"/);
  await assertRefused("/:a?/:b?", { path: { b: 1 } }, /"a"/);
});

test("a list is segments, or one segment with commas", async () => {
  const List = v.array(v.string());
  const input = { path: { ids: ["a,b", "c"], rest: ["x y", "z,"] } };
  const args = { ids: path(List, { split: "," }), rest: path(List) };
  assert.deepEqual(await received(args, input, { pattern: "/:ids/:rest*" }), input.path);
});

test("any text reaches its own route unchanged, or is refused", () => {
  const patterns = ["/a/:value/b", "/c/:value+", "/d/:value?"];
  const echo = ({ context }) => ({ pattern: context.route.pattern, value: context.params.value });
  const { api } = clientOf([...patterns, "/*"].map((pattern) => get(pattern, { args: { context: context() } }, echo)));
  const unit = fc.constantFrom(..."./\\?#%;: \t\nab", "..", "%2e", "%2F", "é");
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...patterns), fc.string({ unit, maxLength: 4 }), async (pattern, value) => {
      const segments = pattern.endsWith("+") ? value.split("/") : [value];
      const pending = api[pattern].get({ path: { value } });
      if (segments.some((it) => ["", ".", ".."].includes(it))) await assert.rejects(pending, TypeError);
      else assert.deepEqual((await pending).data, { pattern, value });
    }),
    { seed: 14, numRuns: 500 },
  );
});
