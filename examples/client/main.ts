// A typed client for examples/players. With `npm start` running: npx tsx examples/client/main.ts [address]
import process from "node:process";
import createClient from "openapi-fetch";
import type { paths } from "./api.d.ts";

const client = createClient<paths>({
  baseUrl: process.argv[2] ?? "http://127.0.0.1:8000",
  headers: { authorization: "Bearer demo" },
});

const { data: joan, error } = await client.POST("/players", { body: { name: "Joan", born: "2005-06-24T00:00:00Z" } });
if (!joan) throw new Error(error.detail);
console.log(`Added ${joan.name}, born ${joan.born}`);

const { data: players } = await client.GET("/players", { params: { query: { page: 1 } } });
console.log(`The team: ${players?.map(({ name }) => name).join(", ")}`);

await client.DELETE("/players/{id}", { params: { path: { id: joan.id } } });
const gone = await client.GET("/players/{id}", { params: { path: { id: joan.id } } });
console.log(`${gone.error?.status}: ${gone.error?.detail}`);

/** None of these compiles, so none is ever sent. */
export async function mistakes(): Promise<void> {
  // @ts-expect-error: there is no such path
  await client.GET("/coaches");
  // @ts-expect-error: an id is a number
  await client.GET("/players/{id}", { params: { path: { id: "one" } } });
  // @ts-expect-error: a new player needs `born`
  await client.POST("/players", { body: { name: "Joan" } });
  // @ts-expect-error: `returns` keeps a player's coach from clients
  console.log(joan?.coach);
}
