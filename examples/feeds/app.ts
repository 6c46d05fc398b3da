// One handler serves /news as JSON, /news.atom and /news.rss, or any of the three by Accept.
import { createApp, get } from "handspring";
import { Channel, feeds } from "./feeds.ts";

const news = {
  title: "Club news",
  link: "https://club.example/news",
  description: "Results & fixtures",
  author: "The club",
  updated: new Date("2024-03-02T18:00:00Z"),
  entries: [{
    title: "Rovers 1 < United 2",
    link: "https://club.example/news/1",
    date: new Date("2024-03-02T18:00:00Z"),
    description: "A late goal settled it.",
  }],
};

export default createApp({
  converters: [feeds],
  negotiation: { extension: true },
  routes: [
    get("/news", { returns: Channel, validators: () => ({ lastModified: news.updated }) }, () => news),
    get("/status", () => ({ up: true })),
  ],
});
