import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { CHROMIUM, launchChromium } from "../browser.js";
import { root, serve, systemTest } from "../servers.js";
import { runtime } from "../support.js";

/** In gzipped bytes. */
const CEILING = 3000;

/** The chunks of a front end that imports these names, the first to load first. */
async function bundle(names) {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${names} } from "./src/client/mod.ts";`, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: "client",
    write: false,
    metafile: true,
  });
  return Object.entries(metafile.outputs).map(([path, { inputs }], index) => ({
    path,
    code: outputFiles[index].text,
    sources: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput),
  }));
}

/** It runs in the page. */
async function useClient() {
  const { createClient, exactJson, unwrap } = await import("/client/stdin.js");
  const api = createClient();
  const input = { path: { id: "a/b" }, query: { filter: { since: new Date(0), tags: [] } } };
  const upload = { form: { title: "a\nb" }, parts: { file: new File(["png"], "a.png") } };
  const exact = await unwrap(createClient({ format: exactJson() })["/players/:id"].get(input));
  const seen = {
    plain: await unwrap(api["/players/:id"].get(input)),
    exact: exact.filter.since.getTime(),
    upload: await unwrap(api["/photos"].post(upload)),
    file: await (await unwrap(api["/file"].get())).text(),
    signedOut: (await api["/me"].get()).error.errors[0].in,
    signedIn: await unwrap(api["/session"].post({ form: { name: "Ada" } })),
  };
  for (const kind of ["lines", "events"]) {
    seen[kind] = [];
    for await (const { n } of await unwrap(api[`/${kind}`].get())) if (seen[kind].push(n) === 2) break;
    try {
      for await (const _ of await unwrap(api[`/broken/${kind}`].get()));
    } catch {
      seen[kind].push("broken");
    }
  }
  while (await unwrap(api["/open"].get())) await new Promise((resolve) => setTimeout(resolve, 20));
  return seen;
}

// A bundle and a browser are the same whichever runtime asks.
if (runtime === "node") {
  systemTest("the client's bundle is small, and holds no server code", ["esbuild"], async () => {
    const [first, ...lazy] = await bundle("createClient, unwrap");
    const { length } = gzipSync(first.code, { level: 9 });
    assert.ok(length <= CEILING, `${length} bytes`);
    // These give it a Base64 writer and the name of a media type.
    const shared = first.sources.filter((file) => !file.startsWith("src/client/"));
    assert.deepEqual(shared.sort(), ["src/common/base64.ts", "src/formats/events.ts"]);
    assert.ok(lazy.some(({ sources }) => sources.includes("src/client/stream.ts")));
  });

  systemTest("the client runs in Chromium", [CHROMIUM, "esbuild"], async () => {
    const chunks = await bundle("createClient, exactJson, unwrap");
    const server = await serve("tests/fixtures/called.js");
    let browser;
    try {
      browser = await launchChromium();
      const page = await browser.newPage();
      for (const { path, code } of chunks) {
        await page.route(
          `${server.url}/${path}`,
          (route) => route.fulfill({ contentType: "text/javascript", body: code }),
        );
      }
      await page.goto(`${server.url}/open`);
      assert.deepEqual(await page.evaluate(`(${useClient})()`), {
        plain: { id: "a/b", filter: { since: "1970-01-01T00:00:00.000Z", tags: [] } },
        exact: 0,
        upload: { name: "a.png", text: "png", title: "a\nb" },
        file: "[1]",
        signedOut: "cookie",
        signedIn: { name: "Ada" },
        lines: [0, 1, "broken"],
        events: [0, 1, "broken"],
      });
    } finally {
      await browser?.close();
      await server.stop();
    }
  });
}
