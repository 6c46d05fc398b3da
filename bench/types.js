// Type instantiations for routes with schemas and for calls of them: here, in the first release, and in Hono with `hc`.
// It fails where a bound is crossed.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { extractRelease } from "../scripts/release.js";
import { root } from "../scripts/shared.js";
import { printTable } from "./figures.js";

const ROUTES = 500;
const MOST_OF_HONO = 0.2;
const MOST_OF_RELEASE = 1.5;
/** For twice the routes and calls. */
const MOST_GROWTH = 2.1;

const folder = join(root, "bench/apps/tmp");
const CURRENT = "../../../dist/types";
const RELEASED = "./release/types";

const lines = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join("\n");
const schema = (n) => `v.object({ name${n}: v.string(), age: v.number() })`;
const sent = (n) => `{ name${n}: "Ada", age: 36 }`;

function server(count, types) {
  const route = (n) =>
    `post("/r${n}/:id", { args: { id: path(), sent: body(${schema(n)}) } },
      ({ id, sent }) => ({ id, name${n}: sent.name${n} })),`;
  return `import { body, createApp, path, post } from "${types}/mod.js";
    const routes = [${lines(count, route)}];
    export default createApp({ routes });`;
}

function withClient(count) {
  const call = (n) =>
    `export async function call${n}(): Promise<string | undefined> {
      const answer = await api["/r${n}/:id"].post({ path: { id: "7" }, body: ${sent(n)} });
      if (answer.ok) return answer.data.name${n};
    }`;
  return `${server(count, CURRENT)}
    import { createClient } from "${CURRENT}/src/client/mod.js";
    const api = createClient<typeof routes>();
    ${lines(count, call)}`;
}

function honoServer(count) {
  const route = (n) =>
    `.post("/r${n}/:id", vValidator("json", ${schema(n)}),
      (c) => c.json({ id: c.req.param("id"), name${n}: c.req.valid("json").name${n} }))`;
  return `import { Hono } from "hono";
    import { vValidator } from "@hono/valibot-validator";
    export const app = new Hono()${lines(count, route)};`;
}

function honoWithClient(count) {
  const call = (n) =>
    `export async function call${n}(): Promise<string | undefined> {
      const response = await api.r${n}[":id"].$post({ param: { id: "7" }, json: ${sent(n)} });
      if (response.ok) return (await response.json()).name${n};
    }`;
  return `${honoServer(count)}
    import { hc } from "hono/client";
    const api = hc<typeof app>("/");
    ${lines(count, call)}`;
}

function tsc(flags, file) {
  // Hono's chain is deeper than the default stack.
  const command = ["--stack-size=7000", join(root, "node_modules/typescript/lib/tsc.js")];
  const common = "--strict --skipLibCheck --target es2023 --module nodenext";
  const args = [...command, ...`${common} ${flags}`.split(" "), file];
  return execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
}

function measure(program) {
  writeFileSync(join(folder, "program.ts"), `import * as v from "valibot";\n${program}`);
  const output = tsc("--noEmit --extendedDiagnostics", "program.ts");
  return Number(/Instantiations:\s+(\d+)/.exec(output)[1]);
}

function measureAll() {
  extractRelease(join(folder, "release"), ["mod.ts", "src", "package.json"]);
  tsc(`--declaration --emitDeclarationOnly --allowImportingTsExtensions --outDir ${RELEASED}`, "release/mod.ts");
  return {
    released: measure(server(ROUTES, RELEASED)),
    alone: measure(server(ROUTES, CURRENT)),
    half: measure(withClient(ROUTES / 2)),
    called: measure(withClient(ROUTES)),
    hono: measure(honoWithClient(ROUTES)),
  };
}

mkdirSync(folder, { recursive: true });
try {
  const { released, alone, half, called, hono } = measureAll();
  const row = (name, count) => [name, count.toLocaleString("en")];
  printTable([
    ["Type checking", "Instantiations"],
    row(`${ROUTES} routes, first release`, released),
    row(`${ROUTES} routes`, alone),
    row(`${ROUTES / 2} routes and calls`, half),
    row(`${ROUTES} routes and calls`, called),
    row(`${ROUTES} routes and calls in Hono`, hono),
  ]);
  const ratios = [
    ["Without a client, of the first release", alone / released, MOST_OF_RELEASE],
    ["With a client, of Hono", called / hono, MOST_OF_HONO],
    ["For twice the routes and calls", called / half, MOST_GROWTH],
  ];
  for (const [name, ratio, most] of ratios) {
    console.log(`${name}: ${ratio.toFixed(2)} (at most ${most})`);
    if (ratio > most) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
