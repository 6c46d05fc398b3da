// Finds every argument that reads a request, and every contract, however deep in others it stands.
import type { Endpoint } from "../app/endpoints.ts";
import { scopeOf } from "../app/plan.ts";
import { interceptorsOf } from "../app/settings.ts";
import type { Arg, Args, Resolver } from "../args/arg.ts";
import type { Contract } from "../args/contract.ts";
import { type Declaration, declarationOf } from "../args/declaration.ts";
import { visitProvided } from "../args/lookup.ts";
import type { MatrixOptions } from "../args/matrix.ts";
import { param } from "../args/param.ts";
import { COMPILE, type Site } from "../args/site.ts";
import { isSchema } from "../schema/shape.ts";
import { validate } from "../schema/validate.ts";

export interface Input extends Declaration {
  /** A built-in argument's, or `custom` and `customBody` for a resolver's own reading. */
  readonly kind: string;
  readonly options: MatrixOptions;
  /** For messages. */
  readonly where: string;
  /** A request may lack it whatever its schema says: it binds `into` a value, or its interceptor skips some paths. */
  readonly optional: boolean;
}

/** What an interceptor or a `derive` says of itself. */
export interface AppliedContract extends Contract {
  /** It holds for only some of the route's paths. */
  readonly optional: boolean;
}

export interface Declarations {
  readonly inputs: readonly Input[];
  readonly contracts: readonly AppliedContract[];
}

interface Descriptor extends Arg {
  readonly options?: MatrixOptions & Contract;
  readonly args?: Args;
  readonly arg?: object;
}

/** The built-in arguments that no client can affect. */
const AMBIENT = ["env", "context", "locale", "provided"];

export function declarationsOf(endpoint: Endpoint): Declarations {
  const { name: route, settings, spec, pattern } = endpoint;
  const scope = scopeOf(endpoint);
  const inputs: Input[] = [];
  const contracts: AppliedContract[] = [];

  function addInput(arg: Descriptor, site: Site, optional: boolean): void {
    const { kind, options = {} } = arg;
    const where = `${route}, argument "${site.name}"`;
    inputs.push({
      ...declarationOf(arg, site),
      kind,
      options,
      where,
      optional: optional || options.into !== undefined,
    });
  }

  function visitHolder(args: Args | undefined, { throws, security }: Contract, optional: boolean): void {
    contracts.push({ throws, security, optional });
    visitAll(args, optional);
  }

  function visitBuiltIn(arg: Descriptor, site: Site, optional: boolean): void {
    const { kind, options = {} } = arg;
    if (kind === "derive") return visitHolder(arg.args, options, optional);
    if (kind === "checked") return visit(arg.arg!, site, optional);
    if (typeof options.into === "object") visit(options.into, site, optional);
    if (!AMBIENT.includes(kind)) addInput(arg, site, optional);
  }

  function visitResolved(arg: Arg, resolver: Resolver, site: Site, optional: boolean): void {
    const read = resolver.compile(arg, site);
    const readsItself = typeof read === "function";
    // Whatever it reads, it may refuse a request, as the session's does for an attribute that is missing.
    addInput({ kind: readsItself && resolver.readsBody ? "customBody" : "custom" }, site, optional);
    if (!readsItself) visit(read, site, optional);
    visitAll(resolver.describe?.(arg, site), optional);
  }

  /** In the order of the app's own lookup: a provision, a built-in, the user's resolvers, then the catch-all. */
  function visit(given: object, site: Site, optional: boolean): void {
    visitProvided(given, site, (found) => {
      const arg = found as Descriptor;
      if (COMPILE in found) return visitBuiltIn(arg, site, optional);
      const resolver = settings.resolvers.find((it) => it.supports(arg, site));
      if (resolver) return visitResolved(arg, resolver, site, optional);
      if (isSchema(found)) visit(param(found), site, optional);
    });
  }

  function visitAll(args: Args | undefined, optional: boolean): void {
    for (const [name, arg] of Object.entries(args ?? {})) visit(arg, { name, route, scope } as Site, optional);
  }

  visitAll(spec.args, false);
  visitAll(settings.model, false);
  for (const [hooks, prefix] of interceptorsOf(settings)) {
    const { extent } = settings.selections.coverage(hooks, prefix, pattern, route);
    if (extent === "all" || extent === "some") visitHolder(hooks.args, hooks, extent === "some");
  }
  return { inputs, contracts };
}

/** Required means that the schema refuses `undefined`, so the schema is asked, wherever it answers at once. */
export function isRequired({ schema, shape, optional }: Input): boolean {
  if (optional || shape.optional) return false;
  try {
    const result = validate(schema, undefined);
    if (!(result instanceof Promise)) return !!result.issues;
    result.catch(() => {});
  } catch {
    // What throws on nothing does not take it.
  }
  return true;
}
