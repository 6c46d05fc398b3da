// The Conduit example as its tests see it: on a database of their own, with every answer held to the document.
import assert from "node:assert/strict";
import { override, provide } from "handspring";
import { createClient } from "handspring/client";
import { openapi } from "handspring/openapi";
import { createConduit } from "../../examples/conduit/app.ts";
import { viewer } from "../../examples/conduit/auth/current_user.ts";
import { createTokens } from "../../examples/conduit/auth/tokens.ts";
import { openDatabase } from "../../examples/conduit/database/open.ts";
import { users } from "../../examples/conduit/database/tables.ts";
import { database } from "../../examples/conduit/database/transaction.ts";
import { createChecker, tryOne } from "../openapi/answers.js";
import { systemTest } from "../servers.js";

export const SECRET = "a secret that is only for these tests";

/** It has no database, so a test passes only if `override` reaches every use of one. */
export const app = createConduit({ database: undefined, tokens: createTokens(SECRET) });
export const document = openapi(app, { title: "Conduit", version: "1" });

const check = createChecker(document);

function operationFor({ method, url }) {
  const { pathname } = new URL(url);
  const fits = (path) => new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}$`).test(pathname);
  const item = document.paths[pathname] ?? document.paths[Object.keys(document.paths).find(fits)];
  return item[method.toLowerCase()];
}

/** Fails where the document does not name an answer's status, or does not describe its headers and body. */
function described(target) {
  return async (request) => {
    const operation = operationFor(request);
    const response = await target.fetch(request);
    const { status, told } = await tryOne({ fetch: () => response.clone() }, request, operation, check);
    assert.ok(status in operation.responses || status === 500, `${told}, a status that is not named`);
    return response;
  };
}

let opened;

/** Postgres takes seconds to start, so the tests share one and empty it. */
async function emptyDatabase() {
  opened ??= openDatabase();
  const db = await opened;
  await db.execute("truncate users restart identity cascade");
  return db;
}

export async function closeDatabase() {
  await (await opened)?.$client.close();
}

export function conduitTest(name, run) {
  systemTest(name, [], async () => {
    const db = await emptyDatabase();
    const underTest = override(app, [provide(database, db)]);
    const clientOf = (target, headers) => createClient({ fetch: described(target), headers });

    /** Adds a user, and gives a client that is signed in as that user with no password and no token. */
    async function signIn(username) {
      const row = { username, email: `${username}@example.com`, passwordHash: "" };
      const [user] = await db.insert(users).values(row).returning();
      return clientOf(override(underTest, [provide(viewer, user)]));
    }

    await run({
      db,
      app: underTest,
      guest: clientOf(underTest),
      withToken: (token) => clientOf(underTest, { authorization: `Token ${token}` }),
      signIn,
    });
  });
}

/** The status and the messages of an answer that must be an error. */
export async function failureOf(pending) {
  const { ok, status, error } = await pending;
  assert.equal(ok, false);
  return [status, error.errors];
}
