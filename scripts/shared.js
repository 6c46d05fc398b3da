// What the scripts share. They run on a machine that has only Node.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

process.env.PATH = join(root, "node_modules/.bin") + delimiter +
  process.env.PATH;

/** Runs a program with its output shown, and tells whether it succeeded. */
export function run(command, args, cwd = root) {
  const { status, error } = spawnSync(command, args, { cwd, stdio: "inherit", shell: process.platform === "win32" });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  return status === 0;
}

/** Installs a folder's packages, unless those of its lock file are there already. */
export function install(folder = root) {
  const lock = readFileSync(join(folder, "package-lock.json"), "utf8");
  const stamp = join(folder, "node_modules/.installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  if (!run("npm", ["install", "--no-save", "--include=dev", "--no-audit", "--no-fund"], folder)) process.exit(1);
  writeFileSync(stamp, lock);
}
