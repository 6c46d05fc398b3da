import * as v from "valibot";
import { bearer, derive } from "handspring";
import { db } from "../database/transaction.ts";
import { Unauthorized } from "../errors.ts";
import { userById } from "../users/queries.ts";
import { tokens } from "./tokens.ts";

const token = bearer(v.optional(v.string()), { scheme: "Token" });

/** Whoever is signed in, if anyone is. A bad token is refused even where none is needed. */
export const viewer = derive({ token, tokens, db }, async ({ token, tokens, db }) => {
  if (token === undefined) return undefined;
  const id = await tokens.verify(token);
  const user = id === undefined ? undefined : await userById(db, id);
  if (!user) throw new Unauthorized({ subject: "token" }, "is invalid");
  return user;
}, { throws: [Unauthorized] });

/** The signed-in user. A route that asks for it is closed to everyone else. */
export const me = derive({ viewer }, ({ viewer }) => {
  if (!viewer) throw new Unauthorized({ subject: "token" }, "is missing");
  return viewer;
}, { security: [{ token: [] }] });
