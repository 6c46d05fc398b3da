// A browser's form can only GET and POST. This reads `_method` between the match of the path and the choice of a route.
import type { MethodOverride } from "../app/app.ts";
import type { Config } from "../app/config.ts";
import type { Destination, Dispatcher, Host, RoutablePlan } from "../app/dispatch.ts";
import { respond, runRoute } from "../app/pipeline.ts";
import type { Refusals } from "../app/refusals.ts";
import type { MaybePromise } from "../common/maybe.ts";
import { HttpError } from "../http/errors.ts";
import type { Shared } from "../http/exchange.ts";
import { Incoming } from "../http/incoming.ts";
import { isForm } from "../http/media_type.ts";
import type { Field } from "../http/urlencoded.ts";
import { discard, type PeekedForm, peekForm, withMethod } from "./peek.ts";

interface Responder {
  readonly dispatch: Dispatcher;
  readonly refusals: Refusals;
  readonly shared: Shared;
}

const FIELD = "_method";
const METHODS = ["PUT", "PATCH", "DELETE"];

function isCrossOrigin({ headers, url }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  const origin = headers.get("origin");
  const { protocol, host } = new URL(url);
  // With neither header, the client is no browser. Behind a proxy that ends TLS, the page is on HTTPS.
  return origin !== null && origin !== `${protocol}//${host}` && origin !== `https://${host}`;
}

/** The last `_method` counts, so that a button outranks a hidden field. */
function methodIn(fields: readonly Field[]): string | undefined {
  const { value } = fields.findLast(({ name }) => name === FIELD) ?? {};
  const method = typeof value === "string" ? value.trim().toUpperCase() : undefined;
  return METHODS.find((known) => known === method);
}

function streams({ bodyUses }: Destination["plan"]): boolean {
  return bodyUses.some(({ use }) => use === "stream");
}

/** The routes that a form may be meant for. A POST route that streams its body is none, as that must not be buffered. */
function candidatesOf({ matches = [], plan, refusal }: Destination): RoutablePlan[] {
  if (refusal?.tag === "diverted") return [];
  const inScope = matches.map(({ route }) => route).filter((route) => route.settings.methodOverride);
  if (!streams(plan)) return inScope;
  return inScope.filter((route) => route !== plan && route.methods?.some((method) => METHODS.includes(method)));
}

/** Such a route may take a body that is too large for a form, or is none. */
function takesAnyBody({ plan, refusal }: Destination): boolean {
  const isMounted = !refusal && !plan.methods;
  return isMounted || streams(plan);
}

/** The path may also have routes outside the scope, and a host may have guards for that method alone. */
function objectionTo(method: string, { plan }: Destination, host: Host): unknown {
  try {
    if (plan.settings.methodOverride && host.allowsMethod?.(method) !== false) return;
    return new HttpError(403, `This route does not take ${FIELD}. Send a real ${method}`);
  } catch (error) {
    return error;
  }
}

function respondToForm(
  posted: Incoming,
  host: Host,
  { dispatch, refusals, shared }: Responder,
): MaybePromise<Response> {
  const { request } = posted;
  const found = dispatch(posted, host);
  if ("hostAnswer" in found) return found.hostAnswer;
  const candidates = candidatesOf(found);
  const runAsPosted = (): MaybePromise<Response> => runRoute(posted, found, shared, host);
  if (!candidates.length) return runAsPosted();

  const refuse = (error: unknown): MaybePromise<Response> => {
    discard(request);
    const plan = refusals.forRoute(candidates[0]!.settings);
    return runRoute(posted, { ...found, plan, route: plan.route, refusal: { tag: "error", error } }, shared, host);
  };

  const runAsMeant = ({ bytes, fields }: PeekedForm): MaybePromise<Response> => {
    const method = methodIn(fields);
    if (!method) return runAsPosted();
    if (isCrossOrigin(request)) return refuse(new HttpError(403, `A form on another origin cannot use ${FIELD}`));
    const meant = new Incoming(withMethod(request, method, bytes), shared);
    const target = dispatch(meant, host);
    if ("hostAnswer" in target) return target.hostAnswer;
    const objection = target.refusal ? undefined : objectionTo(method, target, host);
    return objection ? refuse(objection) : runRoute(meant, target, shared, host);
  };

  return peekForm(posted, candidates).then(
    runAsMeant,
    (error) => error instanceof HttpError && takesAnyBody(found) ? runAsPosted() : refuse(error),
  );
}

const METHOD_OVERRIDE: MethodOverride = {
  responderFor: (refusals) => (request, host, dispatch, shared) => {
    const posted = request.method === "POST" ? new Incoming(request, shared) : undefined;
    if (!posted || !isForm(posted.contentType.type)) return respond(request, host, dispatch, shared);
    return respondToForm(posted, host, { dispatch, refusals, shared });
  },
  reserve: (fields) => fields.map((field) => field.name === FIELD ? { ...field, reserved: true } : field),
};

/**
 * Lets a POSTed form's `_method` be PUT, PATCH or DELETE, for `use`. A form on another origin that has one gets a 403.
 *
 * @example
 * ```ts
 * import { createApp, del, path, redirect } from "handspring";
 * import { methodOverride } from "handspring/forms";
 *
 * declare function removeTeam(id: string): void;
 *
 * // <form method="post" action="/teams/7"><button name="_method" value="DELETE">Delete</button></form>
 * export default createApp({
 *   use: [methodOverride()],
 *   routes: [del("/teams/:id", { args: { id: path() } }, ({ id }) => {
 *     removeTeam(id);
 *     return redirect("/teams");
 *   })],
 * });
 * ```
 */
export function methodOverride(): Config {
  return { methodOverride: METHOD_OVERRIDE } as Config;
}
