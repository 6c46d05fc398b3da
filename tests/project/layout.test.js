import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root, systemTest } from "../servers.js";

const FLOORS = [
  ["common"],
  ["http", "schema"],
  ["binding"],
  ["formats"],
  ["args", "results", "routing"],
  ["app"],
  ["mod.ts"],
  ["session", "views", "forms", "openapi", "i18n", "hono", "cors", "otel", "client"],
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

systemTest("the root imports no library's describer or rule names", [], () => {
  const graph = importGraph();
  const reached = new Set(["mod.ts"]);
  for (const file of reached) graph.get(file).forEach((other) => reached.add(other));
  assert.ok(reached.has("src/schema/libraries/valibot/library.ts"));
  assert.deepEqual(
    [...reached].filter((file) => /^src\/schema\/(description\/|rules\/|.*\/(describe|rules)\.ts)/.test(file)),
    [],
  );
});

systemTest("only a schema library's own folder knows which library made a schema", [], () => {
  for (const [file, code] of sources()) {
    if (file.startsWith("src/schema/libraries/")) continue;
    assert.doesNotMatch(code, /\.vendor\b|\{ vendor\b|\b_zod\b|\b_def\b|"~run"/, file);
  }
});

systemTest("no import makes a cycle, not even one of types", [], () => {
  const graph = importGraph();
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (cleared.has(file)) return;
    for (const other of graph.get(file)) visit(other, [...trail, file]);
    cleared.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
});

systemTest("no file is named as another in its folder, but for a suffix", [], () => {
  const stems = sources().map(([file]) => file.replace(/\.ts$/, ""));
  const isSuffixed = (stem, other) => other.startsWith(stem) && /^[a-z]+$/.test(other.slice(stem.length));
  assert.deepEqual(stems.filter((stem) => stems.some((other) => isSuffixed(stem, other))), []);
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
  const ranges = {
    ...npm.dependencies,
    ...npm.devDependencies,
    ...JSON.parse(read("tools/package.json")).dependencies,
  };
  for (const [name, target] of Object.entries({ ...deno.imports, ...deno.scopes["/"] })) {
    if (!target.startsWith("npm:")) continue;
    const isAlias = ranges[name]?.startsWith("npm:");
    assert.equal(target, isAlias ? ranges[name] : `npm:${name}@${ranges[name]}`);
  }
});

systemTest("deno task is not made to fetch the tools", [], () => {
  const { imports } = JSON.parse(read("deno.json"));
  const { dependencies, devDependencies } = JSON.parse(read("package.json"));
  assert.deepEqual(Object.keys(devDependencies), ["handspring-tools", "valibot"], "Others go into tools/package.json");
  const fetched = Object.keys(imports).filter((name) => imports[name].startsWith("npm:"));
  assert.deepEqual(fetched.sort(), [...Object.keys(dependencies), "valibot"].sort(), "Others go into scopes");
});
