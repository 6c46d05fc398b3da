import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import {
  ArgumentError,
  body,
  checked,
  errorFormat,
  get,
  group,
  handler,
  HttpError,
  onError,
  post,
  problem,
  query,
  resolveArgs,
} from "handspring";
import { toHono } from "handspring/hono";
import { languages } from "handspring/i18n";
import { openapi } from "handspring/openapi";
import { appOf, jsonOf, send } from "../support.js";
import { asking, speaking } from "./support.js";

const args = { name: query(v.pipe(v.string(), v.minLength(3))) };
const named = get("/named", { args }, () => "ok");
const german = () => languages({ offered: ["en", "de"] });
const SHORT = "Muss mindestens 3 Zeichen lang sein";
const ANSWER = {
  title: "Ungültige Anfrage",
  status: 400,
  detail: "1 ungültiger Wert",
  errors: [{ in: "query", name: "name", code: "invalid", detail: SHORT, rule: "min_length", params: { min: 3 } }],
};

const throwing = (path, error) =>
  get(path, () => {
    throw error;
  });

test("an app, a stand-alone handler and an app under Hono answer alike", async () => {
  const hosts = [
    speaking([named]),
    { fetch: handler({ args, use: [german()] }, () => "ok") },
    new Hono().route("/", toHono(speaking([named]))),
  ];
  for (const host of hosts) {
    const response = await send(host, "/named?name=x", asking("de"));
    assert.equal(response.headers.get("content-language"), "de");
    assert.match(response.headers.get("vary"), /Accept-Language/);
    assert.deepEqual(await response.json(), ANSWER);
  }
});

test("a group's languages reach its routes and its refusals, and leave the rest as it is", async () => {
  const app = appOf([named, group("/in", { use: [german()] }, [named])]);
  const ask = (path, init) => send(app, path, { ...asking("de"), ...init });
  assert.deepEqual(await jsonOf(ask("/in/named?name=x"), 400), ANSWER);
  assert.equal((await jsonOf(ask("/in/nowhere"), 404)).title, "Nicht gefunden");
  assert.equal((await jsonOf(ask("/in/named", { method: "PUT" }), 405)).title, "Methode nicht erlaubt");

  for (const path of ["/named?name=x", "/nowhere"]) {
    const [outside, plain] = [await ask(path), await send(appOf([named]), path)];
    assert.deepEqual([...outside.headers], [...plain.headers]);
    assert.equal(await outside.text(), await plain.text());
  }
});

test("the nearest languages win", async () => {
  const app = speaking([group("/in", { use: [languages({ offered: ["zh"] })] }, [named])]);
  assert.equal((await jsonOf(send(app, "/in/named", asking("de")), 400)).errors[0].detail, "此项为必填项");
});

test("checked, onError and resolveArgs get translated issues", async () => {
  const expected = [{ ...ANSWER.errors[0], path: [] }];
  const app = speaking([
    get("/checked", { args: { name: checked(args.name) } }, ({ name }) => name.issues),
    get("/handled", { args, errors: [onError(ArgumentError, (error) => error.issues)] }, () => "ok"),
  ]);
  assert.deepEqual(await jsonOf(send(app, "/checked?name=x", asking("de"))), expected);
  assert.deepEqual(await jsonOf(send(app, "/handled?name=x", asking("de")), 400), expected);
  const request = new Request("http://localhost/?name=x", asking("de"));
  await assert.rejects(resolveArgs(request, args, { use: [german()] }), { issues: expected });
});

test("an error format gets the translation, with the title of its own status", async () => {
  const Shape = v.object({ title: v.string(), detail: v.string(), rules: v.array(v.string()), members: v.any() });
  const write = ({ issues, ...rest }) => ({ ...rest, rules: issues.map((it) => `${it.rule}: ${it.detail}`) });
  const app = speaking([named], {}, { use: [errorFormat(Shape, write, { invalid: 422 })] });
  assert.deepEqual(await jsonOf(send(app, "/named?name=x", asking("de")), 422), {
    title: "Inhalt nicht verarbeitbar",
    detail: "1 ungültiger Wert",
    rules: [`min_length: ${SHORT}`],
    members: {},
  });
});

test("titles are found by type, by text and by status, and an error that is thrown again is unchanged", async () => {
  const SoldOut = problem(409, "/sold-out", { title: "Sold out", members: v.object({ sku: v.string() }) });
  const Other = problem(409, "/other", { title: "Other" });
  const Untitled = problem(403, "/untitled");
  const de = { "/sold-out": "{sku} ist ausverkauft", "No such player": "Unbekannt", 410: "Weg" };
  const app = speaking([
    throwing("/sold", new SoldOut({ sku: "A1" }, "All gone")),
    throwing("/other", new Other()),
    throwing("/untitled", new Untitled()),
    throwing("/player", new HttpError(404, "No such player", { headers: { "x-hint": "1" } })),
    throwing("/gone", new HttpError(410)),
    throwing("/teapot", new HttpError(418)),
    throwing("/bug", new Error("secret")),
  ], { messages: { de } });
  const answer = async (path, language = "de") => (await send(app, path, asking(language))).json();

  const sold = { type: "/sold-out", status: 409, detail: "All gone", sku: "A1" };
  assert.deepEqual(await answer("/sold"), { ...sold, title: "A1 ist ausverkauft" });
  assert.deepEqual(await answer("/sold", "en"), { ...sold, title: "Sold out" });
  assert.deepEqual(await answer("/player"), { title: "Nicht gefunden", status: 404, detail: "Unbekannt" });
  assert.equal((await send(app, "/player")).headers.get("x-hint"), "1");
  assert.deepEqual(await answer("/bug"), { title: "Interner Serverfehler", status: 500 });
  const titles = {
    "/other": "Other",
    "/untitled": "Zugriff verweigert",
    "/gone": "Weg",
    "/teapot": "Fehler in der Anfrage",
  };
  for (const [path, title] of Object.entries(titles)) assert.equal((await answer(path)).title, title);
});

test("a message that throws is a reported 500", async () => {
  const broken = () => {
    throw new Error("broken");
  };
  const app = speaking([named], { messages: { de: { min_length: broken, 500: broken } } });
  assert.equal((await send(app, "/named?name=x", asking("de"))).status, 500);
  assert.equal(app.reported[0].message, "broken");
});

test("the OpenAPI document has rule and params in the scope alone, and no parameter for the locale", () => {
  const { paths, components } = openapi(speaking([named]), { title: "Test", version: "1" });
  const { $ref } = paths["/named"].get.responses[400].content["application/problem+json"].schema;
  assert.deepEqual(
    components.schemas[$ref.split("/").pop()].properties.errors.items.required,
    Object.keys(ANSWER.errors[0]),
  );
  assert.equal(paths["/locale"].get.parameters, undefined);
  assert.equal(paths["/locale"].get.responses[400], undefined);
  assert.doesNotMatch(JSON.stringify(openapi(appOf([named]), { title: "Test", version: "1" })), /"params"/);
});

test("in a flood of mistakes, only the first thousand are translated", async () => {
  const route = post("/", { args: { list: checked(body(v.array(v.string()))) } }, ({ list }) => list.issues.slice(999));
  const [last, next] = await jsonOf(send(speaking([route]), "/", { json: Array(1_001).fill(1), ...asking("de") }));
  assert.equal(last.detail, "Muss ein Text sein");
  assert.deepEqual([next.rule, next.detail], ["type", "Invalid type: Expected string but received 1"]);
});
