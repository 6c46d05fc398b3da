// Finds what resolves one argument: a provision, the argument's own resolver, or one of the user's.
import { attempt, noop } from "../common/maybe.ts";
import { ArgumentError, Failure } from "../http/errors.ts";
import { isSchema } from "../schema/shape.ts";
import type { Arg, Args } from "./arg.ts";
import { param } from "./param.ts";
import { type BuiltIn, COMPILE, type Compiled, refuse, type Resolve, type Scope, type Site, useBody } from "./site.ts";

/** Runs user code, whose `ArgumentError` joins the other arguments' issues. */
export function gathering(run: () => unknown): unknown {
  return attempt(run, (error) => {
    if (error instanceof ArgumentError) return new Failure(error.issues);
    throw error;
  });
}

/**
 * Visits what stands in for an argument, or else the argument itself. Inside its own stand-in a provision does not
 * count, so that one can wrap what it replaces.
 */
export function visitProvided<T>(arg: object, site: Site, visit: (arg: object) => T): T {
  const { scope } = site;
  const { providing = [] } = scope;
  const provision = scope.settings.provisions.find((it) => it.arg === arg && !providing.includes(it));
  if (!provision) return visit(arg);
  scope.providing = [...providing, provision];
  const result = visitProvided(provision.standIn(site), site, visit);
  scope.providing = providing;
  return result;
}

export function lookUp(arg: object, site: Site): Resolve {
  const resolve = visitProvided(arg, site, (found) => compileArg(found, site));
  return site.scope.settings.translator?.wrap(resolve) ?? resolve;
}

/** The built-in resolver that the argument names, then the user's, then the catch-all. */
function compileArg(arg: object, site: Site): Resolve {
  const own = (arg as Partial<BuiltIn> | undefined)?.[COMPILE];
  if (own) return own(site);
  const resolver = arg && site.scope.settings.resolvers.find((it) => it.supports(arg, site));
  if (resolver) {
    const read = resolver.compile(arg as Arg, site);
    if (typeof read !== "function") return lookUp(read, site);
    if (resolver.readsBody) useBody(site, arg, "bytes");
    return (exchange) => gathering(() => read(exchange));
  }
  if (isSchema(arg)) return lookUp(param(arg), site);
  const remedy = typeof arg === "function"
    ? "Call it, as in query()"
    : (arg as Arg | undefined)?.remedy ?? "Use query(), body() or the like, or add one to resolvers";
  refuse(site, `no resolver supports it. ${remedy}`);
}

function shared(compiled: Compiled): Compiled {
  const { resolve } = compiled;
  compiled.resolve = (exchange) => exchange.once(resolve);
  return compiled;
}

/** Compiles each of some arguments when it is first asked for, so that they can depend on one another. */
export function createTable(args: Args, scope: Scope): (name: string) => Compiled {
  const sites = new Map<string, Site>();
  const create = (name: string): Site => {
    const site: Site = {
      name,
      route: scope.route,
      scope,
      resolve: noop,
      body: false,
      early: [],
      sibling(reference) {
        const key = Object.keys(args).find((key) => key === reference || args[key] === reference);
        if (key) return shared(get(key));
        if (typeof reference === "string") refuse(site, `there is no argument "${reference}" beside it`);
        return createTable({ [name]: reference as Arg }, scope)(name);
      },
    };
    return site;
  };
  const get = (name: string): Compiled => {
    const known = sites.get(name);
    if (known?.resolve === noop) refuse(known, "it depends on itself. Break the cycle");
    if (known) return known;
    const site = create(name);
    sites.set(name, site);
    site.resolve = lookUp(args[name]!, site);
    return site;
  };
  return get;
}
