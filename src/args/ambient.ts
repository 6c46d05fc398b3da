// Arguments that the server supplies: they may be text to convert, or already be values.
import { blank } from "../binding/absent.ts";
import { createBinder } from "../binding/binder.ts";
import type { ValidationContext } from "../binding/context.ts";
import type { Translation } from "../binding/translation.ts";
import { createValidator } from "../binding/validator.ts";
import { chain } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";
import { Failure } from "../http/errors.ts";
import { shapeOf } from "../schema/read.ts";
import { type Infer, isObject, type Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { type NameOptions, schemaOf, type ValueArg, type ValueOptions } from "./declaration.ts";
import { builtIn, dependOn, type Site } from "./site.ts";

type AmbientOptions = Omit<ValueOptions, "into">;

function compileAmbient(
  site: Site,
  arg: ValueArg,
  name: string,
): (value: unknown, translation?: Translation) => unknown {
  const schema = schemaOf(arg, site);
  const shape = shapeOf(schema);
  const bind = createBinder({ ...site.scope.settings, split: arg.options?.split }).compile(shape, name);
  const validate = createValidator(schema, { in: arg.kind, name, secret: true });
  return (value, translation) => {
    const context: ValidationContext = { path: [], translation };
    if (value === "" && shape.defaulted) value = blank(shape);
    else if (typeof value === "string") value = bind({ values: [{ name, value }] }, context);
    return validate(value, context);
  };
}

/** What an interceptor or Hono's middleware set for this request. Missing, it is a 400. */
export function attribute<S extends Schema = Schema<string>>(schema?: S, options?: AmbientOptions): Arg<Infer<S>> {
  return builtIn({ kind: "attribute", schema, options }, (site, arg) => {
    const name = options?.name ?? site.name;
    const take = compileAmbient(site, arg, name);
    const { translator } = site.scope.settings;
    return (exchange) => take(exchange.attributes.get(name), translator?.for(exchange));
  });
}

/** One of the runtime's bindings, else of the app's `env`. Missing or invalid, it is a 500. */
export function env<S extends Schema = Schema<string>>(schema?: S, options?: AmbientOptions): Arg<Infer<S>> {
  return builtIn({ kind: "env", schema, options }, (site, arg) => {
    const name = options?.name ?? site.name;
    const take = compileAmbient(site, arg, name);
    // Bun passes its server where bindings would be, and what that inherits is no setting.
    const from = (source: unknown): unknown =>
      isObject(source) && Object.hasOwn(source, name) ? source[name] : undefined;
    return (exchange) =>
      chain(take(from(exchange.env) ?? from(exchange.shared.env)), (value) => {
        if (!(value instanceof Failure)) return value;
        const remedy = "Set it in the runtime's bindings, or give createApp env: process.env";
        throw new TypeError(
          `${site.route}: the env value "${name}" is unusable (${value.issues[0]?.detail}). ${remedy}`,
        );
      });
  });
}

/** An attribute of the model. With no schema it is taken as it is. Missing, it is a 400. */
export function model<T = unknown>(schema?: Schema<T>, options?: NameOptions): Arg<NoInfer<T>> {
  return builtIn({ kind: "model", schema, options }, (site, arg) => {
    const name = options?.name ?? site.name;
    const provider = site.scope.provider?.(name);
    const provide = provider && dependOn(site, provider);
    const missing = new Failure([{ in: "model", name, code: "missing", detail: "Required", path: [] }]);
    const take = schema ? compileAmbient(site, arg, name) : (value: unknown) => value === undefined ? missing : value;
    const { translator } = site.scope.settings;
    return (exchange) =>
      chain(provide?.(exchange), (provided) => {
        return provided instanceof Failure ? provided : take(exchange.model[name], translator?.for(exchange));
      });
  });
}

/** The {@linkcode Context} of the request. */
export function context(): Arg<Context> {
  return builtIn({ kind: "context" }, () => (exchange) => exchange);
}
