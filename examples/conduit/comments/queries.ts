import { and, eq, getTableColumns } from "drizzle-orm";
import type { Database } from "../database/open.ts";
import { type ArticleRow, comments, type UserRow, users } from "../database/tables.ts";
import { Forbidden, NotFound } from "../errors.ts";
import { findProfile, profileColumns } from "../profiles/queries.ts";

export function listComments(db: Database, article: ArticleRow, viewer: UserRow | undefined) {
  return db.select({ ...getTableColumns(comments), author: profileColumns(db, viewer) })
    .from(comments)
    .innerJoin(users, eq(users.id, comments.authorId))
    .where(eq(comments.articleId, article.id))
    .orderBy(comments.id);
}

export async function addComment(db: Database, author: UserRow, article: ArticleRow, body: string) {
  const [comment] = await db.insert(comments).values({ body, articleId: article.id, authorId: author.id }).returning();
  if (!comment) throw new Error("The insert gave no row");
  return { ...comment, author: await findProfile(db, author.username, author) };
}

export async function removeComment(db: Database, user: UserRow, article: ArticleRow, id: number): Promise<void> {
  const named = and(eq(comments.id, id), eq(comments.articleId, article.id));
  const [comment] = await db.select().from(comments).where(named);
  if (!comment) throw new NotFound({ subject: "comment" });
  if (comment.authorId !== user.id) throw new Forbidden({ subject: "comment" });
  await db.delete(comments).where(named);
}
