import { bigint, index, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

const id = () => bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity();
const userId = (name: string) => bigint(name, { mode: "number" }).notNull().references(() => users.id);
const articleId = () =>
  bigint("article_id", { mode: "number" }).notNull().references(() => articles.id, { onDelete: "cascade" });
const timestamps = () => ({
  createdAt: timestamp("created_at", { withTimezone: true }).notNull().defaultNow(),
  updatedAt: timestamp("updated_at", { withTimezone: true }).notNull().defaultNow(),
});

export const users = pgTable("users", {
  id: id(),
  username: text().notNull().unique(),
  email: text().notNull().unique(),
  passwordHash: text("password_hash").notNull(),
  bio: text(),
  image: text(),
});

export const follows = pgTable("follows", {
  followerId: userId("follower_id"),
  followedId: userId("followed_id"),
}, (table) => [primaryKey({ columns: [table.followerId, table.followedId] })]);

export const articles = pgTable("articles", {
  id: id(),
  authorId: userId("author_id"),
  slug: text().notNull().unique(),
  title: text().notNull(),
  description: text().notNull(),
  body: text().notNull(),
  tagList: text("tag_list").array().notNull(),
  ...timestamps(),
}, (table) => [index().on(table.authorId), index().using("gin", table.tagList)]);

export const favorites = pgTable("favorites", {
  articleId: articleId(),
  userId: userId("user_id"),
}, (table) => [primaryKey({ columns: [table.articleId, table.userId] })]);

export const comments = pgTable("comments", {
  id: id(),
  articleId: articleId(),
  authorId: userId("author_id"),
  body: text().notNull(),
  ...timestamps(),
}, (table) => [index().on(table.articleId)]);

export type UserRow = typeof users.$inferSelect;
export type ArticleRow = typeof articles.$inferSelect;
