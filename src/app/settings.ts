import type { Args } from "../args/arg.ts";
import type { ArgSettings, Provision } from "../args/site.ts";
import { BUILT_IN_CONVERTERS } from "../formats/built_in.ts";
import { DEFAULT_LIMITS } from "../http/limits.ts";
import type { ResultSettings } from "../results/plan.ts";
import { createSelections, type Selections } from "../routing/coverage.ts";
import type { Adapter } from "./adapters.ts";
import type { Config } from "./config.ts";
import type { ErrorHandler } from "./on_error.ts";
import type { Interceptor } from "./interceptor.ts";
import { checkConfig, checkResponses } from "./mistakes.ts";

/** The configs of a route's scopes, folded into one. */
export interface Settings
  extends
    ArgSettings,
    ResultSettings,
    Pick<Config, "cache" | "timeout" | "negotiation" | "validateResults" | "errorFormat"> {
  /** The app's, with no slash at its end. */
  readonly basePath: string;
  /** The app's, which tell where each interceptor runs. */
  readonly selections: Selections;
  readonly adapters: readonly Adapter[];
  /** Each with the prefix of the group that declared it. */
  readonly interceptors: readonly (readonly [Interceptor, prefix: string])[];
  readonly filters: Settings["interceptors"];
  /** By scope, the nearest first. */
  readonly errors: readonly (readonly ErrorHandler[])[];
  readonly model: Args;
  /** What it was folded from, the outermost first. */
  readonly configs: readonly Config[];
}

/** What `languages` makes. */
export type LanguagesConfig = Config & Pick<Settings, "translator">;

/** Warns of each thing once, however many routes share it. */
function createWarn(): Settings["warn"] {
  const told = new Set<string>();
  return (message) => {
    if (told.has(message)) return;
    told.add(message);
    console.warn(`Handspring: ${message}`);
  };
}

/** Where an app or a stand-alone handler starts from. */
export function rootSettings(basePath = ""): Settings {
  const warn = createWarn();
  return { ...DEFAULT_SETTINGS, basePath, warn, selections: createSelections(basePath, warn) };
}

const DEFAULT_SETTINGS: Omit<Settings, "basePath" | "warn" | "selections"> = {
  limits: DEFAULT_LIMITS,
  converters: BUILT_IN_CONVERTERS,
  resolvers: [],
  conversions: [],
  results: [],
  adapters: [],
  advice: [],
  interceptors: [],
  filters: [],
  provisions: [],
  errors: [],
  model: {},
  configs: [],
};

/** A list that nothing is added to stays the same list, so that scopes can be compared by identity. */
function join<T>(first: readonly T[] | undefined, second: readonly T[] | undefined): readonly T[] {
  if (first && second) return [...first, ...second];
  return first ?? second!;
}

function defined<T extends object>(settings: T): T {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as T;
}

/** The nearest scope's come first, and within a scope the later one, but an `override` outranks them all. */
function addProvisions(outer: readonly Provision[], added: readonly Provision[] | undefined): readonly Provision[] {
  if (!added) return outer;
  const all = [...added.toReversed(), ...outer];
  return [...all.filter((it) => it.overrides), ...all.filter((it) => !it.overrides)];
}

function addFilters(outer: Settings["filters"], added: Config["filters"], prefix: string): Settings["filters"] {
  if (typeof added !== "function") return join(outer, added?.map((filter) => [filter, prefix] as const));
  const filters = added(outer.map(([filter]) => filter));
  // An inherited filter keeps the prefix that its patterns are read against.
  return filters.map((filter) => outer.find(([inherited]) => inherited === filter) ?? [filter, prefix]);
}

/** Every interceptor of some settings, in the order that they run. */
export function interceptorsOf({ filters, interceptors }: Settings): Settings["interceptors"] {
  return [...filters, ...interceptors];
}

export function extend(outer: Settings, config: Config, prefix: string, where: string, isRoute?: boolean): Settings {
  checkConfig(config, where, isRoute);
  checkResponses(config, where, outer.warn);
  for (const bundle of config.use ?? []) outer = extend(outer, bundle, prefix, where);
  const { converters, limits, model, errors, negotiation } = config;
  return {
    basePath: outer.basePath,
    warn: outer.warn,
    selections: outer.selections,
    resolvers: join(config.resolvers, outer.resolvers),
    conversions: join(config.conversions, outer.conversions),
    results: join(config.results, outer.results),
    adapters: join(config.adapters, outer.adapters),
    advice: join(outer.advice, config.advice),
    interceptors: join(outer.interceptors, config.interceptors?.map((it) => [it, prefix] as const)),
    filters: addFilters(outer.filters, config.filters, prefix),
    provisions: addProvisions(outer.provisions, config.provisions),
    errorFormat: config.errorFormat ?? outer.errorFormat,
    translator: (config as LanguagesConfig).translator ?? outer.translator,
    methodOverride: (config as Partial<Settings>).methodOverride ?? outer.methodOverride,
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
