// The benchmark's app with valibot, bundled and minified for the edge. It fails past the ceiling.
import process from "node:process";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { root } from "../scripts/shared.js";

/** The target is 25 kB. This is where the bundle stands, so that it cannot grow unnoticed. */
const CEILING = 41_000;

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
    external: ["qs"],
    write: false,
  });
  const { length } = gzipSync(file.contents, { level: 9 });
  console.log(`${name}: ${(length / 1000).toFixed(1)} kB gzipped`);
  return length;
}

for (const peer of process.argv.slice(2)) await sizeOf(peer);
if (await sizeOf("handspring") > CEILING) {
  throw new Error(`The bundle is past its ceiling of ${CEILING} bytes`);
}
