// examples/signup. With SCREENSHOTS set to a folder, the browser test saves each page there.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import app from "../../examples/signup/app.ts";
import { findProgram, serve, systemTest } from "../servers.js";
import { visitor } from "../session/visitor.js";
import { jsonOf, runtime, send } from "../support.js";

const CHROMIUM = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
const ACCOUNT = "name=Ada&email=ada@example.com&rules=on";

async function drawBadge(page) {
  const url = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 128, height: 128 });
    const pen = canvas.getContext("2d");
    for (let stripe = 0; stripe < 5; stripe++) {
      pen.fillStyle = stripe % 2 ? "#f4c542" : "#1f3a93";
      pen.fillRect(stripe * 26, 0, 26, 128);
    }
    return canvas.toDataURL();
  });
  return { name: "badge.png", mimeType: "image/png", buffer: Buffer.from(url.split(",")[1], "base64") };
}

async function signUp(page, url) {
  const folder = process.env.SCREENSHOTS;
  const shoot = (name) => folder && page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  const press = async (name, scope = page) => {
    const loaded = page.waitForEvent("load");
    await scope.getByRole("button", { name }).click();
    await loaded;
  };
  const errors = () => page.locator(".error").evaluateAll((all) => all.map((it) => `${it.id}: ${it.textContent}`));
  const player = (number) => page.getByRole("group", { name: `Player ${number}` });
  const fillPlayer = async (number, name, shirt, position) => {
    await player(number).getByLabel("Name").fill(name);
    await player(number).getByLabel("Shirt").fill(shirt);
    await player(number).getByLabel("Position").selectOption(position);
  };

  await page.goto(`${url}/signup/team`);
  assert.equal(await page.getByRole("status").textContent(), "Start with your own details");
  assert.equal(await page.evaluate(() => document.compatMode), "CSS1Compat");
  await shoot("1-start");

  await page.getByLabel("Your name").fill('Ada "<b>" Ünal');
  await page.getByLabel("Email address").fill("ada@");
  await page.getByLabel("Friendly matches").check();
  await press("Continue");
  assert.deepEqual(await errors(), [
    "email-error: Enter an address such as name@example.com",
    "rules-error: Accept the rules to take part",
  ]);
  assert.equal(await page.getByLabel("Your name").inputValue(), 'Ada "<b>" Ünal');
  assert.equal(await page.getByLabel("Friendly matches").isChecked(), true);
  assert.equal(await page.getByLabel("League tables").isChecked(), false);
  await shoot("2-account-errors");

  await page.getByLabel("Email address").fill("ada@example.com");
  await page.getByLabel("I accept the rules").check();
  await press("Continue");
  await page.getByRole("link", { name: "Back" }).click();
  assert.equal(await page.getByLabel("Email address").inputValue(), "ada@example.com");
  await press("Continue");

  await page.getByLabel("Team name").fill("Otters & Co");
  await page.getByLabel("Badge").setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("a") });
  await fillPlayer(1, "Joan", "1", "Keeper");
  await fillPlayer(2, "Left out", "2", "Defender");
  await press("Add a player");
  assert.deepEqual(await errors(), ["badge-error: Choose a PNG, JPEG or WebP image"]);
  await fillPlayer(3, "Mary", "nine", "");
  await press("Remove", player(2));
  await page.getByLabel("Badge").setInputFiles(await drawBadge(page));
  await press("Sign up");
  assert.deepEqual(await errors(), [
    "players[1].shirt-error: Use 1 to 99",
    "players[1].position-error: Choose a position",
  ]);
  assert.equal(await player(2).getByLabel("Shirt").inputValue(), "nine");
  assert.equal(await player(1).getByLabel("Position").inputValue(), "Keeper");
  await shoot("3-team-errors");
  await page.setViewportSize({ width: 375, height: 700 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  await shoot("4-team-narrow");
  await page.setViewportSize({ width: 900, height: 700 });

  await fillPlayer(2, "Mary", "9", "Striker");
  await player(2).getByLabel("Shirt").press("Enter");
  await page.waitForURL(/\/teams\//);
  assert.equal(await page.getByRole("status").textContent(), "Otters & Co is signed up. Good luck!");
  assert.deepEqual(await page.locator("td").allTextContents(), ["1", "Joan", "Keeper", "9", "Mary", "Striker"]);
  assert.equal(await page.locator(".title p").textContent(), 'Captained by Ada "<b>" Ünal');
  assert.equal(await page.getByAltText("Badge").evaluate((image) => image.naturalWidth), 128);
  await shoot("5-done");

  await page.reload();
  assert.equal(await page.getByRole("status").count(), 0);
  assert.deepEqual(await page.context().cookies(), []);
}

// Playwright is made for Node, and the browser sees the same pages from any runtime.
if (runtime === "node") {
  systemTest(
    "signup: a visitor signs a team up in Chromium, and another origin's form cannot",
    [CHROMIUM],
    async () => {
      const { chromium } = await import("playwright-core");
      const server = await serve("examples/signup/app.ts");
      let browser;
      try {
        browser = await chromium.launch({ executablePath: findProgram(...CHROMIUM), args: FLAGS });
        const page = await browser.newPage({ viewport: { width: 900, height: 700 } });
        await signUp(page, server.url);

        await page.goto("about:blank");
        await page.setContent(`<form method="post" action="${server.url}/signup"><button>Send</button></form>`);
        const [response] = await Promise.all([page.waitForResponse(/signup/), page.getByRole("button").click()]);
        assert.equal(response.status(), 403);
      } finally {
        await browser?.close();
        await server.stop();
      }
    },
  );
}

test("signup: a team's JSON leaves out its captain", async () => {
  const visit = visitor(app);
  await visit("/signup", { form: ACCOUNT });
  const form = "name=Otters&players[0].name=Joan&players[0].shirt=1&players[0].position=Keeper";
  const location = (await visit("/signup/team", { form })).headers.get("location");
  assert.deepEqual(await jsonOf(visit(location, { headers: { accept: "application/json" } })), {
    name: "Otters",
    players: [{ name: "Joan", shirt: 1, position: "Keeper" }],
  });
});

test("signup: forms that no page of ours would send get a page and a 4xx", async () => {
  const visit = visitor(app);
  for (const form of ["", "topics=x&name[b]=2&rules=maybe", "name[]=a&email[0].a=b"]) {
    assert.equal((await visit("/signup", { form })).status, 422, form);
  }
  await visit("/signup", { form: ACCOUNT });
  for (const form of ["", "players=x", "players[x]=1", "players[7].name=a&badge=text", "players[0]=", "remove=x"]) {
    const response = await visit("/signup/team", { form });
    assert.ok([400, 422].includes(response.status), `${form}: ${response.status}`);
    assert.match(await response.text(), /^<!DOCTYPE html>/);
  }
  assert.equal((await send(app, "/teams/none")).status, 404);
});
