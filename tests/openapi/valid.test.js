import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { openapi } from "handspring/openapi";
import { systemTest } from "../servers.js";
import { assertValid, INFO } from "./support.js";

systemTest("the document of every example, and of the conformance app, is valid OpenAPI 3.1", [], async () => {
  const examples = new URL("../../examples/", import.meta.url);
  const files = readdirSync(examples).map((name) => new URL(`${name}/app.ts`, examples)).filter(existsSync);
  files.push(new URL("../conformance/app.ts", import.meta.url), new URL("../fixtures/described.js", import.meta.url));
  let count = 0;
  for (const file of files) {
    const { about, ...exported } = await import(file.href);
    for (const app of Object.values(exported).filter((it) => it?.declaration)) {
      const document = openapi(app, { ...INFO, ...about });
      assert.ok(Object.keys(document.paths).length, file.href);
      await assertValid(document, file.href);
      count++;
    }
  }
  assert.ok(count >= 5, `Only ${count} apps were found`);
});
