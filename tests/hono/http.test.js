import assert from "node:assert/strict";
import { httpTest } from "../servers.js";
import { jsonOf } from "../support.js";

const origin = "https://app.example";

httpTest("a login behind Hono's cors keeps its cookies", "tests/fixtures/cors_login.js", async (server) => {
  for (const kind of ["json", "empty", "redirect", "response"]) {
    const response = await server.fetch(`/api/${kind}`, {
      method: "POST",
      headers: { origin },
      body: new URLSearchParams({ user: "ada" }),
    });
    await response.arrayBuffer();
    assert.equal(response.headers.get("access-control-allow-origin"), origin, kind);
    const cookies = response.headers.getSetCookie().map((line) => line.split(";")[0]);
    assert.ok(cookies.includes("theme=dark"), kind);
    assert.deepEqual(await jsonOf(server.fetch("/api/me", { headers: { cookie: cookies.join("; ") } })), ["ada"], kind);
  }
});
