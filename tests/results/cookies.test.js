// Cookies that a browser would drop without a word.
import assert from "node:assert/strict";
import { test } from "node:test";
import { context, redirect } from "handspring";
import { session, sessions } from "handspring/session";
import { answer } from "./support.js";

const setting = (act) => answer(({ c }) => act(c), { args: { c: context() } });
const attributesOf = (line) => line.split("; ").slice(1).filter((it) => !it.startsWith("Max-Age")).join("; ");

const AGAINST = { secure: false, httpOnly: false, path: "/a", domain: "shop.example" };
const MENDED = [
  ["plain", AGAINST, "Domain=shop.example; Path=/a; SameSite=Lax"],
  ["__Secure-a", AGAINST, "Domain=shop.example; Path=/a; Secure; SameSite=Lax"],
  ["__Http-a", AGAINST, "Domain=shop.example; Path=/a; HttpOnly; Secure; SameSite=Lax"],
  ["__Host-a", AGAINST, "Path=/; Secure; SameSite=Lax"],
  ["__HOST-a", AGAINST, "Path=/; Secure; SameSite=Lax"],
  ["__Host-Http-a", AGAINST, "Path=/; HttpOnly; Secure; SameSite=Lax"],
  ["a", { secure: false, sameSite: "none" }, "Path=/; HttpOnly; Secure; SameSite=None"],
  ["a", { secure: false, partitioned: true }, "Path=/; HttpOnly; Secure; Partitioned; SameSite=Lax"],
];

test("a cookie gets what its name and kind require: set, deleted, as a session and as flash", async () => {
  for (const [name, options, expected] of MENDED) {
    const spec = {
      use: [sessions({ secret: "s".repeat(32), cookie: { name, ...options } })],
      args: { c: context(), session: session() },
    };
    const response = await answer(({ c, session }) => {
      c.setCookie(name, "1", options);
      c.deleteCookie(name, options);
      session.set("a", 1);
      return redirect("/", { flash: { note: "Saved" } });
    }, spec);
    assert.deepEqual(response.headers.getSetCookie().map(attributesOf), Array(4).fill(expected), name);
  }
});

test("a cookie past a browser's limits is reported, and the request still succeeds", async () => {
  assert.deepEqual((await setting((c) => c.setCookie("a", "x".repeat(4095)))).reported, []);
  for (
    const [value, options, message] of [
      ["x".repeat(4096), {}, /the cookie "a": it is 4097 bytes, past the limit of 4096/],
      ["é".repeat(700), {}, /4201 bytes/],
      ["1", { path: "/".repeat(1025) }, /the path of the cookie "a".*1024/],
    ]
  ) {
    const { status, headers, reported } = await setting((c) => c.setCookie("a", value, options));
    assert.deepEqual([status, headers.getSetCookie().length], [204, 1]);
    assert.match(reported[0].message, message);
  }
});
