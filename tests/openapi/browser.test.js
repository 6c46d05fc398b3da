import assert from "node:assert/strict";
import { CHROMIUM, launchChromium } from "../browser.js";
import { launch, systemTest } from "../servers.js";
import { runtime } from "../support.js";

async function addPlayer(browser, url) {
  const page = await browser.newPage();
  const elsewhere = [];
  await page.route(
    (address) => address.origin !== url,
    (route) => (elsewhere.push(route.request().url()), route.abort()),
  );
  await page.goto(`${url}/docs`);
  await page.locator(".auth-wrapper .authorize").click();
  await page.locator(".modal-ux input").fill("demo");
  await page.locator(".modal-ux .authorize").click();
  await page.locator(".modal-ux .btn-done").click();

  const operation = page.locator(".opblock-post");
  await operation.locator(".opblock-summary-control").click();
  await operation.locator("textarea").fill('{"name":"Joan","born":"2005-06-24"}');
  await operation.locator(".execute").click();
  const answer = await operation.locator(".live-responses-table .response").innerText();
  assert.match(answer, /201[^]*"name": "Joan"[^]*"born": "2005-06-24T00:00:00.000Z"/);
  assert.deepEqual(elsewhere, []);
}

// The server is always Deno's, as `npm start` runs it, so one runtime is enough to drive the browser.
if (runtime === "node") {
  systemTest("the players' page sends a request in Chromium, and needs no other host", [CHROMIUM], async () => {
    const server = await launch("node", ["scripts/start.js"], /Try the API at (\S+)\/docs/, {
      env: { HOST: "127.0.0.1", PORT: "0" },
    });
    let browser;
    try {
      browser = await launchChromium();
      await addPlayer(browser, server.match[1]);
    } finally {
      await browser?.close();
      await server.stop("SIGTERM");
    }
  });
}
