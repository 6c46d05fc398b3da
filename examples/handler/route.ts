// One handler with no app, as a file router such as Next.js or SvelteKit calls it for /circles/[radius].
import * as v from "valibot";
import { handler, path } from "handspring";

export const GET = handler(
  { args: { radius: path(v.pipe(v.number(), v.minValue(0))) } },
  ({ radius }) => ({ radius, area: Math.PI * radius ** 2 }),
);
