/**
 * Pages from templates: `hono/html`, Hono's JSX, Eta, or any function of the model.
 *
 * @module
 */
export { eta } from "./eta.ts";
export { type Markup, trusted } from "./markup.ts";
export type { Template, ViewResolver } from "./resolvers.ts";
export { type ViewOptions, views } from "./views.ts";
