// Serves the app that the first argument names, with its own server for this runtime or else the usual one.
import process from "node:process";

const app = await import(`./${process.argv[2]}.js`);
const address = { hostname: "127.0.0.1", port: 0 };

const USUAL_SERVERS = {
  deno: (fetch) => Deno.serve({ ...address, onListen() {} }, fetch).addr,
  bun: (fetch) => Bun.serve({ ...address, fetch }),
  async node(fetch) {
    const { serve } = await import("@hono/node-server");
    return new Promise((resolve) => serve({ ...address, fetch }, resolve));
  },
};

const runtime = ["deno", "bun", "node"].find((name) => name in process.versions);
const listen = app.servers?.[runtime] ??
  (() => USUAL_SERVERS[runtime](app.createFull()));
const { port } = await listen();
console.log(`port ${port}`);
