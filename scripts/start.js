// Serves examples/players on Deno.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { install, root } from "./shared.js";

install();

// The binary itself, since npm's launcher for it would not pass a signal on.
const deno = createRequire(import.meta.url)("deno/install_api.cjs")
  .runInstall();
const flags = ["--node-modules-dir=manual", "--allow-net", "--allow-env", "--allow-read"];
const server = spawn(deno, ["run", ...flags, "examples/players/main.ts"], { cwd: root, stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => server.kill(signal));
}
server.on("exit", (code) => process.exit(code ?? 0));
