import { spawn } from "node:child_process";
import process from "node:process";
import { root } from "../scripts/shared.js";

/** How each runtime runs a file against the installed packages and dist/, as a user's project would. */
export const RUNTIMES = {
  deno: [
    `${root}node_modules/deno/deno`,
    "run",
    "-A",
    "--no-config",
    "--node-modules-dir=manual",
    "--v8-flags=--expose-gc",
  ],
  node: [process.execPath, "--expose-gc"],
  bun: [`${root}node_modules/.bin/bun`],
};

/** Starts a server that prints its port. */
export async function startServer(runtime, ...args) {
  const [command, ...flags] = RUNTIMES[runtime];
  const env = { ...process.env, NODE_ENV: "production", NO_COLOR: "1" };
  const child = spawn(command, [...flags, ...args], { cwd: root, env, stdio: ["ignore", "pipe", "inherit"] });
  const port = await new Promise((resolve, reject) => {
    child.stdout.once("data", (chunk) => resolve(Number(/port (\d+)/.exec(chunk)[1])));
    child.once("exit", () => reject(new Error(`${args.join(" ")} ended on ${runtime}`)));
  });
  return { port, origin: `http://127.0.0.1:${port}`, stop: () => child.kill("SIGKILL") };
}
