import assert from "node:assert/strict";
import { Hono } from "hono";
import { createApp, handler, override, provide } from "handspring";
import { unwrap } from "handspring/client";
import { toHono } from "handspring/hono";
import { createTokens, tokens } from "../../examples/conduit/auth/tokens.ts";
import { articles, users } from "../../examples/conduit/database/tables.ts";
import { database, db as connection, transactional } from "../../examples/conduit/database/transaction.ts";
import { Forbidden } from "../../examples/conduit/errors.ts";
import { jsonOf, send } from "../support.js";
import { publish } from "./articles.js";
import { conduitTest, SECRET } from "./support.js";

const user = { username: "ada", email: "ada@example.com", password: "analytical" };
const draft = { article: { title: "Same", description: "In short", body: "At length" } };
const SERVER_ERROR = { errors: { body: ["internal server error"] } };

function reporting(app) {
  const reported = [];
  return { ...createApp({ ...app.declaration, report: (error) => void reported.push(error) }), reported };
}

conduitTest("a write that fails later is undone, and its cause stays home", async ({ app, db }) => {
  const broken = reporting(override(app, [provide(tokens, { issue: () => Promise.reject(new Error("No key")) })]));
  assert.deepEqual(await jsonOf(send(broken, "/api/users", { json: { user } }), 500), SERVER_ERROR);
  assert.deepEqual(broken.reported.map(({ message }) => message), ["No key"]);
  assert.equal(await db.$count(users), 0);
});

conduitTest("a commit that fails is a 500, alone and under Hono", async ({ app, db, signIn }) => {
  const ada = await signIn("ada");
  await publish(ada, "Same");
  const headers = { authorization: `Token ${await createTokens(SECRET).issue(1)}`, origin: "https://app.example" };
  const watched = reporting(app);

  // A deferred constraint is checked only by the commit, when the handler's 201 is already written.
  await db.execute("alter table articles add constraint one_title unique (title) deferrable initially deferred");
  try {
    for (const host of [watched, new Hono().route("/", toHono(watched))]) {
      const response = await send(host, "/api/articles", { json: draft, headers });
      assert.deepEqual(await jsonOf(response, 500), SERVER_ERROR);
      assert.equal(response.headers.get("access-control-allow-origin"), "*");
    }
  } finally {
    await db.execute("alter table articles drop constraint one_title");
  }
  assert.deepEqual(watched.reported.map(({ constraint }) => constraint), ["one_title", "one_title"]);
  assert.equal(await db.$count(articles), 1);
});

conduitTest("concurrent requests each have a transaction of their own", async ({ guest, signIn }) => {
  const ada = await signIn("ada");
  await signIn("joan");
  const rounds = Array.from({ length: 8 }, () =>
    Promise.all([
      ada["/api/articles"].post({ body: draft }),
      ada["/api/user"].put({ body: { user: { username: "joan" } } }),
      guest["/api/articles"].get(),
    ]));
  for (const answers of await Promise.all(rounds)) assert.deepEqual(answers.map((it) => it.status), [201, 409, 200]);
  assert.equal((await unwrap(guest["/api/articles"].get())).articlesCount, rounds.length);
});

conduitTest("a body that is slow to arrive keeps nobody else waiting", async ({ app, guest }) => {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const slow = send(app, "/api/users", { body: readable, headers: { "content-type": "application/json" } });

  // This resolves once the app reads the body.
  await writer.write(new TextEncoder().encode(JSON.stringify({ user })));
  await unwrap(guest["/api/tags"].get());
  await writer.close();
  await jsonOf(slow, 201);
});

conduitTest("a stand-alone handler commits and rolls back in the same way", async ({ db }) => {
  const spec = { use: [provide(database, undefined)], interceptors: [transactional], args: { connection } };
  const addUser = handler(spec, async ({ connection }) => {
    const username = `user${await connection.$count(users)}`;
    await connection.insert(users).values({ username, email: username, passwordHash: "" });
    if (username !== "user0") throw new Forbidden({ subject: "user" });
    return { username };
  });
  const host = { fetch: override(addUser, [provide(database, db)]) };
  assert.deepEqual(await jsonOf(send(host, "/", { method: "POST" })), { username: "user0" });
  await jsonOf(send(host, "/", { method: "POST" }), 403);
  assert.equal(await db.$count(users), 1);
});
