import { derive, path } from "handspring";
import { me, viewer } from "../auth/current_user.ts";
import { db } from "../database/transaction.ts";
import { Forbidden, NotFound } from "../errors.ts";
import { Text } from "../text.ts";
import { findArticle } from "./queries.ts";

/** The article that the path names. */
export const article = derive(
  { viewer, db, slug: path(Text) },
  ({ viewer, db, slug }) => findArticle(db, slug, viewer),
  { throws: [NotFound] },
);

/** The same, for its author alone. */
export const myArticle = derive({ me, article }, ({ me, article }) => {
  if (article.authorId !== me.id) throw new Forbidden({ subject: "article" });
  return article;
}, { throws: [Forbidden] });
