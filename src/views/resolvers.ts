import type { Context } from "../../mod.ts";

/** Renders a model: to markup, to text that is then escaped, to a stream of HTML or to a Response. It may be async. */
export type Template<Model = never> = (model: Model, context: Context) => unknown;

/** Finds a view's template by its name, or gives `undefined` to let the next one try. */
export type ViewResolver = (name: string, context: Context) => Template | undefined | Promise<Template | undefined>;

/** A resolver, or templates by their names. */
export type ViewSource = ViewResolver | Readonly<Record<string, Template>>;

export function toResolver(source: ViewSource): ViewResolver {
  if (typeof source === "function") return source;
  if (typeof source !== "object" || !source || Object.values(source).some((it) => typeof it !== "function")) {
    throw new TypeError("views(): a resolver is a function, or an object of templates. For Eta, give eta(engine)");
  }
  const templates = new Map(Object.entries(source));
  return (name) => templates.get(name);
}

const ESCAPE_OR_INNERMOST_GROUP = /\\.|\([^()\\]*\)/g;

/** A regular expression may hold groups of its own, so they are taken out from the inside. */
function withoutExpressions(pattern: string): string {
  const shorter = pattern.replace(ESCAPE_OR_INNERMOST_GROUP, "");
  return shorter === pattern ? pattern : withoutExpressions(shorter);
}

/** `/players/:id` is `players/id`. It comes from the pattern, so no client picks a template through its path. */
export function defaultName(pattern: string): string {
  const segments = withoutExpressions(pattern).replace(/[:*+?{}]/g, "").split("/");
  return segments.filter(Boolean).join("/") || "index";
}
