import { type Config, type Context, isView, type View, view } from "../../mod.ts";
import { isMarkup, toHtml } from "./markup.ts";
import { defaultName, type Template, toResolver, type ViewResolver, type ViewSource } from "./resolvers.ts";

/** What {@linkcode views} takes. */
export interface ViewOptions {
  /** Asked in order for a view's name, and then those of the scopes around. A view function needs none. */
  readonly resolvers?: readonly ViewSource[];
}

const HTML = "text/html";
/** The types that a template writes. Any other in `produces` is the converters'. */
const PAGE = /^\s*(text\/html|application\/xhtml\+xml|image\/svg\+xml)\s*(;|$)/i;

/** Returned as a result, it goes on to the `views()` of an outer scope, and is thrown where none is left. */
class UnresolvedView extends TypeError {
  /** Private, so that a logged error does not show the model. */
  readonly #view: View;

  constructor(view: View, where: string) {
    super(`${where} has no template. Add one to the resolvers of views(), or give view() a function`);
    this.#view = view;
  }

  static viewOf(value: unknown): View | undefined {
    if (value instanceof UnresolvedView) return value.#view;
    return isView(value) ? value : undefined;
  }
}

/** A page is always on offer, since an error page may stand in for any route's result. */
function offersOf({ route: { produces = [] } }: Context): readonly string[] {
  return produces.some((type) => PAGE.test(type)) ? produces : [...produces, HTML];
}

async function find(resolvers: readonly ViewResolver[], name: string, context: Context): Promise<Template | undefined> {
  for (const resolve of resolvers) {
    const template = await resolve(name, context);
    if (template) return template;
  }
}

async function respond(output: unknown, type: string, context: Context, where: string): Promise<Response> {
  if (output === undefined) throw new TypeError(`${where} gave nothing. Return its markup`);
  // Node's adapter replaces the global class, so `instanceof` alone would miss what `fetch` gives.
  if (output instanceof Response || Object.prototype.toString.call(output) === "[object Response]") {
    return output as Response;
  }
  const headers = new Headers({ "content-type": `${type.replace(/;\s*charset=[^;]*/i, "")}; charset=utf-8` });
  if (output instanceof ReadableStream) return new Response(output, { headers });
  // JSX has no way to write a doctype, and a page without one is laid out in quirks mode.
  const html = (await toHtml(output, where)).replace(/^\s*(?=<html[\s>])/, "<!DOCTYPE html>");
  if (context.request.method === "HEAD") headers.set("content-length", `${new TextEncoder().encode(html).length}`);
  return new Response(html, { headers });
}

async function write(view: View, context: Context, resolvers: readonly ViewResolver[]): Promise<unknown> {
  const offers = offersOf(context);
  const type = context.negotiate(offers) ?? offers.find((offer) => PAGE.test(offer))!;
  // What providers, interceptors and the session put in the model is for templates alone.
  if (!PAGE.test(type)) return view.model ?? {};

  const name = view.template ?? defaultName(context.route.pattern);
  const label = typeof name === "string" ? `"${name}"` : "function";
  const where = `The view ${label} of ${context.route.pattern || "the app"}`;
  const template = typeof name === "string" ? await find(resolvers, name, context) : name as Template;
  if (!template) return new UnresolvedView(view, where);
  return respond(await template({ ...context.model, ...view.model } as never, context), type, context, where);
}

/**
 * Renders what `view()` returns, and markup that a handler returns, for `use`.
 *
 * @example
 * ```ts
 * import { html } from "hono/html";
 * import { createApp, get, query, view } from "handspring";
 * import { views } from "handspring/views";
 *
 * const hello = ({ name }: { name: string }) => html`<h1>Hello, ${name}</h1>`;
 *
 * export default createApp({
 *   use: [views({ resolvers: [{ hello }] })],
 *   routes: [get("/hello", { args: { name: query() } }, ({ name }) => view("hello", { name }))],
 * });
 * ```
 */
export function views(options: ViewOptions = {}): Config {
  const resolvers = (options.resolvers ?? []).map(toResolver);
  return {
    results: [{
      supports: (value) => !!UnresolvedView.viewOf(value),
      write: (value, context) => write(UnresolvedView.viewOf(value)!, context, resolvers),
    }, {
      supports: isMarkup,
      write: (markup, context) => write(view(() => markup), context, []),
    }],
  };
}
