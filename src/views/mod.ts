/**
 * Pages from templates: `hono/html`, Hono's JSX, Eta, or any function of the model.
 *
 * @module
 */
export { eta, type EtaEngine } from "./eta.ts";
export { type Markup, spread, trusted } from "./markup.ts";
export type { Template, ViewResolver, ViewSource } from "./resolvers.ts";
export { type ViewOptions, views } from "./views.ts";
