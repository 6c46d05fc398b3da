// The benchmark's app with valibot, bundled and minified for the edge. It fails past the ceiling.
import process from "node:process";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { root } from "../scripts/shared.js";
import { printTable } from "./figures.js";

/** In gzipped bytes. */
const CEILING = 77_000;

async function sizeOf(name) {
  const { outputFiles: [file] } = await build({
    stdin: {
      contents: `import { create } from "./bench/apps/${name}.js"; export default { fetch: create() };`,
      resolveDir: root,
    },
    bundle: true,
    minify: true,
    format: "esm",
    conditions: ["workerd"],
    write: false,
  });
  return gzipSync(file.contents, { level: 9 }).length;
}

const kilobytes = (bytes) => (bytes / 1000).toFixed(1);
const ours = await sizeOf("handspring");
const table = [["Bundle", "kB gzipped"], ["Handspring", kilobytes(ours)]];
// CI does not install the peers.
if (process.argv.includes("hono")) table.push(["Hono", kilobytes(await sizeOf("hono"))]);
printTable(table);
if (ours > CEILING) throw new Error(`The bundle is past its ceiling of ${CEILING} bytes`);
