import { and, arrayContains, count, desc, eq, getTableColumns, inArray, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Database } from "../database/open.ts";
import { type ArticleRow, articles, favorites, type UserRow, users } from "../database/tables.ts";
import { NotFound } from "../errors.ts";
import { isFollowedBy, profileColumns } from "../profiles/queries.ts";
import type { ArticleChanges, NewArticle, Page, Search } from "./schemas.ts";
import { freeSlug } from "./slugs.ts";

const fans = alias(users, "fans");
const byAuthor = eq(users.id, articles.authorId);

/** Whether the row of `articles` is a favorite of the user with this name. */
function isFavoriteOf(db: Database, username: string | undefined): SQL {
  if (username === undefined) return sql`false`;
  const ids = db.select({ id: favorites.articleId })
    .from(favorites)
    .innerJoin(fans, eq(fans.id, favorites.userId))
    .where(eq(fans.username, username));
  return inArray(articles.id, ids);
}

/** Articles as the viewer sees them. */
function selectArticles(db: Database, viewer: UserRow | undefined) {
  return db.select({
    ...getTableColumns(articles),
    favorited: isFavoriteOf(db, viewer?.username).mapWith(Boolean),
    favoritesCount: db.$count(favorites, eq(favorites.articleId, articles.id)),
    author: profileColumns(db, viewer),
  }).from(articles).innerJoin(users, byAuthor);
}

async function pageOf(db: Database, filter: SQL | undefined, { limit, offset }: Page, viewer: UserRow | undefined) {
  const page = await selectArticles(db, viewer).where(filter).orderBy(desc(articles.id)).limit(limit).offset(offset);
  const [all] = await db.select({ count: count() }).from(articles).innerJoin(users, byAuthor).where(filter);
  return { articles: page, articlesCount: all?.count ?? 0 };
}

export function searchArticles(db: Database, search: Search, viewer: UserRow | undefined) {
  const filters: SQL[] = [];
  if (search.tag) filters.push(arrayContains(articles.tagList, [search.tag]));
  if (search.author) filters.push(eq(users.username, search.author));
  if (search.favorited) filters.push(isFavoriteOf(db, search.favorited));
  return pageOf(db, and(...filters), search, viewer);
}

export function feedOf(db: Database, user: UserRow, page: Page) {
  return pageOf(db, isFollowedBy(db, user), page, user);
}

export async function findArticle(db: Database, slug: string, viewer: UserRow | undefined) {
  const [article] = await selectArticles(db, viewer).where(eq(articles.slug, slug));
  if (!article) throw new NotFound({ subject: "article" });
  return article;
}

export async function addArticle(db: Database, author: UserRow, draft: NewArticle) {
  const slug = await freeSlug(db, draft.title);
  await db.insert(articles).values({ ...draft, slug, authorId: author.id });
  return findArticle(db, slug, author);
}

/** A new title brings a new slug. */
export async function updateArticle(db: Database, author: UserRow, article: ArticleRow, changes: ArticleChanges) {
  const { title = article.title } = changes;
  const slug = title === article.title ? article.slug : await freeSlug(db, title);
  await db.update(articles).set({ ...changes, slug, updatedAt: sql`now()` }).where(eq(articles.id, article.id));
  return findArticle(db, slug, author);
}

export async function removeArticle(db: Database, article: ArticleRow): Promise<void> {
  await db.delete(articles).where(eq(articles.id, article.id));
}

export async function favorite(db: Database, user: UserRow, article: ArticleRow) {
  await db.insert(favorites).values({ userId: user.id, articleId: article.id }).onConflictDoNothing();
  return findArticle(db, article.slug, user);
}

export async function unfavorite(db: Database, user: UserRow, article: ArticleRow) {
  await db.delete(favorites).where(and(eq(favorites.userId, user.id), eq(favorites.articleId, article.id)));
  return findArticle(db, article.slug, user);
}

/** The most used come first. */
export async function listTags(db: Database): Promise<string[]> {
  const uses = db.select({ tag: sql<string>`unnest(${articles.tagList})`.as("tag") }).from(articles).as("uses");
  const rows = await db.select().from(uses).groupBy(sql`${uses.tag}`).orderBy(desc(count()), sql`${uses.tag}`);
  return rows.map(({ tag }) => tag);
}
