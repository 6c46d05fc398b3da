import assert from "node:assert/strict";
import { unwrap } from "handspring/client";
import { conduitTest, failureOf } from "./support.js";

export async function publish(api, title, tagList) {
  const body = { article: { title, description: "In short", body: "At length", tagList } };
  return (await unwrap(api["/api/articles"].post({ body }))).article;
}

conduitTest("an article is published, changed and deleted by its author alone", async ({ guest, signIn }) => {
  const [ada, joan] = [await signIn("ada"), await signIn("joan")];
  const article = await publish(ada, "On Engines!", ["steam", "brass", "steam"]);
  assert.deepEqual(article, {
    slug: "on-engines",
    title: "On Engines!",
    description: "In short",
    body: "At length",
    tagList: ["brass", "steam"],
    createdAt: new Date(article.createdAt).toISOString(),
    updatedAt: article.createdAt,
    favorited: false,
    favoritesCount: 0,
    author: { username: "ada", bio: null, image: null, following: false },
  });

  const one = "/api/articles/:slug";
  const path = { slug: article.slug };
  const forbidden = [403, { article: ["forbidden"] }];
  assert.deepEqual(await failureOf(joan[one].put({ path, body: { article: { body: "Mine" } } })), forbidden);
  assert.deepEqual(await failureOf(joan[one].delete({ path })), forbidden);
  assert.deepEqual(await unwrap(guest[one].get({ path })), { article });

  const edited = (await unwrap(ada[one].put({ path, body: { article: { body: "Anew" } } }))).article;
  assert.deepEqual(edited, { ...article, body: "Anew", updatedAt: edited.updatedAt });
  assert.ok(edited.updatedAt > article.updatedAt);

  const renamed = (await unwrap(ada[one].put({ path, body: { article: { title: "Looms", tagList: [] } } }))).article;
  assert.deepEqual([renamed.slug, renamed.tagList], ["looms", []]);
  assert.equal((await ada[one].delete({ path: { slug: "looms" } })).status, 204);
  assert.deepEqual(await failureOf(guest[one].get({ path: { slug: "looms" } })), [404, { article: ["not found"] }]);
});

conduitTest("every title gets a slug that leads to its own article", async ({ guest, signIn }) => {
  const ada = await signIn("ada");
  for (const title of ["Same", "same", "Feed", "???", "差分机", "a/../b"]) {
    const { slug } = await publish(ada, title);
    assert.equal((await unwrap(guest["/api/articles/:slug"].get({ path: { slug } }))).article.title, title);
  }
});

conduitTest("articles are filtered, counted and paged, the newest first", async ({ guest, signIn }) => {
  const [ada, joan] = [await signIn("ada"), await signIn("joan")];
  await publish(ada, "a", ["steam"]);
  await publish(joan, "b", ["steam", 'a "b", {c}']);
  await publish(ada, "c");
  await unwrap(joan["/api/articles/:slug/favorite"].post({ path: { slug: "a" } }));
  await unwrap(joan["/api/profiles/:username/follow"].post({ path: { username: "ada" } }));

  async function listed(endpoint, query) {
    const { articles, articlesCount } = await unwrap(endpoint.get({ query }));
    return `${articles.map(({ slug }) => slug).join("")} of ${articlesCount}`;
  }
  const all = guest["/api/articles"];
  assert.equal(await listed(all, {}), "cba of 3");
  assert.equal(await listed(all, { limit: 1, offset: 1 }), "b of 3");
  assert.equal(await listed(all, { tag: "steam" }), "ba of 2");
  assert.equal(await listed(all, { tag: 'a "b", {c}' }), "b of 1");
  assert.equal(await listed(all, { tag: "steam", author: "ada" }), "a of 1");
  assert.equal(await listed(all, { favorited: "joan" }), "a of 1");
  assert.equal(await listed(all, { favorited: "nobody" }), " of 0");
  assert.equal(await listed(joan["/api/articles/feed"], { offset: 1 }), "a of 2");
  assert.equal(await listed(ada["/api/articles/feed"], {}), " of 0");
  assert.deepEqual(await unwrap(guest["/api/tags"].get()), { tags: ["steam", 'a "b", {c}'] });

  const [status, errors] = await failureOf(all.get({ query: { limit: -1, offset: 1e30, tag: "\0" } }));
  assert.deepEqual([status, Object.keys(errors)], [422, ["tag", "limit", "offset"]]);
});

conduitTest("a favorite counts once, for its own article and user", async ({ signIn }) => {
  const [ada, joan] = [await signIn("ada"), await signIn("joan")];
  const path = { slug: (await publish(ada, "Liked")).slug };
  await publish(ada, "Other");
  const stateOf = ({ favorited, favoritesCount }) => [favorited, favoritesCount];
  const change = async (api, method) =>
    stateOf((await unwrap(api["/api/articles/:slug/favorite"][method]({ path }))).article);

  assert.deepEqual(await change(joan, "post"), [true, 1]);
  assert.deepEqual(await change(joan, "post"), [true, 1]);
  assert.deepEqual((await unwrap(ada["/api/articles"].get())).articles.map(stateOf), [[false, 0], [false, 1]]);
  assert.deepEqual(await change(ada, "post"), [true, 2]);
  assert.deepEqual(await change(joan, "delete"), [false, 1]);
});

conduitTest("a comment belongs to its article and its author", async ({ guest, signIn }) => {
  const [ada, joan] = [await signIn("ada"), await signIn("joan")];
  const { slug } = await publish(ada, "Discussed");
  await publish(ada, "Other");
  const all = "/api/articles/:slug/comments";
  const write = (api, body) => api[all].post({ path: { slug }, body: { comment: { body } } });
  const remove = (api, path) => api["/api/articles/:slug/comments/:id"].delete({ path });

  const first = (await unwrap(write(joan, "First"))).comment;
  const second = (await unwrap(write(ada, "Second"))).comment;
  assert.deepEqual([first.body, first.author.username], ["First", "joan"]);
  assert.deepEqual(await failureOf(write(joan, "")), [422, { body: ["can't be blank"] }]);
  assert.deepEqual(await unwrap(guest[all].get({ path: { slug } })), { comments: [first, second] });

  const missing = [404, { comment: ["not found"] }];
  assert.deepEqual(await failureOf(remove(ada, { slug, id: first.id })), [403, { comment: ["forbidden"] }]);
  assert.deepEqual(await failureOf(remove(joan, { slug: "other", id: first.id })), missing);
  assert.deepEqual(await failureOf(remove(joan, { slug, id: Number.MAX_SAFE_INTEGER })), missing);
  await unwrap(remove(joan, { slug, id: first.id }));
  assert.deepEqual(await unwrap(guest[all].get({ path: { slug } })), { comments: [second] });
  await unwrap(ada["/api/articles/:slug"].delete({ path: { slug } }));
});
