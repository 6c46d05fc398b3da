import { chain } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import type { Args } from "./arg.ts";
import { createTable } from "./lookup.ts";
import type { Compiled, Resolve, Scope } from "./site.ts";

/** The steps that fill the model. A `model()` argument runs its provider first, which is what orders them. */
export function compileProviders(providers: Args, scope: Scope): Compiled[] {
  const table = createTable(providers, scope);
  const provider = (name: string): Compiled => {
    const compiled = table(name);
    const provide: Resolve = (exchange) => {
      const { model } = exchange;
      if (name in model) return;
      return chain(exchange.once(compiled.resolve), (value) => {
        if (value instanceof Failure) return value;
        if (!(name in model)) model[name] = value;
      });
    };
    return { ...compiled, resolve: provide };
  };
  scope.provider = (name) => Object.hasOwn(providers, name) ? provider(name) : undefined;
  return Object.keys(providers).map(provider);
}
