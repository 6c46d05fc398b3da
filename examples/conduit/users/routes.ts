import * as v from "valibot";
import { body, get, group, post, put } from "handspring";
import { me } from "../auth/current_user.ts";
import { verifyPassword } from "../auth/passwords.ts";
import { type Tokens, tokens } from "../auth/tokens.ts";
import type { UserRow } from "../database/tables.ts";
import { db } from "../database/transaction.ts";
import { Taken, Unauthorized } from "../errors.ts";
import { addUser, updateUser, userByEmail } from "./queries.ts";
import { Credentials, NewUser, User, UserChanges } from "./schemas.ts";

// `returns` sends only what this declares, so the password's hash stays home.
const OneUser = v.object({ user: User });

async function withToken(user: UserRow, tokens: Tokens) {
  return { user: { ...user, token: await tokens.issue(user.id) } };
}

export const userRoutes = group("", { tags: ["Users"], cache: "no-store" }, [
  post("/users", {
    summary: "Register",
    args: { db, tokens, sent: body(v.object({ user: NewUser })) },
    status: 201,
    returns: OneUser,
    throws: [Taken],
  }, async ({ db, tokens, sent }) => withToken(await addUser(db, sent.user), tokens)),

  post("/users/login", {
    summary: "Sign in",
    args: { db, tokens, sent: body(v.object({ user: Credentials })) },
    status: 200,
    returns: OneUser,
    throws: [Unauthorized],
  }, async ({ db, tokens, sent }) => {
    const user = await userByEmail(db, sent.user.email);
    const matches = await verifyPassword(sent.user.password, user?.passwordHash);
    if (!user || !matches) throw new Unauthorized({ subject: "credentials" }, "invalid");
    return withToken(user, tokens);
  }),

  get("/user", {
    summary: "Get the signed-in user",
    args: { me, tokens },
    returns: OneUser,
  }, ({ me, tokens }) => withToken(me, tokens)),

  put("/user", {
    summary: "Change the signed-in user",
    args: { me, db, tokens, sent: body(v.object({ user: UserChanges })) },
    status: 200,
    returns: OneUser,
    throws: [Taken],
  }, async ({ me, db, tokens, sent }) => withToken(await updateUser(db, me, sent.user), tokens)),
]);
