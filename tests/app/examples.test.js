import assert from "node:assert/strict";
import { test } from "node:test";
import { GET } from "../../examples/handler/route.ts";
import { commandFor, httpTest, launch, systemTest } from "../servers.js";
import { issuesOf, jsonOf, runtime, send } from "../support.js";

const network = { fetch: (request) => fetch(request) };
const signedIn = { authorization: "Bearer demo" };

async function tryPlayers(url) {
  const ask = (path, init) => send(network, url + path, init);
  assert.deepEqual((await jsonOf(ask("/players")))[0], { id: 1, name: "Ada", born: "2004-12-10T00:00:00.000Z" });
  const created = await ask("/players", { json: { name: "Joan", born: "2005-06-24" }, headers: signedIn });
  assert.deepEqual(await jsonOf(ask(created.headers.get("location"))), await jsonOf(created, 201));
  assert.deepEqual(await issuesOf(ask("/players/one/matches?since=yesterday")), ["path id type", "query since type"]);
  await jsonOf(ask("/players", { json: {} }), 401);
  await jsonOf(ask("/players/99"), 404);
  await jsonOf(ask("/players", { method: "PUT" }), 405);
  await jsonOf(ask("/players", { headers: { accept: "text/csv" } }), 406);
  await jsonOf(ask("/players", { form: "name=Joan", headers: signedIn }), 415);
}

httpTest("the players example", "examples/players/app.ts", ({ url }) => tryPlayers(url));

if (runtime === "node") {
  systemTest("npm start serves the players example", ["deno"], async () => {
    const server = await launch("node", ["scripts/start.js"], /Listening on (http:\/\/127\.0\.0\.1:\d+)[^]*curl/, {
      env: { PORT: "0" },
    });
    await tryPlayers(server.match[1]).finally(() => server.stop("SIGTERM"));
  });
}

httpTest("the edge example", "examples/edge/app.ts", async (server, on) => {
  const greeting = on === "workerd" ? "Hej" : "Hello";
  assert.deepEqual(await jsonOf(server.fetch("/greet/Ad%C3%A1?times=2")), [`${greeting}, Adá`, `${greeting}, Adá`]);
  assert.deepEqual(await issuesOf(server.fetch("/greet/Ada?times=11")), ["query times invalid"]);
}, { env: { GREETING: "Hej" } });

httpTest("the Hono example", "examples/hono/app.ts", async ({ url }) => {
  const ask = (path, init) => send(network, url + path, { redirect: "manual", headers: signedIn, ...init });
  const created = await ask("/api/notes", { json: { text: "Hi" } });
  assert.deepEqual([created.status, created.headers.get("location"), await created.text()], [303, "/api/notes/1", ""]);
  const found = await ask("/api/notes/1");
  assert.deepEqual(await jsonOf(found), { id: 1, text: "Hi", requestId: found.headers.get("x-request-id") });
  const refused = await ask("/api/notes", { json: { text: "" } });
  assert.equal(refused.headers.get("access-control-allow-origin"), "*");
  assert.deepEqual(await issuesOf(refused), ["body text invalid"]);
  assert.equal(await (await ask("/api/notes/1", { headers: {} })).text(), "Unauthorized");
});

systemTest("the Node example", [], async () => {
  const server = await launch(...commandFor("examples/node/main.ts"), /http:\S+/, { env: { PORT: "0", UNIT: "kg" } });
  assert.deepEqual(await jsonOf(fetch(server.match[0])).finally(server.stop), { sum: 6, unit: "kg" });
});

test("the handler example", async () => {
  const ask = (radius) => GET(new Request("http://localhost/"), { params: Promise.resolve({ radius }) });
  assert.deepEqual(await jsonOf(ask("1")), { radius: 1, area: Math.PI });
  assert.deepEqual(await issuesOf(ask("-1")), ["path radius invalid"]);
});
