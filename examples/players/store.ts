// Stands in for a database.
import { HttpError } from "handspring";

interface Stored {
  id: number;
  name: string;
  born: Date;
  /** The routes' `returns` keeps this from clients. */
  coach: string;
  matches: { on: Date; goals: number }[];
}

const PAGE_SIZE = 20;
const stored = new Map<number, Stored>();
let lastId = 0;

export const coaches = {
  byToken: (authorization: string | undefined): string | undefined =>
    authorization === "Bearer demo" ? "demo" : undefined,
};

export const players = {
  list: (page: number): Stored[] => [...stored.values()].slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
  find(id: number): Stored {
    const player = stored.get(id);
    if (!player) throw new HttpError(404, `There is no player ${id}`);
    return player;
  },
  add(draft: Pick<Stored, "name" | "born">, coach: string): Stored {
    const player = { ...draft, id: ++lastId, coach, matches: [] };
    stored.set(player.id, player);
    return player;
  },
  remove(id: number): void {
    stored.delete(players.find(id).id);
  },
};

players.add({ name: "Ada", born: new Date("2004-12-10") }, "demo").matches.push({
  on: new Date("2024-02-29"),
  goals: 2,
});
players.add({ name: "Grace", born: new Date("2006-12-09") }, "demo");
