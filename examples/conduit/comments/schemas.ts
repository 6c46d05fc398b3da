import * as v from "valibot";
import { Profile } from "../profiles/schemas.ts";
import { Prose } from "../text.ts";

export const CommentId = v.pipe(v.number(), v.safeInteger());

export const NewComment = v.object({ body: Prose });

export const Comment = v.object({
  id: CommentId,
  body: v.string(),
  createdAt: v.date(),
  updatedAt: v.date(),
  author: Profile,
});
