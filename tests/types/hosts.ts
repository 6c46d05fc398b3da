// The routers' types, cut down to the members that could clash with ours.
import { handler, type HandlerHost } from "handspring";
import { expectType } from "./assert.ts";

interface SvelteKitEvent {
  request: Request;
  params: { id: string; rest?: string };
  platform: Readonly<{ caches: CacheStorage }> | undefined;
  url: URL;
}
interface AstroContext {
  request: Request;
  params: Record<string, string | undefined>;
  url: URL;
}

const GET = handler({}, () => 1);

GET satisfies (event: SvelteKitEvent) => Response | Promise<Response>;
GET satisfies (context: AstroContext) => Response | Promise<Response>;
GET satisfies (request: Request, context: { params: Promise<{ id: string[] }> }) => Response | Promise<Response>;

// Next.js reads the parameters' types.
declare const parameters: Parameters<typeof GET>;
expectType<Request>()(parameters[0]);
expectType<HandlerHost | undefined>()(parameters[1]);

export const wrapped: typeof GET = (request, host) => GET(request, host);
export const replaced: typeof GET = (request: Request) => new Response(request.method);

// @ts-expect-error: an event holds a request
GET({ params: {} });
