import type { Args } from "../args/arg.ts";
import type { ArgSettings } from "../args/site.ts";
import { BUILT_IN_CONVERTERS } from "../formats/built_in.ts";
import { DEFAULT_LIMITS } from "../http/limits.ts";
import type { ResultSettings } from "../results/outlet.ts";
import type { Adapter } from "./adapters.ts";
import type { Config } from "./config.ts";
import type { ErrorHandler } from "./errors.ts";
import type { Interceptor } from "./interceptor.ts";
import { checkConfig } from "./mistakes.ts";

/** The configs of a route's scopes, folded into one. */
export interface Settings
  extends ArgSettings, ResultSettings, Pick<Config, "cache" | "timeout" | "negotiation" | "validateResults"> {
  /** The app's, with no slash at its end. */
  readonly basePath: string;
  readonly adapters: readonly Adapter[];
  /** Each with the prefix of the group that declared it. */
  readonly interceptors: readonly (readonly [Interceptor, prefix: string])[];
  /** By scope, the nearest first. */
  readonly errors: readonly (readonly ErrorHandler[])[];
  readonly model: Args;
  /** What it was folded from, the outermost first. */
  readonly configs: readonly Config[];
}

export const DEFAULT_SETTINGS: Settings = {
  basePath: "",
  limits: DEFAULT_LIMITS,
  converters: BUILT_IN_CONVERTERS,
  resolvers: [],
  conversions: [],
  results: [],
  adapters: [],
  advice: [],
  interceptors: [],
  errors: [],
  model: {},
  configs: [],
};

function join<T>(first: readonly T[] | undefined, second: readonly T[] | undefined): readonly T[] {
  return first && second ? [...first, ...second] : first ?? second!;
}

function defined<T extends object>(settings: T): T {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as T;
}

export function extend(outer: Settings, config: Config, prefix: string, where: string, isRoute?: boolean): Settings {
  checkConfig(config, where, isRoute);
  for (const bundle of config.use ?? []) outer = extend(outer, bundle, prefix, where);
  const { converters, limits, model, errors, negotiation } = config;
  return {
    basePath: outer.basePath,
    resolvers: join(config.resolvers, outer.resolvers),
    conversions: join(config.conversions, outer.conversions),
    results: join(config.results, outer.results),
    adapters: join(config.adapters, outer.adapters),
    advice: join(outer.advice, config.advice),
    interceptors: join(outer.interceptors, config.interceptors?.map((it) => [it, prefix] as const)),
    converters: typeof converters === "function" ? converters(outer.converters) : join(outer.converters, converters),
    errors: errors ? [errors, ...outer.errors] : outer.errors,
    // The outer names keep both their place and their provider.
    model: model ? { ...outer.model, ...model, ...outer.model } : outer.model,
    limits: limits ? { ...outer.limits, ...defined(limits) } : outer.limits,
    negotiation: negotiation ? { ...outer.negotiation, ...negotiation } : outer.negotiation,
    cache: config.cache ?? outer.cache,
    timeout: config.timeout ?? outer.timeout,
    validateResults: config.validateResults ?? outer.validateResults,
    configs: [...outer.configs, config],
  };
}
