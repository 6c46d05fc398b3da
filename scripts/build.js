// Builds dist/ for npm. A few bundled files load much faster than a hundred small ones.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { root, run } from "./shared.js";

const { exports } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));

rmSync(join(root, "dist"), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: Object.entries(exports).map(([name, file]) => ({
    in: file,
    out: name.slice(2) || "mod",
  })),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  packages: "external",
  external: ["#urlpattern"],
});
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
