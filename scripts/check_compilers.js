// Compiles the first release's type tests and examples, and today's type tests, with each supported TypeScript.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { extractRelease } from "./release.js";
import { root, run } from "./shared.js";

const VERSIONS = ["5.7", "5.9", "7"];
const PROGRAMS = ["tests/types", "tests/conformance", "tests/session", "tests/fixtures", "examples"];

/** The examples are written for Deno too, and this is all that they use of it. */
const DENO = `declare const Deno: {
  env: { get(name: string): string | undefined };
  readTextFile(path: URL): Promise<string>;
  stat(path: URL): Promise<unknown>;
  serve(
    options: { hostname: string; port: number; onListen?(address: { hostname: string; port: number }): void },
    fetch: (request: Request) => Response | Promise<Response>,
  ): unknown;
};`;

function prepare(folder) {
  extractRelease(join(folder, "release"), PROGRAMS);
  // Some of them import the source by its path.
  for (const name of ["mod.ts", "src"]) cpSync(join(root, name), join(folder, "release", name), { recursive: true });
  writeFileSync(join(folder, "deno.d.ts"), DENO);
  const include = ["deno.d.ts", "../../tests/types", ...PROGRAMS.map((name) => `release/${name}`)];
  // TypeScript 5.7 does not know the one option.
  const { erasableSyntaxOnly: _, ...options } = JSON.parse(readFileSync(join(root, "tsconfig.json"))).compilerOptions;
  const paths = Object.entries(options.paths).map(([name, [file]]) => [name, [join(root, file)]]);
  const config = { compilerOptions: { ...options, types: ["node"], paths: Object.fromEntries(paths) }, include };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
}

function compiles(folder, version) {
  const prefix = join(folder, version);
  const flags = ["--prefix", prefix, "--no-save", "--no-audit", "--no-fund", "--loglevel=error"];
  if (!run("npm", ["install", ...flags, `typescript@${version}`])) return false;
  return run(join(prefix, "node_modules/.bin/tsc"), ["-p", folder]);
}

// Inside the project, so that the programs find its packages.
mkdirSync(join(root, "tmp"), { recursive: true });
const folder = mkdtempSync(join(root, "tmp/compilers-"));
try {
  prepare(folder);
  for (const version of VERSIONS) {
    console.log(`\n== TypeScript ${version} ==`);
    if (!compiles(folder, version)) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
