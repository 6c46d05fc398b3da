// Clients are generated from a document. They must compile, and their calls must work against the running app.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { isDeepStrictEqual } from "node:util";
import { openapi } from "handspring/openapi";
import { commandFor, execute, findProgram, root, serve, systemTest } from "../servers.js";
import { runtime } from "../support.js";
import app, { about } from "./generated/app.ts";
import { calls } from "./generated/calls.js";
import { clients } from "./generated/clients.js";

const TSCONFIG = JSON.stringify({
  compilerOptions: {
    strict: true,
    target: "es2023",
    module: "preserve",
    types: [],
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
  },
  files: ["main.ts"],
});

function locate({ paths }, id) {
  const all = Object.entries(paths).flatMap(([template, item]) =>
    Object.entries(item).map(([method, operation]) => ({ method, template, operation }))
  );
  return all.find(({ operation }) => operation.operationId === id);
}

/** A program that makes each call, on a line of its own, and prints what they gave. */
function programOf(client, document) {
  const lines = calls.map((call) => `await ${client.call(call, locate(document, call.id))}.catch(String),`);
  return `${client.head}\nconsole.log(JSON.stringify([\n${lines.join("\n")}\n]));`;
}

async function succeed(command, args, cwd) {
  const { code, output } = await execute(command, args, { cwd });
  assert.equal(code, 0, output);
  return output;
}

async function callWith(client, url, folder) {
  const document = openapi(app, { ...about, servers: [{ url }] });
  const files = {
    ...client.files,
    "openapi.json": JSON.stringify(document),
    "tsconfig.json": TSCONFIG,
    "main.ts": programOf(client, document),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  await succeed(
    process.execPath,
    client.script ? [client.script] : [findProgram(client.program), ...client.args],
    folder,
  );
  await succeed(findProgram("tsc"), [], folder);
  return JSON.parse(await succeed(...commandFor("main.ts"), folder));
}

// The generators give the same on every runtime. orval needs Node 22, so .ci/run installs it beside a current Node.
for (const [name, client] of runtime === "node" ? Object.entries(clients) : []) {
  systemTest(`a client by ${name} compiles, and its calls work`, ["tsc", client.program], async () => {
    mkdirSync(join(root, "tmp"), { recursive: true });
    const folder = mkdtempSync(join(root, "tmp/generated-"));
    const server = await serve("tests/openapi/generated/app.ts");
    try {
      const results = await callWith(client, server.url, folder);
      const failed = calls.map((call, index) => ({ ...call, gave: results[index] }))
        .filter(({ gives, gave }) => !isDeepStrictEqual(gave, gives));
      const told = failed.map(({ id, gave }) => `${id} gave ${JSON.stringify(gave)}`).join("\n");
      assert.deepEqual(failed.map(({ id }) => id), client.cannot, told);
    } finally {
      await server.stop();
      rmSync(folder, { recursive: true });
    }
  });
}
