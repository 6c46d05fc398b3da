import { Feed } from "feed";
import * as v from "valibot";
import type { Converter } from "handspring";

const Entry = v.object({ title: v.string(), link: v.string(), date: v.date(), description: v.string() });

/** What a route returns to be offered as a feed. */
export const Channel = v.object({
  title: v.string(),
  link: v.string(),
  description: v.string(),
  author: v.string(),
  updated: v.date(),
  entries: v.array(Entry),
});

/** A converter gets each Date as its ISO string. */
type Written<T> = T extends Date ? string : { [Key in keyof T]: Written<T[Key]> };

function toFeed({ author, updated, entries, ...channel }: Written<v.InferOutput<typeof Channel>>): Feed {
  const feed = new Feed({ ...channel, id: channel.link, author: { name: author }, updated: new Date(updated) });
  for (const entry of entries) feed.addItem({ ...entry, id: entry.link, date: new Date(entry.date) });
  return feed;
}

/** Writes a channel as Atom or RSS. No other result is offered in these types. */
export const feeds: Converter = {
  types: ["application/atom+xml", "application/rss+xml"],
  supports: (value) => v.is(Channel, value),
  write(value, type) {
    const feed = toFeed(value as Parameters<typeof toFeed>[0]);
    return type === "application/atom+xml" ? feed.atom1() : feed.rss2();
  },
};
