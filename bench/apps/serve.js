// Serves the app that the first argument names, with this runtime's own server.
import process from "node:process";

const app = await import(`./${process.argv[2]}.js`);
const hostname = "127.0.0.1";
const announce = ({ port }) => console.log(`port ${port}`);

if (app.listen) announce(await app.listen());
else if (globalThis.Deno) {
  Deno.serve({ hostname, port: 0, onListen: announce }, await app.createFull());
} else if (globalThis.Bun) {
  announce(Bun.serve({ hostname, port: 0, fetch: await app.createFull() }));
} else (await import("@hono/node-server")).serve({ hostname, port: 0, fetch: await app.createFull() }, announce);
