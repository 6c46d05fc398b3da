import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

const CONNECTIONS = 32;
/** Requests that are under way at the end cost time but are not counted, so few large ones may be. */
const CONNECTIONS_FOR_LARGE = 4;

function scriptFor({ method, body }, folder) {
  const [script, bodyFile] = [join(folder, "request.lua"), join(folder, "body")];
  const lines = [`wrk.method = "${method}"`];
  if (body) {
    writeFileSync(bodyFile, body);
    lines.push(`wrk.body = io.open([[${bodyFile}]], "rb"):read("*a")`);
  }
  writeFileSync(script, lines.join("\n"));
  return script;
}

/** Sends a row's request for some milliseconds, and counts the answers. `folder` is for wrk's script. */
export async function load(origin, row, { milliseconds, launcher, folder }) {
  const headers = Object.entries(row.headers).filter(([name]) => name !== "content-length");
  const [command, ...args] = [
    ...launcher,
    "wrk",
    "--threads=1",
    `--connections=${row.large ? CONNECTIONS_FOR_LARGE : CONNECTIONS}`,
    `--script=${scriptFor(row, folder)}`,
    ...headers.map(([name, value]) => `--header=${name}: ${value}`),
    origin + row.path,
  ];
  const wrk = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"] });
  // Its own duration is in whole seconds. Interrupted, it prints what it has done so far.
  const timer = setTimeout(() => wrk.kill("SIGINT"), milliseconds);
  const [output] = await Promise.all([text(wrk.stdout), once(wrk, "exit")]);
  clearTimeout(timer);

  if (wrk.exitCode) throw new Error(`wrk failed. Is it installed?\n${output}`);
  const count = (pattern) => Number(pattern.exec(output)?.[1] ?? 0);
  return { answered: count(/(\d+) requests in/), refused: count(/Non-2xx or 3xx responses: (\d+)/) };
}
