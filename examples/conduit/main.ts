import { createConduit } from "./app.ts";
import { createTokens } from "./auth/tokens.ts";
import { openDatabase } from "./database/open.ts";

const app = createConduit({
  database: await openDatabase(Deno.env.get("DATA_DIR")),
  tokens: createTokens(Deno.env.get("JWT_SECRET")),
});

Deno.serve({
  hostname: Deno.env.get("HOST") ?? "127.0.0.1",
  port: Number(Deno.env.get("PORT") ?? 8000),
}, app.fetch);
