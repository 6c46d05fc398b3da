// Follows docs/guide.md step by step, with a real server and the page's own curl commands.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandFor, execute, findProgram, launch, root, systemTest } from "../servers.js";
import { runtime } from "../support.js";
import { parseAnswer, stepsOfGuide } from "./tutorial.js";

const STEP_COUNT = 10;
const WHOLE_APP = 9;
const SHOWN_ADDRESS = "localhost:8000";
/** Stands for what a page leaves out of a body that is not JSON. */
const ELLIPSIS = "…";

/** Inside the project, so that the files find its packages. */
async function inFolder(use) {
  mkdirSync(join(root, "tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, "tmp/guide-"));
  try {
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function save(files, folder, address = SHOWN_ADDRESS) {
  mkdirSync(folder, { recursive: true });
  for (const [name, code] of Object.entries(files)) {
    if (name.endsWith(".ts")) writeFileSync(join(folder, name), code.replaceAll(SHOWN_ADDRESS, address));
  }
}

function assertShows(actual, shown) {
  const squeezed = (text) => text.replace(/\s+/g, " ").trim();
  let rest = squeezed(actual);
  for (const piece of shown.split(ELLIPSIS).map(squeezed)) {
    assert.ok(rest.includes(piece), `${actual}\ndoes not show\n${piece}`);
    rest = rest.slice(rest.indexOf(piece) + piece.length);
  }
}

async function checkRequest({ line, answer }, address) {
  const command = line.replace("curl", "curl --silent --noproxy '*'").replace(SHOWN_ADDRESS, address);
  const { output } = await execute("sh", ["-c", command]);
  const [actual, shown] = [output, answer].map(parseAnswer);
  assert.equal(actual.status, shown.status, output);
  for (const [name, value] of shown.headers) assert.equal(actual.headers.get(name), value, name);
  if (actual.headers.get("content-type").includes("json")) {
    assert.deepEqual(JSON.parse(actual.body), JSON.parse(shown.body));
  } else {
    assertShows(actual.body, shown.body);
  }
}

async function checkProgram({ line, answer }, folder) {
  const file = join(folder, line.split(" ").at(-1));
  const [program, args] = commandFor(file);
  const flags = line.includes("--test") ? ["--test", "--test-reporter=spec"] : [];
  // With this variable, Node would take the guide's test for a part of this run.
  const { code, output } = await execute(program, [...flags, ...args], { env: { NODE_TEST_CONTEXT: undefined } });
  assert.equal(code, 0, output);
  assertShows(output, answer);
}

async function follow({ text, files, commands }, folder) {
  assert.ok(commands.length, "The step shows no answer");
  save(files, folder);
  const env = { PORT: "0", HOST: "127.0.0.1", DATA_DIR: text.includes("DATA_DIR=") ? join(folder, "data") : "" };
  const server = await launch(...commandFor(join(folder, "server.ts")), /Listening on port (\d+)/, { env });
  try {
    const address = `127.0.0.1:${server.match[1]}`;
    save(files, folder, address);
    for (const command of commands) {
      await (command.line.startsWith("curl") ? checkRequest(command, address) : checkProgram(command, folder));
    }
  } finally {
    await server.stop();
  }
}

// Postgres takes seconds to start, so the other runtimes serve only the whole app.
const numbers = runtime === "node" ? Array.from({ length: STEP_COUNT }, (_, index) => index + 1) : [WHOLE_APP];

for (const number of numbers) {
  systemTest(`step ${number} of the guide answers as the page says`, ["curl"], async () => {
    const steps = stepsOfGuide();
    assert.equal(steps.length, STEP_COUNT);
    await inFolder((folder) => follow(steps[number - 1], folder));
  });
}

// The compiler's verdict is the same on every runtime.
if (runtime === "node") {
  systemTest("every step of the guide compiles", ["tsc"], () =>
    inFolder(async (folder) => {
      for (const [index, { files }] of stepsOfGuide().entries()) save(files, join(folder, `step${index + 1}`));
      const config = { extends: "../../tsconfig.json", include: ["."], compilerOptions: { types: ["node"] } };
      writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
      const { code, output } = await execute(findProgram("tsc"), ["-p", folder]);
      assert.equal(code, 0, output);
    }));
}
