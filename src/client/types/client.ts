// This folder infers a client's type. This file goes from the tree of routes and groups to one object of paths.
// A call's own types are worked out when it is first used.
import type { DescribeSettings, DescriptionOf, Input, Route } from "../../../mod.ts";
import type { CallAnswer } from "./answer.ts";
import type { CallInput } from "./input.ts";

/** What a client is made for: a list of routes, one group, or an app's whole configuration. */
export type Api = Route<string> | readonly Route<string>[] | { readonly routes: readonly Route<string>[] };

/** What the settings around a route add up to. */
type Scope<Inputs = Input, Problems = unknown, Format = unknown> = {
  inputs: Inputs;
  problems: Problems;
  format: Format;
};

type Operation = {
  inputs: Input;
  problems: unknown;
  outcomes: unknown;
  produces: unknown;
  consumes: unknown;
  settings: Scope;
};

/** Lists add up, and the nearest format counts. */
type Within<Outer extends Scope, Own extends Scope> = [Own] extends [never] ? Outer : Scope<
  Outer["inputs"] | Own["inputs"],
  Outer["problems"] | Own["problems"],
  [Own["format"]] extends [never] ? Outer["format"] : Own["format"]
>;

type Endpoint<Path = string, Method = string, Own = Operation, Outer = Scope> = {
  path: Path;
  method: Method;
  own: Own;
  outer: Outer;
};

type Prefixed<Outer extends string, Prefix> = `${Outer}${Prefix extends `${infer Bare}/` ? Bare : Prefix & string}`;

type PathOf<Prefix extends string, Pattern extends string> = Prefix extends "" ? Pattern
  : Pattern extends "/" | "" ? Prefix
  : `${Prefix}${Pattern}`;

/** A pattern that is no literal cannot be called by name, so it is left out. */
type Endpoints<D, Prefix extends string, Outer extends Scope> = D extends
  { pattern: string; method: string; operation: object } ? string extends D["pattern"] ? never
  : Endpoint<PathOf<Prefix, D["pattern"]>, D["method"], D["operation"], Outer>
  : D extends { pattern: infer Pattern; group: { routes: infer Inner; settings: infer Own extends Scope } }
    ? string extends Pattern ? never : Endpoints<Inner, Prefixed<Prefix, Pattern>, Within<Outer, Own>>
  : never;

type NoScope = Scope<never, never, never>;

type EndpointsOf<Routes> = Routes extends readonly (infer Item)[] ? Endpoints<DescriptionOf<Item>, "", NoScope>
  : Routes extends { pattern: string } ? Endpoints<DescriptionOf<Routes>, "", NoScope>
  : Routes extends { routes: readonly (infer Item)[] }
    ? Endpoints<DescriptionOf<Item>, "", Within<NoScope, Extract<DescribeSettings<Routes>, Scope>>>
  : never;

type NoFields = Record<never, never>;

type Signature<Given, Answer> = NoFields extends Given
  ? (input?: keyof Given extends never ? Record<string, never> : Given, init?: RequestInit) => Promise<Answer>
  : (input: Given, init?: RequestInit) => Promise<Answer>;

type Call<Path, Own extends Operation, All extends Scope, Wanted extends Input, Produces, IsExact, HasHeaders> =
  Signature<
    CallInput<Path, Own["inputs"] | All["inputs"] | Wanted, Own["consumes"], HasHeaders>,
    CallAnswer<Own["outcomes"], Produces, IsExact, Own["problems"] | All["problems"], All["format"]>
  >;

/** Where `produces` tells a route from its twins, the call names the type. A route without it answers with JSON. */
type Accepted<Produces, Twins> = [Exclude<Twins, Produces>] extends [never]
  ? [Twins] extends ["application/json"] ? never : Produces
  : [Produces] extends [never]
    ? Twins & ("application/x-ndjson" | "text/event-stream") extends never ? never : "application/json"
  : Produces;

type Overload<E extends Endpoint, Type, IsExact, HasHeaders> = Call<
  E["path"],
  E["own"],
  Within<E["outer"], E["own"]["settings"]>,
  [Type] extends [never] ? never : Input<"headers", { accept: Type }>,
  [Type] extends [never] ? E["own"]["produces"] : Type,
  IsExact,
  HasHeaders
>;

type Overloads<E extends Endpoint, Twins, IsExact, HasHeaders> = E extends unknown
  ? (call: Overload<E, Accepted<E["own"]["produces"], Twins>, IsExact, HasHeaders>) => void
  : never;

type IsUnion<T, All = T> = T extends unknown ? All extends T ? false : true : never;

/** Routes that share a path and a method are overloads of one function. */
type Method<E extends Endpoint, IsExact, HasHeaders> = IsUnion<E> extends false ? Call<
    E["path"],
    E["own"],
    Within<E["outer"], E["own"]["settings"]>,
    never,
    E["own"]["produces"],
    IsExact,
    HasHeaders
  >
  : [Overloads<E, E["own"]["produces"], IsExact, HasHeaders>] extends [(call: infer All) => void] ? All
  : never;

type MethodName<Method> = Method extends "GET" | "POST" | "PUT" | "PATCH" | "DELETE" ? Lowercase<Method> : never;

type Methods<E, IsExact, HasHeaders> = IsExact extends unknown
  ? { [One in E as MethodName<One["method" & keyof One]>]: Method<Extract<One, Endpoint>, IsExact, HasHeaders> }
  : never;

/**
 * The calls of some routes, by path and then by method. With `IsExact`, data has the types that `exactJson` keeps.
 * With `HasHeaders`, a call may leave out the headers that a `derive` reads.
 */
export type Client<Routes extends Api, IsExact extends boolean = false, HasHeaders extends boolean = false> =
  EndpointsOf<Routes> extends infer All extends { path: string }
    ? { [E in All as E["path"]]: Methods<E, IsExact, HasHeaders> }
    : never;
