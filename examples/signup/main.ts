// From the project's root: npx deno run --node-modules-dir=manual -NE examples/signup/main.ts
import app from "./app.ts";

Deno.serve({
  hostname: Deno.env.get("HOST") ?? "127.0.0.1",
  port: Number(Deno.env.get("PORT") ?? 8000),
}, app.fetch);
