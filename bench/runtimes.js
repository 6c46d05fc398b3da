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
  node: [`${root}bench/apps/node_modules/node/bin/node`, "--expose-gc"],
  bun: [`${root}node_modules/.bin/bun`],
};

export const RUNTIME_TITLES = { deno: "Deno", node: "Node", bun: "Bun" };

/** Elysia writes longer errors unless NODE_ENV says this. */
export const ENVIRONMENT = { ...process.env, NODE_ENV: "production", NO_COLOR: "1" };

/** Serves a file of bench/apps on loopback. `launcher` is a command to start it with, such as taskset. */
export async function startServer(runtime, app, launcher = []) {
  const [command, ...args] = [...launcher, ...RUNTIMES[runtime], "bench/apps/serve.js", app];
  const child = spawn(command, args, { cwd: root, env: ENVIRONMENT, stdio: ["ignore", "pipe", "inherit"] });
  const port = await new Promise((resolve, reject) => {
    child.stdout.once("data", (chunk) => resolve(Number(/port (\d+)/.exec(chunk)[1])));
    child.once("error", reject);
    child.once("exit", () => reject(new Error(`${app} ended on ${runtime}`)));
  });
  return { pid: child.pid, port, origin: `http://127.0.0.1:${port}`, stop: () => child.kill("SIGKILL") };
}
