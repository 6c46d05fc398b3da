import { eq } from "drizzle-orm";
import type { Database } from "../database/open.ts";
import { articles } from "../database/tables.ts";

/** `/articles/feed` is a route of its own. */
const RESERVED = new Set(["feed"]);
const SUFFIX_LENGTH = 8;

/** The title's words, with a random suffix where another article has them. */
export async function freeSlug(db: Database, title: string): Promise<string> {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["article"];
  const slug = words.join("-");
  const taken = RESERVED.has(slug) || await db.$count(articles, eq(articles.slug, slug)) > 0;
  return taken ? `${slug}-${crypto.randomUUID().slice(0, SUFFIX_LENGTH)}` : slug;
}
