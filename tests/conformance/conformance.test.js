import { test } from "node:test";
import { httpTest } from "../servers.js";
import app from "./app.ts";
import cases from "./cases.json" with { type: "json" };
import { replay } from "./replay.js";

for (const recorded of cases) test(`Spring: ${recorded.id}`, () => replay(recorded, "http://localhost", app.fetch));

httpTest("Spring's cases", "tests/conformance/app.ts", async (server) => {
  for (const recorded of cases) await replay(recorded, server.url, (request) => fetch(request));
});
