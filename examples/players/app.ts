import * as v from "valibot";
import { body, createApp, del, derive, get, header, HttpError, path, post, query, reply } from "handspring";
import { coaches, players } from "./store.ts";

const Id = v.pipe(v.number(), v.integer(), v.minValue(1));
const NewPlayer = v.object({ name: v.pipe(v.string(), v.minLength(1)), born: v.date() });
const Player = v.object({ id: Id, ...NewPlayer.entries });

const coach = derive({ authorization: header(v.optional(v.string())) }, ({ authorization }) => {
  const found = coaches.byToken(authorization);
  if (!found) throw new HttpError(401, "Sign in first", { headers: { "www-authenticate": "Bearer" } });
  return found;
});

export default createApp({
  routes: [
    get(
      "/players",
      { args: { page: query(v.optional(Id, 1)) }, returns: v.array(Player) },
      ({ page }) => players.list(page),
    ),
    get("/players/:id", { args: { id: path(Id) }, returns: Player }, ({ id }) => players.find(id)),
    post("/players", { args: { coach, draft: body(NewPlayer) }, returns: Player, status: 201 }, ({ coach, draft }) => {
      const player = players.add(draft, coach);
      return reply(player, { headers: { location: `/players/${player.id}` } });
    }),
    get(
      "/players/:id/matches",
      {
        args: { id: path(Id), since: query(v.optional(v.date())) },
        returns: v.array(v.object({ on: v.date(), goals: v.number() })),
      },
      ({ id, since }) => players.find(id).matches.filter(({ on }) => !since || on >= since),
    ),
    del("/players/:id", { args: { coach, id: path(Id) }, status: 204 }, ({ id }) => players.remove(id)),
  ],
});
