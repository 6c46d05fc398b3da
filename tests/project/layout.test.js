import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root, systemTest } from "../servers.js";

const FLOORS = [
  ["http", "schema"],
  ["binding"],
  ["formats"],
  ["args", "results", "routing"],
  ["app"],
  ["mod.ts"],
  ["session", "views", "openapi", "hono"],
];

const read = (file) => readFileSync(join(root, file), "utf8");
const folderOf = (file) => file.split("/")[1] ?? file;
const floorOf = (file) => FLOORS.findIndex((folders) => folders.includes(folderOf(file)));

/** Each source file's code, without its comments. */
function sources() {
  const files = readdirSync(join(root, "src"), { recursive: true }).filter((file) => /\.[jt]s$/.test(file));
  return ["mod.ts", ...files.map((file) => `src/${file}`)].map((
    file,
  ) => [file, read(file).replace(/^\s*(\/\*|\*|\/\/).*$/gm, "")]);
}

function importGraph() {
  return new Map(
    sources().map(([file, code]) => [
      file,
      Array.from(code.matchAll(/(?:from |import\(?\s*)"(\.[^"]+)"/g), ([, path]) => join(dirname(file), path)),
    ]),
  );
}

systemTest("a folder imports only from the floors below it", [], () => {
  for (const [file, imports] of importGraph()) {
    assert.ok(floorOf(file) >= 0, `${file} is on no floor`);
    for (const other of imports) {
      assert.ok(folderOf(other) === folderOf(file) || floorOf(other) < floorOf(file), `${file} imports ${other}`);
    }
  }
});

systemTest("sessions and views use only what users have", [], () => {
  for (const [file, imports] of importGraph()) {
    if (!["session", "views"].includes(folderOf(file))) continue;
    for (const other of imports) {
      assert.ok(other === "mod.ts" || folderOf(other) === folderOf(file), `${file} imports ${other}`);
    }
  }
});

systemTest("no import makes a cycle, not even one of types", [], () => {
  const graph = importGraph();
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (!cleared.has(file)) { for (const other of graph.get(file)) visit(other, [...trail, file]); }
    cleared.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
});

systemTest("the source keeps to web standards, with no generated code and no module variable", [], () => {
  for (const [file, code] of sources()) {
    assert.doesNotMatch(
      code,
      /"node:|\b(Deno|Bun|process)\.(?!env")|\beval\(|new Function|^(export )?(let|var) /m,
      file,
    );
  }
});

systemTest("deno.json and package.json agree", [], () => {
  const deno = JSON.parse(read("deno.json"));
  const npm = JSON.parse(read("package.json"));
  assert.equal(deno.version, npm.version);
  assert.deepEqual([...Object.keys(deno.exports), "./package.json"], Object.keys(npm.exports));
  const ranges = { ...npm.dependencies, ...npm.devDependencies };
  for (const [name, target] of Object.entries(deno.imports)) {
    if (target.startsWith("npm:")) assert.equal(target, `npm:${name}@${ranges[name]}`);
  }
});
