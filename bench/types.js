// Type instantiations for 500 routes with schemas, here and chained in Hono.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { root } from "../scripts/shared.js";
import { printTable } from "./figures.js";

const routes = (write) =>
  Array.from(
    { length: 500 },
    (_, n) => write(n, `v.object({ name${n}: v.string(), age: v.number() })`),
  ).join("\n");

const PROGRAMS = {
  handspring: `import { body, createApp, path, post } from "../../../dist/types/mod.js";
    export default createApp({ routes: [${
    routes((n, schema) =>
      `post("/r${n}/:id", { args: { id: path(), sent: body(${schema}) } }, ({ id, sent }) => ({ id, name: sent.name${n} })),`
    )
  }] });`,
  hono: `import { Hono } from "hono"; import { vValidator } from "@hono/valibot-validator";
    export default new Hono()${
    routes((n, schema) =>
      `.post("/r${n}/:id", vValidator("json", ${schema}), (c) => c.json({ id: c.req.param("id"), name: c.req.valid("json").name${n} }))`
    )
  };`,
};

const folder = join(root, "bench/apps/tmp");
mkdirSync(folder, { recursive: true });
const results = Object.entries(PROGRAMS).map(([name, program]) => {
  const file = join(folder, `${name}.ts`);
  writeFileSync(file, `import * as v from "valibot";\n${program}`);
  const flags = "--noEmit --strict --skipLibCheck --extendedDiagnostics --target es2023 --module nodenext"
    .split(" ");
  // Hono's chain is deeper than the default stack.
  const tsc = [
    "--stack-size=7000",
    join(root, "node_modules/typescript/lib/tsc.js"),
  ];
  const output = execFileSync(process.execPath, [...tsc, ...flags, file], {
    encoding: "utf8",
  });
  return [
    name,
    Number(/Instantiations:\s+(\d+)/.exec(output)[1]),
    /Check time:\s+(\S+)/.exec(output)[1],
  ];
});
rmSync(folder, { recursive: true });
printTable([["500 routes", "instantiations", "check time"], ...results, [
  "ratio",
  (results[0][1] / results[1][1]).toFixed(2),
]]);
