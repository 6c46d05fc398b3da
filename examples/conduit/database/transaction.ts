import { AsyncLocalStorage } from "node:async_hooks";
import { derive, interceptor, rawBody, resolveArgs, service } from "handspring";
import type { Database } from "./open.ts";

const READS = new Set(["GET", "HEAD"]);

const current = new AsyncLocalStorage<Database>();

export const database = service<Database>("database");

/** What routes run their queries on: the request's transaction, where it has one. */
export const db = derive({ database }, ({ database }) => current.getStore() ?? database);

/** Commits what a write did if it succeeds, and nothing otherwise. A failed commit is a 500. */
export const transactional = interceptor({
  // Signing in is a POST that writes nothing.
  exclude: "/api/users/login",
  args: { database },
  async around(context, next, { database }) {
    if (READS.has(context.request.method)) return next();

    // The body arrives first, so that a slow client never holds the connection.
    await resolveArgs(context, { body: rawBody() });
    await database.transaction(async (transaction) => {
      const { error } = await current.run(transaction, next);
      if (error) throw error;
    });
  },
});
