import { trusted } from "./markup.ts";
import type { ViewResolver } from "./resolvers.ts";

/** What {@linkcode eta} uses of an `Eta`. */
export interface EtaEngine {
  render(name: string, data: object): string;
  renderAsync(name: string, data: object): Promise<string>;
  readonly templatesSync: { get(name: string): unknown };
  readonly templatesAsync: { get(name: string): unknown };
  readonly resolvePath: ((name: string) => string) | null;
  readonly readFile: ((path: string) => string) | null;
}

/** Eta's errors do not tell a missing page from a missing partial, so the page is looked for first. */
function hasFile(engine: EtaEngine, name: string): boolean {
  if (!engine.resolvePath || !engine.readFile) return false;
  try {
    const path = engine.resolvePath(name);
    if (!engine.templatesAsync.get(path)) engine.readFile(path);
    return true;
  } catch (error) {
    // The second is for `players/id` where `players` is a file.
    const { name, code } = error as Error & { code?: string };
    if (name.startsWith("EtaFileResolution") || code === "ENOTDIR") return false;
    throw error;
  }
}

/**
 * A resolver over an Eta instance: a template loaded as `@name`, else a file in its `views` folder.
 *
 * @example
 * ```ts
 * import { Eta } from "eta";
 * import { eta, views } from "handspring/views";
 *
 * export const pages = views({ resolvers: [eta(new Eta({ views: "templates", cache: true }))] });
 * ```
 */
export function eta(engine: EtaEngine): ViewResolver {
  return (name) => {
    // Where Eta reads files, its stores also hold them by path, and only a name with `@` is a loaded template's.
    // The stores are plain objects, in which `constructor` would be found.
    const bare = (!engine.readFile || name[0] === "@") && !(name in Object.prototype);
    const keys = bare ? [name, `@${name}`] : [`@${name}`];
    const sync = keys.find((key) => engine.templatesSync.get(key));
    if (sync) return (model: object) => trusted(engine.render(sync, model));
    const key = keys.find((key) => engine.templatesAsync.get(key)) ?? (hasFile(engine, name) && name);
    if (key) return async (model: object) => trusted(await engine.renderAsync(key, model));
  };
}
