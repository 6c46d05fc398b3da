// Serves a module's default export over real HTTP on loopback, in a process of its own.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { runtime, until } from "./support.js";

export const root = fileURLToPath(new URL("..", import.meta.url));

const permitted = ["run", "net", "read", "write", "env", "sys"].every((name) =>
  !globalThis.Deno || Deno.permissions.querySync({ name }).state === "granted"
);

/** A program of the project's, else one on the PATH. */
export function findProgram(...names) {
  if (!permitted) return;
  const folders = [join(root, "node_modules/.bin"), ...process.env.PATH.split(delimiter)];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** A test that uses files, sockets or the programs in `needs`. Where it cannot, it is skipped and says why. */
export function systemTest(name, needs, run) {
  const missing = needs.find((program) => !findProgram(...[program].flat()));
  const reason = !permitted ? "needs deno test -A" : missing && `${[missing].flat()[0]} is not installed`;
  if (reason) test(`${name} (skipped: ${reason})`, { skip: true }, run);
  else test(name, { timeout: 180_000 }, run);
}

/** Starts a program, and resolves once its output matches `ready`. */
export async function launch(command, args, ready, options = {}) {
  const child = spawn(command, args, { cwd: root, ...options, env: { ...process.env, NO_COLOR: "1", ...options.env } });
  let output = "";
  let ended = false;
  const exited = new Promise((resolve) => child.on("close", () => resolve(ended = true)));
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => output += chunk);
  const stop = async (signal = "SIGKILL") => {
    if (!ended) child.kill(signal);
    await exited;
  };
  try {
    await until(() => ended || ready.test(output), `${command} to start`, 90_000);
    if (!ready.test(output)) throw new Error(`${command} ended before it was ready:\n${output}`);
  } catch (error) {
    await stop();
    throw error;
  }
  return { match: ready.exec(output), output: () => output, stop };
}

/** Runs a program to its end. */
export function execute(command, args, options = {}) {
  const child = spawn(command, args, { cwd: root, ...options, env: { ...process.env, NO_COLOR: "1", ...options.env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => output += chunk);
  return new Promise((resolve, reject) => child.on("error", reject).on("close", (code) => resolve({ code, output })));
}

/** The command that runs a TypeScript file on this runtime. */
export function commandFor(file, ...args) {
  const flags = { deno: ["run", "-A"], bun: [], node: ["--import", "tsx"] }[runtime];
  return [process.execPath, [...flags, file, ...args]];
}

/** There is no Node compatibility flag, so a `node:` import would fail here. */
async function startWorkerd(file, env) {
  const folder = mkdtempSync(join(tmpdir(), "handspring-"));
  const flags = ["--bundle", "--format=esm", "--conditions=workerd", `--outfile=${join(folder, "worker.js")}`];
  const built = await execute(findProgram("esbuild"), [file, ...flags]);
  if (built.code) throw new Error(built.output);
  const bindings = Object.entries(env).map(([name, text]) => `(name = "${name}", text = ${JSON.stringify(text)})`);
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "2025-09-01",
        bindings = [${bindings}],
      ))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  try {
    const binary = createRequire(import.meta.url)("workerd").default;
    return await launch(
      binary,
      ["serve", join(folder, "config.capnp"), "--control-fd=1"],
      /"port":(\d+)/,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Serves `file`, a path from the project's root, on this runtime or on workerd. `env` are its bindings. */
export async function serve(file, { on = runtime, env = {} } = {}) {
  const server = on === "workerd"
    ? await startWorkerd(file, env)
    : await launch(...commandFor("tests/fixtures/serve.js", join(root, file)), /port (\d+)/, { env });
  const port = Number(server.match[1]);
  const url = `http://127.0.0.1:${port}`;
  return { ...server, port, url, fetch: (path, init) => fetch(url + path, { redirect: "manual", ...init }) };
}

/**
 * Declares a test over real HTTP. The suite runs on Deno, Node and Bun, so each serves for itself, and
 * Node also drives workerd. `run` gets the server and the name of its runtime.
 */
export function httpTest(name, file, run, { env, workerd = true } = {}) {
  for (const on of runtime === "node" && workerd ? [runtime, "workerd"] : [runtime]) {
    systemTest(`${name} (HTTP, ${on})`, on === "workerd" ? ["workerd", "esbuild"] : [], async () => {
      const server = await serve(file, { on, env });
      try {
        await run(server, on);
      } finally {
        await server.stop();
      }
    });
  }
}

/** A socket to a test's own server, for what `fetch` would normalise or refuse to send. */
export async function openSocket({ port }) {
  const socket = connect(port, "127.0.0.1");
  let received = "";
  socket.on("data", (chunk) => received += chunk.toString("latin1")).on("error", () => {});
  const closed = new Promise((resolve) => socket.on("close", () => resolve(received)));
  await new Promise((resolve) => socket.once("connect", resolve));
  return { write: (data) => socket.write(data), received: () => received, closed, destroy: () => socket.destroy() };
}

/** Sends a request line exactly as it is written, and gives the status and the whole answer. */
export async function rawRequest(server, line, headers = "") {
  const socket = await openSocket(server);
  socket.write(`${line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n${headers}\r\n`);
  const text = await socket.closed;
  return { status: Number(text.slice(9, 12)), text };
}
