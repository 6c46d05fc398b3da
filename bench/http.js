// Each app on its runtime's own server, under wrk on loopback. The apps take turns in every round.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median, pairedRatio, printTable, shuffled } from "./figures.js";
import { MAIN_ROWS, requestFor, verify } from "./rows.js";
import { RUNTIMES, startServer } from "./runtimes.js";

const ROUNDS = 9;
const folder = mkdtempSync(join(tmpdir(), "handspring-"));

/** Requests a second. */
function load({ origin }, { method, path, headers, body }) {
  const script = join(folder, "request.lua");
  writeFileSync(
    script,
    `wrk.method = "${method}"\n${body ? `wrk.body = [==[${new TextDecoder().decode(body)}]==]` : ""}`,
  );
  const flags = Object.entries(headers).flatMap(([name, value]) =>
    name === "content-length" ? [] : ["-H", `${name}: ${value}`]
  );
  const output = execFileSync("wrk", ["-t1", "-c32", "-d1s", "-s", script, ...flags, origin + path], {
    encoding: "utf8",
  });
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(output)[1]);
}

async function measure(runtime) {
  const names = ["floor", "handspring", "hono", "elysia", "elysia_valibot", ...runtime === "node" ? ["fastify"] : []];
  const servers = [];
  try {
    for (const name of names) {
      const server = await startServer(runtime, "bench/apps/serve.js", name);
      servers.push(server);
      for (const row of MAIN_ROWS) {
        await verify(name, row, await fetch(requestFor(row, server.origin)));
      }
    }
    for (const server of servers) {
      for (const row of MAIN_ROWS) load(server, row);
    }
    const table = MAIN_ROWS.map((row) => {
      const rates = new Map(servers.map((server) => [server, []]));
      for (let round = 0; round < ROUNDS; round++) {
        for (const server of shuffled(servers)) rates.get(server).push(load(server, row));
      }
      const [floor, ...others] = rates.values();
      const shares = others.map((own) => `${Math.round(pairedRatio(own, floor) * 100)}%`);
      return [row.name, `${Math.round(median(floor))}/s`, ...shares];
    });
    printTable([[`${runtime}, share of the floor`, ...names], ...table]);
  } finally {
    for (const server of servers) server.stop();
  }
}

try {
  for (const runtime of Object.keys(RUNTIMES)) await measure(runtime);
} finally {
  rmSync(folder, { recursive: true });
}
