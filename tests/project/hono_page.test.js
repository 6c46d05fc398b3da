// Serves the samples of docs/hono.md as they stand, for the features that are left to Hono.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandFor, launch, root, systemTest } from "../servers.js";
import { jsonOf, runtime } from "../support.js";

const SERVE = join(root, "tests/fixtures/serve.js");

function sampleUnder(heading) {
  const [, section] = readFileSync(join(root, "docs/hono.md"), "utf8").split(`\n## ${heading}\n`);
  return /```ts\n([^]*?)```/.exec(section)[1];
}

/** Runs a sample in a folder that has one public file. It is inside the project, so that it finds the packages. */
function sampleTest(heading, check) {
  systemTest(`the Hono page's sample works: ${heading}`, [], async () => {
    mkdirSync(join(root, "tmp"), { recursive: true });
    const cwd = mkdtempSync(join(root, "tmp/sample-"));
    const [file, code] = [join(cwd, "main.ts"), sampleUnder(heading)];
    let server;
    try {
      mkdirSync(join(cwd, "public"));
      writeFileSync(join(cwd, "public/index.html"), "<h1>Hello</h1>");
      writeFileSync(file, code);
      const command = code.includes("export default") ? commandFor(SERVE, file) : commandFor(file);
      server = await launch(...command, /port (\d+)/, { cwd, env: { PORT: "0" } });
      await check(`http://127.0.0.1:${server.match[1]}`);
    } finally {
      await server?.stop();
      rmSync(cwd, { recursive: true });
    }
  });
}

sampleTest("Static files", async (url) => {
  const page = await fetch(url);
  assert.match(page.headers.get("content-type"), /^text\/html/);
  assert.equal(await page.text(), "<h1>Hello</h1>");
  assert.equal(await (await fetch(`${url}/api/ping`)).text(), "pong");
  const missing = await fetch(`${url}/main.ts`);
  await missing.text();
  assert.equal(missing.status, 404);
});

// Deno's `fetch` hides Content-Encoding, and the WebSocket sample is written for Node.
if (runtime === "node") {
  sampleTest("Compression", async (url) => {
    for (const [accepted, encoding] of [["gzip", "gzip"], ["identity", null]]) {
      const response = await fetch(`${url}/api/squares`, { headers: { "accept-encoding": accepted } });
      assert.equal(response.headers.get("content-encoding"), encoding);
      assert.deepEqual((await jsonOf(response))[999], { n: 999, square: 998_001 });
    }
  });

  sampleTest("WebSockets", async (url) => {
    const { WebSocket } = await import("ws");
    const enter = (room) => new WebSocket(`${url.replace("http", "ws")}/chat?room=${room}`);
    const socket = enter("lobby");
    await once(socket, "open");
    socket.send("Hello");
    assert.equal(`${(await once(socket, "message"))[0]}`, "lobby: Hello");
    socket.close();
    await assert.rejects(once(enter("cellar"), "open"), /400/);
    assert.deepEqual(await jsonOf(fetch(`${url}/api/rooms`)), ["lobby", "garden"]);
  });
}
