import type { Config } from "../app/config.ts";
import type { Endpoint } from "../app/endpoints.ts";
import type { Components } from "../schema/description/components.ts";
import type { Declarations } from "./inputs.ts";
import type { SecuritySchemes } from "./schemes.ts";
import type { Template } from "./templates.ts";

/** One route, at one of its paths and by one of its methods, while it is described. */
export interface OperationContext extends Declarations {
  readonly endpoint: Endpoint;
  readonly method: string;
  readonly template: Template;
  readonly components: Components;
  readonly schemes: SecuritySchemes;
  /** Gathers what it asks of a request that OpenAPI has no way to say. */
  readonly rules: string[];
}

export function isGetOrHead({ method }: OperationContext): boolean {
  return method === "GET" || method === "HEAD";
}

/** The setting of the nearest scope that has one. */
export function nearest<K extends keyof Config>({ settings }: Endpoint, key: K): Config[K] | undefined {
  return settings.configs.findLast((config) => config[key] !== undefined)?.[key];
}

export function unlessEmpty<T extends object>(collection: T): T | undefined {
  return Object.keys(collection).length ? collection : undefined;
}

/** Text as a component's name, which generators make a type's name. */
export function pascalCase(text: string): string {
  const words = text.match(/[a-z\d]+/gi) ?? [];
  return words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join("");
}
