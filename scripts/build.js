// Builds dist/ for npm. A few bundled files load much faster than a hundred small ones.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { root, run } from "./shared.js";

const { exports } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));

rmSync(join(root, "dist"), { recursive: true, force: true });
const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: Object.entries(exports).map(([name, file]) => ({ in: file, out: name.slice(2) || "mod" })),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  packages: "external",
  external: ["#urlpattern"],
  write: false,
});
mkdirSync(join(root, "dist"));
// No chunk has side effects, so an import of nothing only costs a load, and a warning in users' bundlers.
for (const { path, text } of outputFiles) writeFileSync(path, text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, ""));
const flags = [
  "--noEmit",
  "false",
  "--declaration",
  "--emitDeclarationOnly",
  "--rootDir",
  ".",
  "--outDir",
  "dist/types",
];
if (!run("tsc", flags)) process.exit(1);
