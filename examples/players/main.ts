import app from "./app.ts";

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
