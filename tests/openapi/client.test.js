import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandFor, execute, findProgram, httpTest, root, systemTest } from "../servers.js";
import { runtime } from "../support.js";

const read = (name) => readFileSync(join(root, "examples/client", name), "utf8");

httpTest("the typed client calls the players", "examples/players/app.ts", async ({ url }) => {
  const { output } = await execute(...commandFor("examples/client/main.ts", url));
  assert.match(
    output,
    /Added Joan, born 2005-06-24T00:00:00.000Z\nThe team: Ada, Grace, Joan\n404: There is no player 3/,
  );
});

// The compiler gives the same on every runtime.
const compilerTest = runtime === "node"
  ? systemTest
  : (name) => test(`${name} (skipped: Node runs it)`, { skip: true }, () => {});

compilerTest("the client's types are the document's, and a wrong call does not compile", ["tsc"], async () => {
  const { output: types } = await execute(...commandFor("examples/client/generate.ts"));
  const bare = (text) => text.replace(/[\s;]/g, "");
  assert.equal(bare(read("api.d.ts")), bare(types), "Run examples/client/generate.ts");

  mkdirSync(join(root, "tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, "tmp/client-"));
  try {
    const lines = read("main.ts").split("\n");
    writeFileSync(join(folder, "api.d.ts"), types);
    writeFileSync(join(folder, "tsconfig.json"), read("tsconfig.json"));
    writeFileSync(join(folder, "main.ts"), lines.join("\n").replaceAll("@ts-expect-error", ""));
    const { output } = await execute(findProgram("tsc"), ["-p", folder]);
    const refused = new Set(Array.from(output.matchAll(/\((\d+),\d+\): error/g), ([, line]) => +line));
    const wrong = lines.flatMap((line, index) => line.includes("@ts-expect-error") ? [index + 2] : []);
    assert.deepEqual([...refused], wrong, output);
    assert.equal(wrong.length, 4);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
