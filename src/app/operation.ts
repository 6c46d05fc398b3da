// The descriptions of routes and groups, from which the client's types come. See `args/description.ts`.
import type { DescriptionOf, Input, InputsOf, MemberOf, ProblemsOf, ThrownBy } from "../args/description.ts";
import type { Spelled } from "../args/spelled.ts";
import type { Schema } from "../schema/shape.ts";
import type { Outcomes } from "./outcomes.ts";

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : List;

/** Settings with all that they `use`, at any depth. A plain `Config` has no member that is sure to be there. */
type Bundles<Settings> = Settings extends { readonly use: readonly (infer Used)[] } ? Settings | Bundles<Used>
  : Settings;

type Providers<Settings> = Settings extends { readonly model: infer A } ? { readonly args: A } : never;

/** All that has arguments of its own. */
type Hooks<Settings> = ItemOf<MemberOf<Bundles<Settings>, "interceptors" | "filters">> | Providers<Bundles<Settings>>;

type Telling = "use" | "throws" | "interceptors" | "filters" | "model";

type ArgsOf<Hook> = Hook extends { readonly args: infer A } ? A : unknown;

type HookInputs<Hook> = Hook extends unknown ? InputsOf<ArgsOf<Hook>> | MemberOf<DescriptionOf<Hook>, "inputs"> : never;

/** An interceptor may leave some paths alone, so no call has to send what it reads. */
type Optional<Read> = Read extends Input<"body" | "bytes"> ? never
  : Read extends Input<infer Source, infer Fields> ? Input<Source, Partial<Fields>>
  : never;

type HookProblems<Hook> = Hook extends unknown
  ? ThrownBy<Hook> | ProblemsOf<ArgsOf<Hook>> | MemberOf<DescriptionOf<Hook>, "problems">
  : never;

/** What the settings of an app, a group or a route tell the client, or `never` where they tell nothing. */
export type DescribeSettings<Settings> = keyof Settings & Telling extends never ? never
  : {
    readonly inputs: Optional<HookInputs<Hooks<Settings>>>;
    readonly problems: ThrownBy<Bundles<Settings>> | HookProblems<Hooks<Settings>>;
    readonly format: MemberOf<DescriptionOf<Bundles<Settings>>, "format">;
  };

type Condition<Source, Wanted> = Wanted extends object ? Input<
    Source,
    {
      -readonly [K in keyof Wanted as Wanted[K] extends false ? never : K]: Wanted[K] extends string ? Wanted[K]
        : string;
    }
  >
  : never;

type Conditions<When> = Condition<"query", MemberOf<When, "params">> | Condition<"headers", MemberOf<When, "headers">>;

/**
 * Carries a method without using it, so that the signatures of `get` and `post` count as identical. Otherwise a union of
 * the two could not be called.
 */
export interface MethodTag<_Method> {
  readonly "~"?: never;
}

/**
 * What a route tells the client. `Spec` and `Handler` are the types of what was written, with their literals. To tell
 * two routes apart the checker reads every member, so the costly ones lie a level down.
 */
export type DescribeRoute<Tag, Pattern, Spec, A, R, Handler> = [Tag, Handler] extends [MethodTag<infer Method>, unknown]
  ? {
    readonly pattern: Pattern;
    readonly method: Method;
    readonly "~"?: never;
    readonly operation: {
      readonly inputs: InputsOf<A> | Conditions<Spec["when" & keyof Spec]>;
      readonly problems: ProblemsOf<A>;
      readonly outcomes: Outcomes<
        Handler extends (args: never) => infer T ? Awaited<T> : unknown,
        R,
        Spec["status" & keyof Spec]
      >;
      readonly produces: ItemOf<Spec["produces" & keyof Spec]>;
      readonly consumes: ItemOf<Spec["consumes" & keyof Spec]>;
      readonly settings: DescribeSettings<Spec>;
      /** Without it, a list's type would drop a route in favour of a twin that only adds conditions. */
      readonly conditions: { [K in keyof Spec & ("when" | "produces" | "consumes")]: true };
    };
  }
  : never;

/** What a group tells the client. */
export type DescribeGroup<Prefix, Settings, Routes> = [Settings] extends [unknown] ? {
    readonly pattern: Prefix;
    readonly "~"?: never;
    readonly group: { readonly routes: DescriptionOf<ItemOf<Routes>>; readonly settings: DescribeSettings<Settings> };
  }
  : never;

/** What an `errorFormat` tells the client. */
export type DescribeFormat<S> = S extends Schema<infer Output>
  ? { readonly "~"?: never; readonly format: Spelled<Output> }
  : never;
