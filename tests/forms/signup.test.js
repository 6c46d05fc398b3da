// examples/signup in two languages. With SCREENSHOTS set to a folder, the browser test saves each page there.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import app from "../../examples/signup/app.ts";
import { GERMAN } from "../../examples/signup/german.ts";
import { CHROMIUM, launchChromium } from "../browser.js";
import { root, serve, systemTest } from "../servers.js";
import { visitor } from "../session/visitor.js";
import { runtime } from "../support.js";

/** axe-core is a script, so it looks at a copy of the page in a tab that may run one. */
async function audit(page, tab) {
  const body = await page.content();
  await tab.route(page.url(), (route) => route.fulfill({ contentType: "text/html", body }), { times: 1 });
  await tab.goto("about:blank");
  await tab.goto(page.url());
  await tab.addScriptTag({ content: readFileSync(join(root, "node_modules/axe-core/axe.min.js"), "utf8") });
  const { violations, passes } = await tab.evaluate(() => globalThis.axe.run());
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`), []);
  assert.ok(passes.some(({ id }) => id === "color-contrast"));
}

async function visit(browser, url, { language, name, taken, tooEarly }) {
  const page = await browser.newPage({ javaScriptEnabled: false, viewport: { width: 900, height: 700 } });
  const tab = await browser.newPage();
  const t = (text) => language === "de" ? GERMAN[text] ?? text : text;
  const folder = process.env.SCREENSHOTS;
  const inspect = async (state) => {
    if (folder) await page.screenshot({ path: join(folder, `${language}-${state}.png`), fullPage: true });
    await audit(page, tab);
  };
  const follow = async (role, text, scope = page) => {
    const loaded = page.waitForEvent("load");
    await scope.getByRole(role, { name: t(text), exact: true }).click();
    await loaded;
  };
  const field = (label, scope = page) => scope.getByLabel(t(label), { exact: true });
  const errors = () => page.locator(".error").allTextContents();
  const player = (number) => page.getByRole("group", { name: t("Player {number}").replace("{number}", number) });
  const fillPlayer = async (number, name, shirt, position) => {
    await field("Name", player(number)).fill(name);
    await field("Shirt", player(number)).fill(shirt);
    await field("Position", player(number)).selectOption(position);
  };

  await page.goto(`${url}/signup`);
  if (language === "de") await follow("link", "Deutsch");
  await field("Email address").fill("ada@");
  await follow("button", "Continue");
  assert.equal(await page.locator("html").getAttribute("lang"), language);
  const messages = ["Enter your name", "Enter an address such as name@example.com", "Accept the rules to take part"];
  assert.deepEqual(await errors(), messages.map(t));
  await inspect("account-errors");
  await page.getByRole("link", { name: t(messages[1]) }).click();
  assert.equal(await page.locator(":focus").getAttribute("name"), "email");

  await field("Your name").fill("Ada");
  await field("Email address").fill("ada@example.com");
  await field("I accept the rules of the cup").check();
  await follow("button", "Continue");
  await field("Team name").fill(taken);
  await field("Founded (optional)").fill("1066-10-14");
  await fillPlayer(1, "Mary", "nine", "Striker");
  await fillPlayer(2, "Joan", "01", "");
  await follow("button", "Move up", player(2));
  assert.deepEqual([await errors(), await field("Shirt", player(1)).inputValue()], [[], "01"]);
  await follow("button", "Sign up");
  const [early, ...others] = await errors();
  assert.match(early, tooEarly);
  assert.deepEqual(others, [t("Choose a position"), t("Use 1 to 99")]);
  assert.equal(await field("Founded (optional)").inputValue(), "1066-10-14");
  await inspect("team-errors");

  await field("Founded (optional)").fill("1999-02-03");
  await fillPlayer(1, "Joan", "1", "Keeper");
  await fillPlayer(2, "Mary", "9", "Striker");
  await follow("button", "Sign up");
  assert.deepEqual(await errors(), [t("Another team has that name")]);
  await field("Team name").fill(name);
  await follow("button", "Sign up");
  const address = page.url();
  await inspect("summary");

  await follow("link", "Edit");
  assert.equal(await field("Founded (optional)").inputValue(), "1999-02-03");
  await follow("button", "Add a player");
  await follow("button", "Save");
  assert.equal((await errors()).length, 3);
  await page.setViewportSize({ width: 375, height: 700 });
  await inspect("edit-errors");
  await fillPlayer(3, "Grace", "5", "Defender");
  await follow("button", "Remove", player(1));
  await follow("button", "Save");
  assert.deepEqual(await page.locator("td").allTextContents(), [
    "9",
    "Mary",
    t("Striker"),
    "5",
    "Grace",
    t("Defender"),
  ]);

  await follow("button", "Delete");
  assert.equal(await page.getByRole("status").textContent(), t("{name} is deleted").replace("{name}", name));
  assert.equal((await page.goto(address)).status(), 404);
  assert.equal(await page.locator("main p").textContent(), t("There is nothing at this address"));
  await inspect("gone");
}

async function signUp(app, name) {
  const visit = visitor(app);
  await visit("/signup", { form: "name=Ada&email=ada@example.com&rules=on" });
  const form = `name=${name}&players[0].name=Joan&players[0].shirt=1&players[0].position=Keeper`;
  return await visit("/signup/team", { form });
}

// Playwright is made for Node, and the browser sees the same pages from any runtime.
if (runtime === "node") {
  systemTest(
    "signup: Chromium with no scripts signs up, edits and deletes, and axe-core agrees",
    [CHROMIUM],
    async () => {
      const server = await serve("examples/signup/app.ts");
      let browser;
      try {
        const remote = {
          fetch: (request) =>
            fetch(new Request(server.url + new URL(request.url).pathname, request), { redirect: "manual" }),
        };
        assert.equal((await signUp(remote, "Herons")).status, 303);
        browser = await launchChromium();
        await visit(browser, server.url, {
          language: "en",
          name: "Otters",
          taken: "herons",
          tooEarly: /January 1, 1850|Jan 1, 1850/,
        });
        await visit(browser, server.url, {
          language: "de",
          name: "Biber",
          taken: "HERONS",
          tooEarly: /1\. Januar 1850|01\.01\.1850/,
        });
      } finally {
        await browser?.close();
        await server.stop();
      }
    },
  );
}

test("signup: a name is taken until its team is deleted, which no other origin can do", async () => {
  const address = (await signUp(app, "Swifts")).headers.get("location");
  assert.equal((await signUp(app, "swifts")).status, 422);
  const remove = (headers) => visitor(app)(address, { form: "_method=DELETE", headers });
  assert.equal((await remove({ origin: "https://other.example" })).status, 403);
  assert.equal((await remove({})).status, 303);
  assert.equal((await signUp(app, "swifts")).status, 303);
});
