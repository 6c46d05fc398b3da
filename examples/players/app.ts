import * as v from "valibot";
import { type App, body, createApp, del, derive, get, header, HttpError, path, post, query, reply } from "handspring";
import { openapiRoutes } from "handspring/openapi";
import { coaches, players } from "./store.ts";

const Id = v.pipe(v.number(), v.integer(), v.minValue(1));
const NewPlayer = v.object({ name: v.pipe(v.string(), v.minLength(1)), born: v.date() });
const Player = v.object({ id: Id, ...NewPlayer.entries });

const coach = derive({ authorization: header(v.optional(v.string())) }, ({ authorization }) => {
  const found = coaches.byToken(authorization);
  if (!found) throw new HttpError(401, "Sign in first", { headers: { "www-authenticate": "Bearer" } });
  return found;
});

const signedIn = [{ bearer: [] }];
const unsigned = { 401: { description: "The token is missing or wrong" } };
const unknown = { 404: { description: "There is no such player" } };

const routes = [
  get(
    "/players",
    { summary: "List the players", args: { page: query(v.optional(Id, 1)) }, returns: v.array(Player) },
    ({ page }) => players.list(page),
  ),
  get(
    "/players/:id",
    { summary: "Find a player", args: { id: path(Id) }, returns: Player, responses: unknown },
    ({ id }) => players.find(id),
  ),
  post("/players", {
    summary: "Add a player",
    args: { coach, draft: body(NewPlayer) },
    returns: Player,
    status: 201,
    security: signedIn,
    responses: { 201: { headers: { location: v.string() } }, ...unsigned },
  }, ({ coach, draft }) => {
    const player = players.add(draft, coach);
    return reply(player, { headers: { location: `/players/${player.id}` } });
  }),
  get("/players/:id/matches", {
    summary: "List a player's matches",
    args: { id: path(Id), since: query(v.optional(v.date())) },
    returns: v.array(v.object({ on: v.date(), goals: v.number() })),
    responses: unknown,
  }, ({ id, since }) => players.find(id).matches.filter(({ on }) => !since || on >= since)),
  del("/players/:id", {
    summary: "Remove a player",
    args: { coach, id: path(Id) },
    status: 204,
    security: signedIn,
    responses: { ...unsigned, ...unknown },
  }, ({ id }) => players.remove(id)),
];

/** What the document says besides that which the routes declare. */
export const about = {
  title: "Players",
  version: "1.0.0",
  schemas: { Player, NewPlayer },
  securitySchemes: { bearer: { type: "http", scheme: "bearer", description: "The token is `demo`" } },
};

/** `assets` is where the page at /docs finds Swagger UI. Without it, that is a public CDN. */
export function createPlayers(assets?: string): App {
  const app = createApp({ tags: ["Players"], routes: [...routes, openapiRoutes(() => app, { ...about, assets })] });
  return app;
}

export default createPlayers();
