import { ArgumentError, Failure, type Issue } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { attempt, isPromise, noop } from "../http/maybe.ts";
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

/** The built-in resolver that the argument names, then the user's, then the catch-all. */
export function lookUp(arg: object, site: Site): Resolve {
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
    let site = sites.get(name);
    if (site?.resolve === noop) refuse(site, "it depends on itself. Break the cycle");
    if (!site) {
      sites.set(name, site = create(name));
      site.resolve = lookUp(args[name]!, site);
    }
    return site;
  };
  return get;
}

type Issues = readonly Issue[] | undefined;

function identify(issue: Issue): string {
  return `${issue.in}\0${issue.name}\0${issue.detail}`;
}

interface Step {
  /** Where its value goes, if anywhere. */
  readonly name?: string;
  readonly resolve: Resolve;
}

/**
 * Resolves to the arguments' values, or to one `Failure` with the issues of all. `first` runs before them, for
 * its effects. Whatever needs no body runs before whatever does. With `nested`, the values together are one
 * argument's input, so each issue's path starts with a key of theirs.
 */
export function compileArgs(args: Args, scope: Scope, first: readonly Compiled[] = [], nested?: boolean): Compiled {
  const names = Object.keys(args);
  const compiled = names.map(createTable(args, scope));
  const all = [...first, ...compiled].map(({ resolve, body, early }, index) => {
    return { name: names[index - first.length], resolve, body, early };
  });
  const late = all.filter((step) => step.body);
  const steps: Step[] = [
    ...all.filter((step) => !step.body),
    ...late.flatMap((step) =>
      step.early.map((resolve) => ({ resolve: (exchange: Exchange) => quietly(resolve(exchange)) }))
    ),
    ...late,
  ];
  const template = Object.fromEntries(names.map((name) => [name, undefined]));

  function store({ name }: Step, value: unknown, values: Record<string, unknown>, issues?: Issues): Issues {
    const failed = typeof value === "object" && value instanceof Failure;
    if (name !== undefined) values[name] = failed ? value.input : value;
    if (!failed) return issues;
    const found = nested ? value.issues.map((issue) => ({ ...issue, path: [name!, ...issue.path] })) : value.issues;
    if (!issues) return found;
    // Arguments that read the same value bring the same issues.
    const told = new Set(issues.map(identify));
    return issues.concat(found.filter((issue) => !told.has(identify(issue))));
  }

  function run(exchange: Exchange, values: Record<string, unknown>, from: number, issues?: Issues): unknown {
    for (let index = from; index < steps.length; index++) {
      const step = steps[index]!;
      const value = step.resolve(exchange);
      if (isPromise(value)) {
        return Promise.resolve(value).then((late) =>
          run(exchange, values, index + 1, store(step, late, values, issues))
        );
      }
      issues = store(step, value, values, issues);
    }
    return issues ? new Failure(issues, values) : values;
  }

  return {
    resolve: (exchange) => run(exchange, { ...template }, 0),
    body: late.length > 0,
    early: all.flatMap((step) => step.early),
  };
}

/** An early run is only for what it may throw. Its issues come when its own argument resolves. */
function quietly(value: unknown): unknown {
  return isPromise(value) ? value.then(noop) : undefined;
}
