import * as v from "valibot";
import { body, del, get, group, post, put, query } from "handspring";
import { me, viewer } from "../auth/current_user.ts";
import { db } from "../database/transaction.ts";
import { article, myArticle } from "./args.ts";
import * as queries from "./queries.ts";
import { ArticleChanges, Articles, NewArticle, OneArticle, Page, Search } from "./schemas.ts";

export const articleRoutes = group("", { tags: ["Articles"] }, [
  get("/articles", {
    summary: "List articles, the newest first",
    args: { viewer, db, search: query(Search) },
    returns: Articles,
  }, ({ viewer, db, search }) => queries.searchArticles(db, search, viewer)),

  get("/articles/feed", {
    summary: "List the articles of those whom you follow",
    args: { me, db, page: query(Page) },
    returns: Articles,
  }, ({ me, db, page }) => queries.feedOf(db, me, page)),

  get("/articles/:slug", {
    summary: "Get an article",
    args: { article },
    returns: OneArticle,
  }, ({ article }) => ({ article })),

  post("/articles", {
    summary: "Publish an article",
    args: { me, db, sent: body(v.object({ article: NewArticle })) },
    status: 201,
    returns: OneArticle,
  }, async ({ me, db, sent }) => ({ article: await queries.addArticle(db, me, sent.article) })),

  put(
    "/articles/:slug",
    {
      summary: "Change your article",
      args: { me, db, myArticle, sent: body(v.object({ article: ArticleChanges })) },
      status: 200,
      returns: OneArticle,
    },
    async ({ me, db, myArticle, sent }) => ({ article: await queries.updateArticle(db, me, myArticle, sent.article) }),
  ),

  del("/articles/:slug", {
    summary: "Delete your article",
    args: { db, myArticle },
    status: 204,
  }, ({ db, myArticle }) => queries.removeArticle(db, myArticle)),

  post("/articles/:slug/favorite", {
    summary: "Add an article to your favorites",
    args: { me, db, article },
    status: 200,
    returns: OneArticle,
  }, async ({ me, db, article }) => ({ article: await queries.favorite(db, me, article) })),

  del("/articles/:slug/favorite", {
    summary: "Remove an article from your favorites",
    args: { me, db, article },
    status: 200,
    returns: OneArticle,
  }, async ({ me, db, article }) => ({ article: await queries.unfavorite(db, me, article) })),

  get("/tags", {
    summary: "List the tags, the most used first",
    args: { db },
    returns: v.object({ tags: v.array(v.string()) }),
  }, async ({ db }) => ({ tags: await queries.listTags(db) })),
]);
