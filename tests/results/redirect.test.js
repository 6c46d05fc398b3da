import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { get, redirect } from "handspring";
import { appOf, send } from "../support.js";
import { answer } from "./support.js";

async function target(to, options) {
  const { status, headers } = await answer(() => redirect(to, options));
  return headers.get("location") ?? status;
}

test("a redirect is a 303 unless it says otherwise, whatever the route declares", async () => {
  assert.equal((await answer(redirect("/a"), { status: 201, cache: "max-age=9" })).status, 303);
  assert.equal((await answer(redirect("/a", { status: 308 }))).status, 308);
});

test("values are encoded", async () => {
  const query = { q: "a&b", n: [1, 2], on: new Date(0), none: null };
  assert.equal(
    await target("/p/:id?x=1#top", { params: { id: "a/b é" }, query }),
    "/p/a%2Fb%20%C3%A9?x=1&q=a%26b&n=1&n=2&on=1970-01-01T00%3A00%3A00.000Z#top",
  );
  assert.equal(await target("/é\r\nx: 1"), "/%C3%A9%0D%0Ax:%201");
});

test("a target is filled like a pattern", async () => {
  assert.equal(await target("/a/:b?/:c*", { params: { b: "" } }), "/a");
  assert.equal(await target("/a/:c*", { params: { c: "x//y z" } }), "/a/x/y%20z");
  assert.equal(await target("/@:user/:name.:ext", { params: { user: "u", name: "n", ext: "e" } }), "/@u/n.e");
  assert.equal(await target("/:code([0-9]+)/x", { params: { code: 7 } }), "/7/x");
  assert.equal(await target("/things:batch/12:30"), "/things:batch/12:30");
  assert.equal(await target("/a/:missing", { params: {} }), 500);
  for (const id of ["", ".", ".."]) assert.equal(await target("/a/:id", { params: { id } }), 400);
});

test("the app's own paths get its prefix and the request's path variables", async () => {
  for (
    const [to, expected] of [["/t/:id/x", "/api/t/7/x"], ["next", "next"], ["?p=2", "?p=2"], [
      "https://a.test/:id",
      "https://a.test/7",
    ]]
  ) {
    const app = appOf([get("/t/:id", () => redirect(to))], { basePath: "/api" });
    assert.equal((await send(app, "/api/t/7")).headers.get("location"), expected);
  }
});

test("a value in params never leads off the site", async () => {
  const piece = fc.constantFrom("/", "\\", ".", "..", "evil.test", "https:", "@", "\t", "\n", " ", "%2f", "?", "#");
  const value = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
  const own = ["/:a", "/:a*", "/:a+", "/:a?/:b", "/:a*/:b*", "/:a*:b", ":a", ":a*", ":a*/:b*"];
  const patterns = fc.constantFrom(...own, "https://site.test/:a*.json", "https://site.test/:a?/:b");
  const stays = fc.asyncProperty(patterns, value, value, async (to, a, b) => {
    const location = await target(to, { params: { a, b } });
    if (location !== 400) assert.equal(new URL(location, "https://site.test/x").origin, "https://site.test");
  });
  await fc.assert(stays, { seed: 4, numRuns: 600 });
});
