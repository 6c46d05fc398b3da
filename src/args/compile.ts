// This folder turns a request into a handler's arguments. Each kind of argument has a file, which compiles one
// declaration to a function when the app is built. This file runs those functions in order, and gathers their issues.
import { isPromise, noop } from "../common/maybe.ts";
import { Failure, type Issue } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Args } from "./arg.ts";
import { createTable } from "./lookup.ts";
import type { Compiled, Resolve, Scope } from "./site.ts";

type Issues = readonly Issue[] | undefined;

function identify(issue: Issue): string {
  return `${issue.in}\0${issue.name}\0${issue.detail}`;
}

interface Step {
  /** Where its value goes, if anywhere. */
  readonly name?: string | undefined;
  readonly resolve: Resolve;
}

interface CompileOptions {
  /** What runs before the arguments for its effects alone, such as the providers of the model. */
  readonly first?: readonly Compiled[];
  /** The values together are one argument's input, as under `derive`, so each issue's path starts with a key of theirs. */
  readonly nested?: boolean;
}

/** An early run is only for what it may throw. Its issues come when its own argument resolves. */
function earlyStep(resolve: Resolve): Step {
  return {
    resolve(exchange) {
      const value = resolve(exchange);
      return isPromise(value) ? value.then(noop) : undefined;
    },
  };
}

/** Whatever needs no body runs before whatever does, so that a refused request is never read. */
function inOrder(all: readonly (Step & Compiled)[]): Step[] {
  const withoutBody = all.filter((step) => !step.body);
  const withBody = all.filter((step) => step.body);
  const early = withBody.flatMap((step) => step.early.map(earlyStep));
  return [...withoutBody, ...early, ...withBody];
}

/** Resolves to the arguments' values, or to one `Failure` with the issues of all. */
export function compileArgs(args: Args, scope: Scope, { first = [], nested }: CompileOptions = {}): Compiled {
  const { timed } = scope;
  const names = Object.keys(args);
  const compiled = names.map(createTable(args, scope));
  const all = [...first, ...compiled].map(({ resolve, body, early }, index) => {
    const name = index < first.length ? undefined : names[index - first.length];
    return { name, resolve, body, early };
  });
  const steps = inOrder(all);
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

  function resolveFrom(exchange: Exchange, values: Record<string, unknown>, from: number, issues?: Issues): unknown {
    if (timed) exchange.throwIfTimedOut();
    for (let index = from; index < steps.length; index++) {
      const step = steps[index]!;
      const value = step.resolve(exchange);
      if (isPromise(value)) {
        return Promise.resolve(value).then((late) =>
          resolveFrom(exchange, values, index + 1, store(step, late, values, issues))
        );
      }
      issues = store(step, value, values, issues);
    }
    return issues ? new Failure(issues, values) : values;
  }

  return {
    resolve: (exchange) => resolveFrom(exchange, { ...template }, 0),
    body: all.some((step) => step.body),
    early: all.flatMap((step) => step.early),
  };
}
