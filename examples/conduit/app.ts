import { type App, createApp, get, group, provide, redirect } from "handspring";
import { cors } from "handspring/cors";
import { openapiRoutes } from "handspring/openapi";
import { articleRoutes } from "./articles/routes.ts";
import { Article } from "./articles/schemas.ts";
import { type Tokens, tokens } from "./auth/tokens.ts";
import { commentRoutes } from "./comments/routes.ts";
import { Comment } from "./comments/schemas.ts";
import type { Database } from "./database/open.ts";
import { database, transactional } from "./database/transaction.ts";
import { conduitErrors } from "./errors.ts";
import { profileRoutes } from "./profiles/routes.ts";
import { Profile } from "./profiles/schemas.ts";
import { userRoutes } from "./users/routes.ts";
import { User } from "./users/schemas.ts";

/** A front end takes its client's types from here: `createClient<typeof routes>()`. */
export const routes = [
  group("/api", { use: [conduitErrors], interceptors: [transactional] }, [
    userRoutes,
    profileRoutes,
    articleRoutes,
    commentRoutes,
  ]),
];

const about = {
  title: "Conduit",
  version: "1.0.0",
  schemas: { Article, Comment, Profile, User },
};

export function createConduit(services: { database: Database; tokens: Tokens }): App {
  const app: App = createApp({
    use: [
      cors({ origin: "*" }),
      provide(database, services.database),
      provide(tokens, services.tokens),
    ],
    routes: [
      ...routes,
      openapiRoutes(() => app, about),
      get("/", { hidden: true }, () => redirect("/docs")),
    ],
  });
  return app;
}
