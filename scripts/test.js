// Runs the one suite on each runtime, or on those that the arguments name: deno, node, bun, or a path to a node.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { install, root, run } from "./shared.js";

install();

const files = readdirSync(join(root, "tests"), { recursive: true })
  .filter((file) => file.endsWith(".test.js"))
  .map((file) => join("tests", file))
  .sort();
const node = (binary) =>
  run(binary, ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=2", ...files]);
const suites = {
  deno: () => run("deno", ["test", "-A"]),
  node: () => node(process.execPath),
  bun: () => run("bun", ["test", "--timeout=60000", "./tests"]),
};

const named = process.argv.slice(2);
const results = (named.length ? named : Object.keys(suites)).map((name) => {
  console.log(`\n== ${name} ==`);
  return [name, (suites[name] ?? node)(name)];
});
console.log(`\n${
  results.map(([name, passed]) => `${name}: ${passed ? "passed" : "FAILED"}`)
    .join("\n")
}`);
process.exitCode = results.every(([, passed]) => passed) ? 0 : 1;
