// The time of a call to each app's fetch, with no server.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { root } from "../scripts/shared.js";
import { report } from "./report.js";
import { ENVIRONMENT, RUNTIMES } from "./runtimes.js";

await report("in process", (runtime) => {
  const [command, ...args] = [...RUNTIMES[runtime], "bench/calls.js", ...process.argv.slice(2)];
  return JSON.parse(execFileSync(command, args, { cwd: root, env: ENVIRONMENT, stdio: ["ignore", "pipe", "inherit"] }));
});
