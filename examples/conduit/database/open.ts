import { fileURLToPath } from "node:url";
import { PGlite } from "@electric-sql/pglite";
import type { PgDatabase } from "drizzle-orm/pg-core";
import { drizzle, type PgliteDatabase, type PgliteQueryResultHKT } from "drizzle-orm/pglite";
import { migrate } from "drizzle-orm/pglite/migrator";

/** The database, or a transaction in it. */
export type Database = PgDatabase<PgliteQueryResultHKT>;

/** Starts Postgres in this process, and brings its tables up to date. With no folder, the data stays in memory. */
export async function openDatabase(folder?: string): Promise<PgliteDatabase & { $client: PGlite }> {
  const database = drizzle(new PGlite(folder));
  await migrate(database, { migrationsFolder: fileURLToPath(new URL("migrations", import.meta.url)) });
  return database;
}
