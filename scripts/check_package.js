// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it there.
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { install, root, run } from "./shared.js";

function must(command, args, cwd) {
  if (!run(command, args, cwd)) {
    throw new Error(`Failed: ${command} ${args.join(" ")}`);
  }
}

function use(source, project) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module", private: true }));
  copyFileSync(join(root, "tests/fixtures/consumer.ts"), join(project, "main.ts"));
  copyFileSync(join(root, "tests/fixtures/library.ts"), join(project, "library.ts"));
  must("npm", ["install", "--no-audit", "--no-fund", source, "valibot", "hono"], project);
  const flags = ["--strict", "--declaration", "--target", "es2023", "--module", "nodenext", "--outDir", "out"];
  must("tsc", [...flags, "main.ts", "library.ts"], project);
  must("node", ["out/main.js"], project);
  must("bun", ["main.ts"], project);
  must("deno", ["run", "--check", "main.ts"], project);
}

install();
const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const folder = mkdtempSync(join(tmpdir(), "handspring-"));
const tarball = join(folder, `${name}-${version}.tgz`);
try {
  must("npm", ["pack", "--loglevel=warn", "--pack-destination", folder]);
  must("publint", ["run", "--strict", tarball]);
  must("attw", [tarball, "--profile", "esm-only"]);
  use(tarball, join(folder, "packed"));
  use(`git+${pathToFileURL(root)}`, join(folder, "git"));
} finally {
  rmSync(folder, { recursive: true });
}
