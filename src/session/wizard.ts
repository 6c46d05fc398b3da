import { type Arg, type Config, context, derive, interceptor, type Schema, type Values } from "../../mod.ts";
import { session } from "./args.ts";
import { checkSchema, parseStored } from "./validation.ts";

/** How a handler moves a wizard on. Both take effect only if the handler succeeds. */
export interface Progress<Attributes> {
  /** Puts attributes in the model, and so keeps them. `undefined` forgets one. */
  keep(attributes: Partial<Attributes>): void;
  /** Forgets all of the wizard's attributes. This request's view still gets them. */
  complete(): void;
}

/** Settings for `use`, and the argument that goes with them. */
export interface Wizard<Attributes> extends Config {
  /** The wizard's {@linkcode Progress}, for the routes that use it. */
  readonly progress: Arg<Progress<Attributes>>;
}

async function fits(schema: Schema, value: unknown): Promise<boolean> {
  return await parseStored(schema, value) !== undefined;
}

/**
 * Keeps some attributes of the model in the session, from one request of a group to the next, until a handler marks
 * them complete. Each schema describes a value as it is kept. Every answer is `no-store`.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { form, group, model, post } from "handspring";
 * import { wizard } from "handspring/session";
 *
 * const Address = v.object({ city: v.string() });
 * const checkout = wizard({ address: Address });
 * const { progress } = checkout;
 *
 * export const routes = group("/checkout", { use: [checkout] }, [
 *   post("/address", { args: { address: form(Address), progress } }, ({ address, progress }) => {
 *     progress.keep({ address });
 *   }),
 *   post("/confirm", { args: { address: model(Address), progress } }, ({ address, progress }) => {
 *     progress.complete();
 *     return { sentTo: address.city };
 *   }),
 * ]);
 * ```
 */
export function wizard<Schemas extends Readonly<Record<string, Schema>>>(schemas: Schemas): Wizard<Values<Schemas>> {
  const attributes = Object.entries(schemas);
  for (const [name, schema] of attributes) checkSchema(schema, `wizard(), attribute "${name}"`);

  // What one request does with the wizard. The interceptor and the handler share it.
  const step = derive({ context: context() }, ({ context }) => ({ context, completed: false, restored: new Set() }));
  const progress = { kind: "progress", remedy: "Add its wizard to the use of the route's group" };
  const controls = derive({ step }, ({ step }): Progress<Values<Schemas>> => ({
    keep(values) {
      Object.assign(step.context.model, values);
    },
    complete() {
      step.completed = true;
    },
  }));

  const keeper = interceptor({
    args: { session: session(), step },
    async before({ model }, { session, step }) {
      for (const [name, schema] of attributes) {
        const stored = session.get(name);
        if (stored === undefined || !await fits(schema, stored)) continue;
        // A copy, so that a handler which fails halfway leaves the session as it was.
        model[name] = structuredClone(stored);
        step.restored.add(name);
      }
    },
    async after({ model }, _, { session, step }) {
      const kept = attributes.filter(([name]) => !step.completed && model[name] !== undefined);
      for (const [name, schema] of kept) {
        if (await fits(schema, model[name])) continue;
        const remedy = "Give wizard() the schema of the value as it is kept";
        throw new TypeError(`The model's "${name}" does not fit its schema, so the next step would lose it. ${remedy}`);
      }
      for (const [name] of attributes) {
        if (step.completed) session.delete(name);
        else if (model[name] !== undefined || step.restored.has(name)) session.set(name, model[name]);
      }
    },
  });

  return {
    progress,
    interceptors: [keeper],
    resolvers: [{ supports: (arg) => arg === progress, compile: () => controls }],
    cache: "no-store",
  };
}
