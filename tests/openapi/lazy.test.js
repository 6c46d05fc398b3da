import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { body, createApp, post } from "handspring";
import { openapi } from "handspring/openapi";

test("a lazy schema that looks at its input is refused, and not described as one of its choices", () => {
  const Either = v.lazy((input) => typeof input === "object" ? v.object({ a: v.number() }) : v.string());
  const app = createApp({ routes: [post("/", { args: { sent: body(Either) } }, () => {})] });
  assert.throws(() => openapi(app, { title: "Test", version: "1" }), /POST \/, argument "sent".*needs its input/);
});
