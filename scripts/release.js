// The first release, whose programs must keep compiling. It is read from the repository's history.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { root } from "./shared.js";

const RELEASE = "1f38721";
const MAX_ARCHIVE_BYTES = 2 ** 26;

/** Writes some of the release's files and folders into `folder`. */
export function extractRelease(folder, paths) {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", RELEASE, ...paths], { cwd: root, maxBuffer: MAX_ARCHIVE_BYTES });
  execFileSync("tar", ["-x"], { cwd: folder, input });
}
