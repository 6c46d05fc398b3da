// What a front end of the example gets. This is only compiled.
import { createClient, unwrap } from "handspring/client";
import type { routes } from "../../examples/conduit/app.ts";

const api = createClient<typeof routes>({ headers: { authorization: "Token abc" } });

const { articles } = await unwrap(api["/api/articles"].get({ query: { tag: "steam", limit: 5 } }));
articles satisfies { createdAt: string; author: { bio: string | null } }[];

const { user } = await unwrap(api["/api/user"].put({ body: { user: { bio: null } } }));
// @ts-expect-error: `returns` keeps it home.
user.passwordHash;

const answer = await api["/api/articles/:slug/comments/:id"].delete({ path: { slug: "a", id: 1 } });
if (!answer.ok && "errors" in answer.error) answer.error.errors satisfies Record<string, string[]>;

await api["/api/articles"].post({ body: { article: { title: "A", description: "B", body: "C" } } });
// @ts-expect-error: An article needs more than a title.
await api["/api/articles"].post({ body: { article: { title: "A" } } });
// @ts-expect-error: The slug, which only a `derive` reads, is missing.
await api["/api/articles/:slug"].get();
// @ts-expect-error: Tags are only read.
await api["/api/tags"].post();
