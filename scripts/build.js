// Builds dist/ for npm. A few bundled files load much faster than a hundred small ones.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { root, run } from "./shared.js";

const { exports } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));

/**
 * esbuild makes a chunk for each set of entry points that share a module, which would cut the core into twenty files.
 * It stays in one where every subpath for the server reaches all of it.
 */
const wholeCore = {
  name: "whole-core",
  setup(bundler) {
    const subpaths = Object.entries(exports).filter(([name]) => name !== "." && name !== "./client");
    const files = subpaths.map(([, file]) => join(root, file));
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!files.includes(path)) return;
      return {
        contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(join(root, "mod.ts"))};`,
        loader: "ts",
      };
    });
  },
};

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
  plugins: [wholeCore],
  logOverride: { "ignored-bare-import": "silent" },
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
