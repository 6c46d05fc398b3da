// A Worker. `deno serve` and `bun` run the same file.
import * as v from "valibot";
import { createApp, env, get, path, query } from "handspring";

export default createApp({
  routes: [
    get("/greet/:name", {
      args: {
        name: path(),
        times: query(v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(10)), 1)),
        greeting: env(v.optional(v.string(), "Hello"), { name: "GREETING" }),
      },
      returns: v.array(v.string()),
    }, ({ name, times, greeting }) => Array.from({ length: times }, () => `${greeting}, ${name}`)),
  ],
});
