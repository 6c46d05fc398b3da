import type { Config } from "../app/config.ts";
import type { Endpoint } from "../app/endpoints.ts";
import type { Input } from "./inputs.ts";
import type { Components } from "./schema/components.ts";
import type { Template } from "./templates.ts";

/** One route, at one of its paths and by one of its methods, while it is described. */
export interface Scene {
  readonly endpoint: Endpoint;
  readonly method: string;
  readonly template: Template;
  readonly inputs: readonly Input[];
  readonly components: Components;
  /** Gathers what it asks of a request that OpenAPI has no way to say. */
  readonly rules: string[];
}

export function isRead({ method }: Scene): boolean {
  return method === "GET" || method === "HEAD";
}

/** The setting of the nearest scope that has one. */
export function nearest<K extends keyof Config>({ settings }: Endpoint, key: K): Config[K] | undefined {
  return settings.configs.findLast((config) => config[key] !== undefined)?.[key];
}

export function unlessEmpty<T extends object>(collection: T): T | undefined {
  return Object.keys(collection).length ? collection : undefined;
}
