import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { execute, findProgram, root, systemTest } from "../servers.js";
import { issuesOf, jsonOf, runtime, send } from "../support.js";

const read = (file) => readFileSync(join(root, file), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true }).filter((file) => file.endsWith(ending)).map((file) =>
    `${folder}/${file}`
  );
const pages = () => ["README.md", ...filesIn("docs", ".md")];

function samplesIn(file) {
  const text = file.endsWith(".md") ? read(file) : read(file).replace(/^ *\* ?/gm, "");
  return Array.from(text.matchAll(/^( *)```([jt]sx?)\n([^]*?)^\1```/gm), ([, , language, code], index) => ({
    name: `${file.replace(/\W/g, "_")}_${index + 1}.${language.replace("j", "t")}`,
    code,
  }));
}

/** Inside the project, so that the samples find its packages. */
async function withSamples(samples, use) {
  mkdirSync(join(root, "tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, "tmp/samples-"));
  try {
    for (const { name, code } of samples) writeFileSync(join(folder, name), code);
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// The compiler's verdict is the same on every runtime.
if (runtime === "node") {
  systemTest("every code sample compiles", ["tsc"], async () => {
    // The guide's samples import each other, so guide.test.js compiles them step by step.
    const others = pages().filter((page) => page !== "docs/guide.md");
    const samples = [...others, "mod.ts", ...filesIn("src", ".ts")].flatMap(samplesIn);
    assert.ok(samples.length > pages().length);
    await withSamples(samples, async (folder) => {
      const compilerOptions = { types: ["node"], moduleDetection: "force", erasableSyntaxOnly: false };
      writeFileSync(
        join(folder, "tsconfig.json"),
        JSON.stringify({ extends: "../../tsconfig.json", include: ["."], compilerOptions }),
      );
      const { code, output } = await execute(findProgram("tsc"), ["-p", folder]);
      assert.equal(code, 0, output);
    });
  });

  systemTest("the types are inferred, and what must not compile does not", ["tsc"], async () => {
    const { code, output } = await execute(findProgram("tsc"), ["-p", "tests/types"]);
    assert.equal(code, 0, output);
  });
}

systemTest("the README's first program answers as the README says", [], async () => {
  const [sample] = samplesIn("README.md");
  await withSamples([sample], async (folder) => {
    const { default: app } = await import(pathToFileURL(join(folder, sample.name)).href);
    const json = { name: "Ada", born: "2004-12-10" };
    assert.deepEqual(await jsonOf(send(app, "/teams/7/players", { json }), 201), { team: 7, name: "Ada", year: 2004 });
    const bad = () => send(app, "/teams/x/players", { json: { name: "Ada" } });
    assert.deepEqual(await issuesOf(bad()), ["path team type", "body born missing"]);
    assert.deepEqual(await jsonOf(bad(), 400), JSON.parse(/```json\n([^]*?)```/.exec(read("README.md"))[1]));
  });
});

systemTest("the README's comparison with Hono answers as its table says", [], async () => {
  const [, ...samples] = samplesIn("README.md");
  const rows = Array.from(read("README.md").matchAll(/^\| `(.+?)` +\| (\d+) +\| (\d+) /gm));
  assert.deepEqual([samples.length, rows.length], [2, 4]);
  await withSamples(samples, async (folder) => {
    const modules = await Promise.all(samples.map(({ name }) => import(pathToFileURL(join(folder, name)).href)));
    for (const [, text, ...statuses] of rows) {
      const init = text.startsWith("{") ? { json: JSON.parse(text) } : { form: text };
      const [hono, ours] = await Promise.all(
        modules.map(({ default: app }, index) => jsonOf(send(app, "/teams/7/matches", init), Number(statuses[index]))),
      );
      if (statuses[0] === statuses[1]) assert.deepEqual(hono, ours);
    }
  });
});

// Deno runs no test in a folder that deno.json excludes.
if (runtime !== "deno") {
  systemTest("the samples on testing pass", [], async () => {
    const samples = samplesIn("docs/testing.md").map(({ name, code }) => ({ name: name.replace(".", ".test."), code }));
    assert.ok(samples.length);
    await withSamples(samples, async (folder) => {
      const flags = runtime === "node" ? ["--import", "tsx", "--test"] : ["test"];
      const files = samples.map(({ name }) => join(folder, name));
      // With this variable, Node would take them for a part of this run, and skip them.
      const env = { NODE_TEST_CONTEXT: undefined };
      const { code, output } = await execute(process.execPath, [...flags, ...files], { env });
      assert.equal(code, 0, output);
      assert.match(output, /a number is doubled|\d+ pass/);
    });
  });
}

systemTest("the README names every subpath", [], () => {
  const subpaths = Object.keys(JSON.parse(read("deno.json")).exports).filter((subpath) => subpath !== ".");
  for (const subpath of subpaths) assert.ok(read("README.md").includes(`\`handspring${subpath.slice(1)}\``), subpath);
});

systemTest("every link leads somewhere, and the README lists every page", [], () => {
  const anchorsOf = (file) =>
    Array.from(
      read(file).matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  for (const page of pages()) {
    for (
      const [, path, anchor] of read(page).replace(/```[^]*?```|`[^`\n]*`/g, "").matchAll(
        /\]\((?!https?:)([^)#]*)#?([^)]*)\)/g,
      )
    ) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(root, target)), `${page} links to ${target}`);
      if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${page} links to ${target}#${anchor}`);
    }
    if (page !== "README.md") assert.ok(read("README.md").includes(`(${page})`), page);
  }
});
