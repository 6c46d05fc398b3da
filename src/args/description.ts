// What the type checker remembers of a declaration, for the client. None of it exists at run time.
//
// A description is an anonymous type whose members are worked out only when someone reads them. So a program without a
// client pays little, and a declaration file spells out the results and never names the services behind them.
// The usual case comes first in each type, and `T[K & keyof T]` stands where `infer` would cost more: see bench/types.js.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Schema } from "../schema/shape.ts";
import type { ProblemType } from "./contract.ts";
import type { Spelled } from "./spelled.ts";

/**
 * Stands beside every description in a union. Each is assignable to it, so routes and arguments can replace one another
 * in a variable or a list. None is its subtype, so an array literal still keeps them apart.
 */
export interface Undescribed {
  readonly "~"?: never;
  readonly "~undescribed"?: never;
}

/** In a parameter's union, it infers `T` from the argument and leaves the checking to the other members. */
export type Capture<T> = T extends unknown ? never : T;

/** What an argument with no schema reads. */
export type TextSchema = StandardSchemaV1<string, string>;

/** A member of an object, or `never` for each that lacks it. */
export type MemberOf<T, Key> = T extends unknown ? T[Key & keyof T] : never;

/** The description that an argument, a route or a bundle of settings carries. A bare schema is a `param`. */
export type DescriptionOf<T> = T extends unknown
  ? "~standard" extends keyof T ? Reads<"param", T & Schema> : T["~description" & keyof T]
  : never;

/** Objects that travel under one name, and have no fields of their own on the wire. */
type Single = Date | Blob | ArrayBuffer | ArrayBufferView | readonly unknown[] | Set<unknown>;

type InputOf<S extends Schema> = NonNullable<S["~standard"]["types"]>["input"];

/** With `into`, a stored value fills in whatever is not sent. */
type Patch<T> = T extends Single | Map<unknown, unknown> ? T : T extends object ? { [K in keyof T]?: Patch<T[K]> } : T;

/** Only a query and a form can list items under keys. Elsewhere, the caller joins what splits at anything but commas. */
type Joined<T> = T extends readonly unknown[] | Set<unknown> ? string
  : T extends Single ? T
  : T extends object ? { [K in keyof T]: Joined<T[K]> }
  : T;

type Adjusted<Source, T, Options> = Options extends { readonly into: object | string } ? Patch<T> | undefined
  : Source extends "query" | "form" | "param" ? T
  : Options extends { readonly split: ";" | "|" | " " } ? Joined<T>
  : T;

/** The description of an argument that reads a schema from one source of the request. */
export type Reads<Source extends string, S extends Schema, Options = object> =
  | Undescribed
  | {
    readonly "~"?: never;
    readonly source: Source;
    readonly type: keyof Options extends "name" ? InputOf<S> : Adjusted<Source, InputOf<S>, Options>;
    readonly name: Options["name" & keyof Options];
    readonly of: Options["of" & keyof Options];
  };

/** What a request holds in one source, under the names that it uses. For a body, that is its whole value. */
export interface Input<Source = unknown, Fields = unknown> {
  readonly source: Source;
  readonly fields: Fields;
}

type Field<Name, T> = string extends Name ? Record<string, T>
  : undefined extends T ? { [K in Name & string]?: T }
  : { [K in Name & string]: T };

type Whole<T> = T extends Map<infer Key, infer Value> ? Record<Key extends string | number ? Key : string, Value>
  : Exclude<T, null | undefined>;

type BindsWhole<T> = T extends null | undefined ? never : T extends Single ? false : T extends object ? true : false;

/** An object, a record or a map binds its whole source, unless it has a name. */
type FieldsOf<Source, T, Name, Key> = [Name] extends [never]
  ? BindsWhole<T> | (Source extends "parts" ? false : never) extends true
    ? undefined extends T ? Partial<Whole<T>> : Whole<T>
  : Field<Key, T>
  : Field<Name, T>;

/** A matrix variable that belongs to the segment of `:car` is named `car;year`. */
type Within<Variable, Fields> = [Variable] extends [never] ? Fields
  : { [K in keyof Fields as `${Variable & string};${K & string}`]: Fields[K] };

type InputFor<Source, T, Name, Of, Key> = Source extends "body" | "bytes" ? Input<Source, T>
  : Source extends "matrix" ? Input<Source, Within<Of, FieldsOf<Source, T, Name, Key>>>
  : Input<Source, FieldsOf<Source, T, Name, Key>>;

/** The headers that a `derive` reads are often credentials, which a client may hold for all its calls. */
type Derived<Read> = Read extends Input<"headers", infer Fields> ? Input<"credentials", Fields> : Read;

type InputsIn<D, Key> = D extends unknown
  ? "source" extends keyof D ? InputFor<D["source"], D["type" & keyof D], D["name" & keyof D], D["of" & keyof D], Key>
  : Derived<D["inputs" & keyof D]>
  : never;

/** What some arguments read, as a union of {@linkcode Input}. */
export type InputsOf<A, Key extends keyof A = keyof A> = Key extends string | number
  ? InputsIn<DescriptionOf<A[Key]>, `${Key}`>
  : never;

type Documented<Thrown> = Thrown extends ProblemType<infer Status, infer Type, infer Members>
  ? { status: Status; type: Type; members: Members extends Schema<infer Output> ? Spelled<Output> : unknown }
  : never;

/** The problems that a declaration names in `throws`. */
export type ThrownBy<Declaration> = Declaration extends { readonly throws: readonly (infer Thrown)[] }
  ? Documented<Thrown>
  : never;

/** The problems of some arguments. */
export type ProblemsOf<A> = MemberOf<DescriptionOf<A[keyof A]>, "problems">;

/** The description of something that has arguments and may throw: a `derive` or an interceptor. */
export type Uses<A, Declaration> = A extends unknown
  ? { readonly "~"?: never; readonly inputs: InputsOf<A>; readonly problems: ProblemsOf<A> | ThrownBy<Declaration> }
  : never;
