import assert from "node:assert/strict";
import { createServer } from "node:http";
import { CHROMIUM, launchChromium } from "../browser.js";
import { serve, systemTest } from "../servers.js";
import { runtime } from "../support.js";

/** An empty page, on an origin of its own. */
async function servePage() {
  const server = createServer((_, response) => response.setHeader("content-type", "text/html").end("<p>Hello"));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { origin: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

/** Gives a function that fetches from within the page, and tells what its script can see. */
async function visit(browser, origin, api) {
  const page = await browser.newPage();
  await page.goto(origin);
  return (path, init) =>
    page.evaluate(async ([url, init]) => {
      const response = await fetch(url, { credentials: "include", ...init }).catch(() => {});
      if (!response) return "blocked";
      const headers = ["x-total", "x-private"].filter((name) => response.headers.has(name));
      return { status: response.status, headers, body: await response.json().catch(() => null) };
    }, [api.url + path, init]);
}

async function checkPages(browser, api, allowed, refused) {
  const ask = await visit(browser, allowed.origin, api);
  const write = {
    method: "PUT",
    headers: { "content-type": "application/json", "x-trace": "1" },
    body: '{"text":"Hi"}',
  };
  assert.equal((await ask("/api/note", write)).status, 401);
  assert.equal((await ask("/login", { method: "POST" })).status, 204);
  assert.deepEqual(await ask("/api/note", write), { status: 200, headers: ["x-total"], body: { writes: 1 } });
  assert.equal((await ask("/api/note", { ...write, credentials: "omit" })).status, 401);
  assert.equal((await ask("/api/note", { ...write, body: "{}" })).status, 400);
  assert.equal((await ask("/api/crash", write)).body.title, "Internal Server Error");
  assert.equal((await ask("/nowhere")).status, 404);
  assert.equal(await ask("/api/note", { method: "DELETE" }), "blocked");

  const intrude = await visit(browser, refused.origin, api);
  assert.equal(await intrude("/login", { method: "POST" }), "blocked");
  assert.equal(await intrude("/api/note", write), "blocked");
  // The refused write never reached its handler.
  assert.deepEqual((await ask("/api/note", write)).body, { writes: 2 });
}

// The browser's verdict is the same whichever runtime drives it.
if (runtime === "node") {
  systemTest("a page on another origin calls the API in Chromium, and a refused one cannot", [CHROMIUM], async () => {
    const [allowed, refused] = [await servePage(), await servePage()];
    let api, browser;
    try {
      api = await serve("tests/fixtures/cross_origin.js", { env: { PAGE_ORIGIN: allowed.origin } });
      browser = await launchChromium();
      await checkPages(browser, api, allowed, refused);
    } finally {
      await browser?.close();
      for (const server of [api, allowed, refused]) await server?.stop();
    }
  });
}
