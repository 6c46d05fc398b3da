import * as v from "valibot";
import { body, del, get, group, path, post } from "handspring";
import { article } from "../articles/args.ts";
import { me, viewer } from "../auth/current_user.ts";
import { db } from "../database/transaction.ts";
import { Forbidden, NotFound } from "../errors.ts";
import { addComment, listComments, removeComment } from "./queries.ts";
import { Comment, CommentId, NewComment } from "./schemas.ts";

export const commentRoutes = group("/articles", { tags: ["Comments"] }, [
  get("/:slug/comments", {
    summary: "List an article's comments, the oldest first",
    args: { viewer, db, article },
    returns: v.object({ comments: v.array(Comment) }),
  }, async ({ viewer, db, article }) => ({ comments: await listComments(db, article, viewer) })),

  post("/:slug/comments", {
    summary: "Comment on an article",
    args: { me, db, article, sent: body(v.object({ comment: NewComment })) },
    status: 201,
    returns: v.object({ comment: Comment }),
  }, async ({ me, db, article, sent }) => ({ comment: await addComment(db, me, article, sent.comment.body) })),

  del("/:slug/comments/:id", {
    summary: "Delete your comment",
    args: { me, db, article, id: path(CommentId) },
    status: 204,
    throws: [Forbidden, NotFound],
  }, ({ me, db, article, id }) => removeComment(db, me, article, id)),
]);
