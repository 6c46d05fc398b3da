// A Node server: npx tsx examples/node/main.ts
import process from "node:process";
import { serve } from "@hono/node-server";
import * as v from "valibot";
import { createApp, env, get, query } from "handspring";

const app = createApp({
  env: process.env,
  routes: [
    get(
      "/sum",
      {
        args: {
          terms: query(v.array(v.number()), { split: "," }),
          unit: env(v.optional(v.string()), { name: "UNIT" }),
        },
      },
      ({ terms, unit }) => ({ sum: terms.reduce((sum, term) => sum + term, 0), unit }),
    ),
  ],
});

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 8000) }, ({ port }) => {
  console.log(`Try http://127.0.0.1:${port}/sum?terms=1,2,3`);
});
