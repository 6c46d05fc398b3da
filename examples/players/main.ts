import * as v from "valibot";
import { createApp, get, mount, path, reply } from "handspring";
import players, { createPlayers } from "./app.ts";

// Where the package swagger-ui-dist is installed, the page gets its files from here and works offline.
const folder = new URL("../../node_modules/swagger-ui-dist/", import.meta.url);
const types = { "swagger-ui.css": "text/css", "swagger-ui-bundle.js": "text/javascript" };
const File = v.picklist(["swagger-ui.css", "swagger-ui-bundle.js"]);

const offline = createApp({
  routes: [
    get("/docs/:file", { args: { file: path(File) }, cache: "max-age=3600" }, async ({ file }) => {
      return reply(await Deno.readTextFile(new URL(file, folder)), { type: types[file] });
    }),
    mount("/*", createPlayers("/docs")),
  ],
});
const app = await Deno.stat(folder).then(() => offline, () => players);

Deno.serve({
  hostname: Deno.env.get("HOST") ?? "127.0.0.1",
  port: Number(Deno.env.get("PORT") ?? 8000),
  onListen({ hostname, port }) {
    const url = `http://${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}`;
    const signedIn = "-H 'authorization: Bearer demo'";
    console.log(`Listening on ${url}. Try the API at ${url}/docs, or with curl:

  curl ${url}/players
  curl ${url}/players ${signedIn} --json '{"name":"Joan","born":"2005-06-24"}'
  curl '${url}/players/one/matches?since=yesterday'  # 400, with both bad values
  curl ${url}/players ${signedIn} -d name=Joan  # 415
  curl ${url}/players -H 'accept: text/csv'  # 406
`);
  },
}, app.fetch);
