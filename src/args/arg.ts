import type { Context } from "../http/context.ts";
import type { Infer, Schema } from "../schema/shape.ts";
import type { Undescribed } from "./description.ts";

/**
 * What a handler needs, as plain data. `Value` is what the handler gets. `Variable` names the path variables that
 * it needs, where the empty string stands for the argument's own key. `Description` is for the client.
 */
export interface Arg<Value = unknown, Variable extends string = never, Description = Undescribed> {
  /** What resolvers tell it by, such as `query`. */
  readonly kind: string;
  readonly schema?: Schema;
  readonly options?: object;
  /** What the start-up error suggests if no resolver supports it. */
  readonly remedy?: string;
  /** Only for the type checker. */
  readonly "~types"?: { readonly value: Value; readonly variable: Variable };
  /** Only for the type checker. */
  readonly "~description"?: Description;
}

/** A handler's arguments by name. A bare schema means `param(schema)`. */
export type Args = Readonly<Record<string, Arg<unknown, string> | Schema>>;

export type ValueOf<A> = A extends Schema ? Infer<A> : A extends Arg<infer Value, string> ? Value : never;

/** What a handler gets for its `args`. */
export type Values<A extends Args> = { -readonly [K in keyof A]: ValueOf<A[K]> };

export type VariableOf<A> = A extends { readonly "~types"?: { readonly variable: infer V extends string } }
  ? string extends V ? never : V
  : never;

type Named<V extends string, Key> = V extends "" ? Key & string : V;

/** The path variables that some arguments need. */
export type Variables<A> = { [K in keyof A]: Named<VariableOf<A[K]>, K> }[keyof A];

/** Where an argument is declared. */
export interface ArgSite {
  /** Its key in `args`. */
  readonly name: string;
  /** The route, as in `GET /players/:id`. */
  readonly route: string;
}

/** Gives values for arguments of your own. Both functions run when the app is built. */
export interface Resolver<A extends Arg = Arg> {
  /** Also sees bare schemas, before they become `param`. */
  supports(arg: Partial<Arg>, site: ArgSite): boolean;
  /** Gives the function that each request runs, or another argument to stand for this one. */
  compile(arg: A, site: ArgSite): ((context: Context) => unknown) | Arg<unknown, string>;
  /** For OpenAPI: the arguments that its function reads, by name. */
  describe?(arg: A, site: ArgSite): Args;
  /** Its function reads the body, through `readBody` or `resolveArgs`, so it runs after those that do not. */
  readonly readsBody?: boolean;
}
