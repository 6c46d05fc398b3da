// Finds every argument that reads a request, however deep in others it stands.
import type { Endpoint } from "../app/endpoints.ts";
import { scopeOf } from "../app/plan.ts";
import type { Arg, Args } from "../args/arg.ts";
import type { MatrixOptions } from "../args/matrix.ts";
import { param } from "../args/param.ts";
import { COMPILE, type Site } from "../args/site.ts";
import { type Reading, readingOf } from "../args/value.ts";
import { selects } from "../routing/coverage.ts";
import { isSchema } from "../schema/shape.ts";

export interface Input extends Reading {
  /** A built-in argument's, or `custom` and `customBody` for a resolver's own reading. */
  readonly kind: string;
  readonly options: MatrixOptions;
  /** For messages. */
  readonly where: string;
  /** A request may lack it whatever its schema says: it binds `into` a value, or its interceptor skips some paths. */
  readonly spared: boolean;
}

interface Descriptor extends Arg {
  readonly options?: MatrixOptions;
  readonly args?: Args;
  readonly arg?: object;
}

export function inputsOf(endpoint: Endpoint): Input[] {
  const { name: route, settings, spec, pattern } = endpoint;
  const scope = scopeOf(endpoint);
  const inputs: Input[] = [];

  function visitAll(args: Args | undefined, spared: boolean): void {
    for (const [name, arg] of Object.entries(args ?? {})) visit(arg, { name, route, scope } as Site, spared);
  }

  function add(arg: Descriptor, site: Site, spared: boolean): void {
    const { kind, options = {} } = arg;
    const where = `${route}, argument "${site.name}"`;
    inputs.push({ ...readingOf(arg, site), kind, options, where, spared: spared || options.into !== undefined });
  }

  /** In the order of the app's own lookup: a built-in, the user's resolvers, then the catch-all. */
  function visit(given: object, site: Site, spared: boolean): void {
    const arg = given as Descriptor;
    if (COMPILE in given) {
      if (arg.kind === "derive") return visitAll(arg.args, spared);
      if (arg.kind === "checked") return visit(arg.arg!, site, spared);
      if (typeof arg.options?.into === "object") visit(arg.options.into, site, spared);
      if (arg.kind !== "env" && arg.kind !== "context") add(arg, site, spared);
      return;
    }
    const resolver = settings.resolvers.find((it) => it.supports(arg, site));
    if (!resolver) return isSchema(given) ? visit(param(given), site, spared) : undefined;
    const read = resolver.compile(arg, site);
    const own = typeof read === "function";
    // Whatever it reads, it may refuse a request, as the session's does for an attribute that is missing.
    add({ kind: own && resolver.readsBody ? "customBody" : "custom" }, site, spared);
    if (!own) visit(read, site, spared);
    visitAll(resolver.describe?.(arg, site), spared);
  }

  visitAll(spec.args, false);
  visitAll(settings.model, false);
  for (const [hooks, prefix] of settings.interceptors) {
    const applies = selects(hooks, settings.basePath, prefix, pattern, route);
    if (applies) visitAll(hooks.args, applies !== true);
  }
  return inputs;
}

/** Required means that the schema refuses `undefined`, so the schema is asked, wherever it answers at once. */
export function isRequired({ schema, shape, spared }: Input): boolean {
  if (spared || shape.optional) return false;
  try {
    const result = schema["~standard"].validate(undefined);
    if (!(result instanceof Promise)) return !!result.issues;
    result.catch(() => {});
  } catch {
    // What throws on nothing does not take it.
  }
  return true;
}
