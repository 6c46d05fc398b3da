// Serves examples/players on Deno. In a fresh clone it fetches only what that takes, and none of the tests' tools.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { install, root, run } from "./shared.js";

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));
const lock = readJson("package-lock.json");
const lockedVersion = (name) => lock.packages[`node_modules/${name}`].version;

const NEEDED = ["deno", "valibot", "swagger-ui-dist", ...Object.keys(readJson("package.json").dependencies)];

function isInstalled(name) {
  const manifest = ["node_modules", name, "package.json"];
  return existsSync(join(root, ...manifest)) && readJson(...manifest).version === lockedVersion(name);
}

/** In the project's own folder, npm would install everything that package.json lists. */
function installNeeded() {
  mkdirSync(join(root, "tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, "tmp", "start-"));
  const wanted = NEEDED.map((name) => `${name}@${lockedVersion(name)}`);
  const flags = ["--prefix", ".", "--no-save", "--ignore-scripts", "--no-audit", "--no-fund"];
  const succeeded = run("npm", ["install", ...flags, ...wanted], folder);
  if (succeeded) renameSync(join(folder, "node_modules"), join(root, "node_modules"));
  rmSync(folder, { recursive: true });
  if (!succeeded) process.exit(1);
}

if (!existsSync(join(root, "node_modules"))) installNeeded();
else if (!NEEDED.every(isInstalled)) install();

// The binary itself, since npm's launcher for it would not pass a signal on.
const deno = createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
const flags = ["--node-modules-dir=manual", "--allow-net", "--allow-env", "--allow-read"];
const server = spawn(deno, ["run", ...flags, "examples/players/main.ts"], { cwd: root, stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => server.kill(signal));
}
server.on("exit", (code) => process.exit(code ?? 0));
