import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Eta } from "eta";
import { Eta as CoreEta } from "eta/core";
import { Hono } from "hono";
import { css, Style } from "hono/css";
import { html } from "hono/html";
import { createContext, ErrorBoundary, jsx, Suspense, useContext } from "hono/jsx";
import { renderToReadableStream } from "hono/jsx/streaming";
import { get, query, view } from "handspring";
import { eta, trusted, views } from "handspring/views";
import { systemTest } from "../servers.js";
import { appOf, jsonOf, send } from "../support.js";

const name = `<i a="1">&'`;
const ESCAPED = "&lt;i a=&quot;1&quot;&gt;&amp;&#39;";

async function render(template) {
  const app = appOf([get("/", () => view(template, { name }))], { use: [views()] });
  const response = await send(app, "/");
  assert.deepEqual(app.reported, []);
  return await response.text();
}

function named(engine) {
  const page = get("/", { args: { page: query() } }, ({ page }) => view(page, { name }));
  return appOf([page], { use: [views({ resolvers: [eta(engine), () => () => "next"] })] });
}

const pageOf = async (app, page) => (await (await send(app, `/?page=${page}`)).text()).trim();

test("engines: plain text is escaped, and only marked text is not", async () => {
  const escaped = "&#60;i a=&#34;1&#34;&#62;&#38;&#39;";
  assert.equal(await render(({ name }) => name), escaped);
  assert.equal(await render(({ name }) => Promise.resolve(name)), escaped);
  assert.equal(await render(({ name }) => [trusted("<br>"), name, 1, null, false]), `<br>${escaped}1`);
  assert.equal(await render(() => html`${trusted("<br>")}`), "<br>");
});

test("engines: hono/html, with promises too", async () => {
  assert.equal(await render(({ name }) => html`<b>${name}</b>`), `<b>${ESCAPED}</b>`);
  assert.equal(await render(({ name }) => html`<b>${Promise.resolve(name)}</b>`), `<b>${ESCAPED}</b>`);
});

test("engines: Hono's JSX, with async components and contexts", async () => {
  const Theme = createContext("light");
  const Late = ({ name }) => Promise.resolve(jsx("b", { title: name, class: useContext(Theme) }, name));
  assert.equal(await render(({ name }) => jsx("p", null, name)), `<p>${ESCAPED}</p>`);
  assert.equal(
    await render((model) => jsx(Theme.Provider, { value: "dark" }, jsx(Late, model))),
    `<b title="${ESCAPED}" class="dark">${ESCAPED}</b>`,
  );
  assert.equal(await render(() => jsx("html", null, "a")), "<!DOCTYPE html><html>a</html>");
});

test("engines: what Hono defers comes out as Hono itself writes it", async () => {
  const red = css`
    color: red;
  `;
  const Late = () => Promise.resolve(jsx("p", { class: red }, jsx("title", null, "Hoisted")));
  const Broken = () => Promise.reject(new Error("Broken"));
  const pages = [
    [() => jsx("div", null, jsx("head", null, jsx(Style)), jsx(Late)), /color:red.*Hoisted.*<\/head>/],
    [() => jsx(Suspense, { fallback: "Wait" }, jsx(() => Promise.resolve(jsx("p", null, "Late")))), /^<p>Late<\/p>$/],
    [() => jsx(ErrorBoundary, { fallback: "Sorry" }, jsx(Broken)), /^Sorry$/],
  ];
  for (const [page, expected] of pages) {
    const written = await render(page);
    assert.match(written, expected);
    assert.equal(written, await (await new Hono().get("/", (c) => c.html(page())).request("/")).text());
  }
});

test("engines: a template may give a stream or a Response", async () => {
  assert.equal(await render(({ name }) => renderToReadableStream(jsx("p", null, name))), `<p>${ESCAPED}</p>`);
  assert.equal(await render(() => new Response("<as is>")), "<as is>");
});

test("engines: Eta's loaded templates", async () => {
  for (const engine of [new Eta(), new CoreEta()]) {
    engine.loadTemplate("@now", "<b><%= it.name %></b>");
    engine.loadTemplate("@late", "<u><%= await it.name %></u>", { async: true });
    const app = named(engine);
    for (const page of ["now", "@now"]) assert.equal(await pageOf(app, page), `<b>${ESCAPED}</b>`);
    assert.equal(await pageOf(app, "late"), `<u>${ESCAPED}</u>`);
    for (const page of ["absent", "@absent", "constructor", "__proto__"]) assert.equal(await pageOf(app, page), "next");
  }
});

systemTest("engines: Eta's files, where a missing partial is an error and a missing page is not", [], async () => {
  for (const cache of [false, true]) {
    const app = named(new Eta({ views: fileURLToPath(new URL("templates", import.meta.url)), cache }));
    for (const _ of [1, 2]) assert.equal(await pageOf(app, "players/id"), `<main><h1>${ESCAPED}</h1>\n</main>`);
    for (const page of ["absent", "layout.eta/a", "../views.test.js"]) assert.equal(await pageOf(app, page), "next");
    await jsonOf(send(app, "/?page=broken"), 500);
    assert.match(app.reported[0].message, /absent\.eta/);
  }
});
