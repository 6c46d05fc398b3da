// Runs the tests that touch a peer dependency at both ends of its declared range, in a copy of the checkout.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { root, run } from "./shared.js";

const { peerDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const COPIED = ["mod.ts", "src", "tests", "examples", "package.json", "tsconfig.json"];

const tests = readdirSync(join(root, "tests"), { recursive: true })
  .filter((file) => file.endsWith(".test.js"))
  .map((file) => join("tests", file));
const testsWith = (text) => tests.filter((file) => text.test(readFileSync(join(root, file), "utf8")));

/** The tests of the project's own files, scripts and types, and of browsers, say nothing about a peer, and are slow. */
const irrelevant = new Set([
  ...tests.filter((file) => file.includes("project")),
  ...testsWith(/chromium|"tsc"|start\.js/i),
]);
const TESTS = {
  hono: testsWith(/from "hono|Hono/),
  "@hono/node-server": testsWith(/httpTest\(|serve\(/),
  "@opentelemetry/api": testsWith(/from "handspring\/otel"/),
  valibot: testsWith(/from "valibot"|libraries\.js|conformance/),
};

const lowestOf = (range) => /\d+\.\d+\.\d+/.exec(range)[0];
/** For a whole range, npm would prefer the version that is tagged `latest`, which may be of an earlier major. */
const highestOf = (range) => range.split("||").at(-1).trim();
const mapRanges = (pick) => Object.entries(peerDependencies).map(([name, range]) => [name, pick(range)]);

/** The previous majors are widely installed, and node-server 1.19 loses headers that are set late. */
const ROUNDS = {
  lowest: mapRanges(lowestOf),
  highest: mapRanges(highestOf),
  previous: [["@hono/node-server", "1.19"], ["hono", "4"]],
};

function packagesIn(modules) {
  const entries = readdirSync(modules).filter((name) => name !== ".package-lock.json");
  return entries.flatMap((name) =>
    name.startsWith("@") ? readdirSync(join(modules, name)).map((inner) => `${name}/${inner}`) : name
  );
}

/** A copy of the checkout with these versions, and with links to the checkout's other packages. */
function prepare(folder, versions) {
  mkdirSync(folder);
  const wanted = versions.map(([name, version]) => `${name}@${version}`);
  const flags = ["--prefix", folder, "--no-save", "--no-audit", "--no-fund", "--legacy-peer-deps", "--loglevel=error"];
  if (!run("npm", ["install", ...flags, ...wanted], folder)) throw new Error(`Cannot install ${wanted.join(", ")}`);
  for (const name of COPIED) cpSync(join(root, name), join(folder, name), { recursive: true });
  const installed = packagesIn(join(folder, "node_modules"));
  for (const name of packagesIn(join(root, "node_modules")).filter((name) => !installed.includes(name))) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(root, "node_modules", name), link);
  }
}

const versionOf = (folder, name) =>
  JSON.parse(readFileSync(join(folder, "node_modules", name, "package.json"))).version;

function passes(folder, versions) {
  prepare(folder, versions);
  // The suite itself runs on the versions that development uses.
  const others = versions.map(([name]) => name).filter((name) => versionOf(folder, name) !== versionOf(root, name));
  console.log(others.map((name) => `${name} ${versionOf(folder, name)}`).join(", ") || "The same as in development");
  const files = [...new Set(others.flatMap((name) => TESTS[name]))].filter((file) => !irrelevant.has(file));
  const flags = ["--import", "tsx", "--test", "--test-reporter=dot", "--test-concurrency=2"];
  return !others.length || run(process.execPath, [...flags, ...files], folder);
}

const named = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "handspring-"));
try {
  for (const [index, [name, versions]] of Object.entries(ROUNDS).entries()) {
    if (named.length && !named.includes(name)) continue;
    console.log(`\n== ${name} ==`);
    if (!passes(join(scratch, `${index}`), versions)) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
