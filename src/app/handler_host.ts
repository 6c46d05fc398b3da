// What other routers pass to a stand-alone handler.
import type { ExecutionContext } from "../http/context.ts";

/** What another router passes to a `handler` with a request. */
export interface HandlerHost {
  /** The path variables, decoded. A list is the segments of a catch-all. */
  readonly params?: Params | PromiseLike<Params>;
  /** The runtime's bindings. */
  readonly env?: unknown;
  readonly executionContext?: ExecutionContext;
}

type Params = Readonly<Record<string, string | readonly string[] | undefined>>;

/** The one argument that SvelteKit and Astro pass to an endpoint. */
export interface HandlerEvent extends HandlerHost {
  readonly request: Request;
  /** What the router's middleware left for the endpoint. Its fields arrive as attributes. */
  readonly locals?: object;
  /** SvelteKit's adapters put the bindings in its `env`, and the execution context in its `ctx` or `context`. */
  readonly platform?: unknown;
}

/** A method, whose parameter is compared both ways, so that a function of a `Request` alone is still a `Handler`. */
type TakesEvent = { call(event: HandlerEvent | Request, host?: HandlerHost): Response | Promise<Response> }["call"];

/** What `handler` gives. It takes an event, or a request and its host. Next.js checks the last of these signatures. */
export type Handler = TakesEvent & ((request: Request, host?: HandlerHost) => Response | Promise<Response>);

interface Platform {
  readonly env?: unknown;
  readonly ctx?: ExecutionContext;
  readonly context?: ExecutionContext;
}

/** Reads only the members that it needs, since some of an event's getters throw. */
export function hostOf(event: HandlerEvent): HandlerHost {
  const platform = event.platform as Platform | undefined;
  return {
    params: event.params,
    env: event.env ?? platform?.env,
    executionContext: event.executionContext ?? platform?.ctx ?? platform?.context,
  };
}
