import * as v from "valibot";
import { Profile } from "../profiles/schemas.ts";
import { Line, Prose, Text } from "../text.ts";

const PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 1000;
const MAX_TAGS = 50;

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const TagList = v.pipe(v.array(Line), v.maxLength(MAX_TAGS), v.transform((tags) => [...new Set(tags)].sort()));
const content = { title: Line, description: Prose, body: Prose };

export const NewArticle = v.object({ ...content, tagList: v.optional(TagList, []) });

export const ArticleChanges = v.partial(v.object({ ...content, tagList: TagList }));

export const Page = v.object({
  limit: v.optional(v.pipe(Count, v.maxValue(MAX_PAGE_SIZE)), PAGE_SIZE),
  offset: v.optional(Count, 0),
});

/** `author` and `favorited` are usernames. */
export const Search = v.object({
  tag: v.optional(Text),
  author: v.optional(Text),
  favorited: v.optional(Text),
  ...Page.entries,
});

export const Article = v.object({
  slug: v.string(),
  title: v.string(),
  description: v.string(),
  body: v.string(),
  tagList: v.array(v.string()),
  createdAt: v.date(),
  updatedAt: v.date(),
  favorited: v.boolean(),
  favoritesCount: Count,
  author: Profile,
});

export const OneArticle = v.object({ article: Article });

export const Articles = v.object({ articles: v.array(Article), articlesCount: Count });

export type NewArticle = v.InferOutput<typeof NewArticle>;
export type ArticleChanges = v.InferOutput<typeof ArticleChanges>;
export type Page = v.InferOutput<typeof Page>;
export type Search = v.InferOutput<typeof Search>;
