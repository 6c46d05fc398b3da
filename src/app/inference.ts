// What the type checker works out from a declaration. Each route is typed on its own.
import type { Variables } from "../args/arg.ts";
import type { HttpError } from "../http/errors.ts";
import type { KIND, Redirect, Reply, Resource, ServerEvent, View } from "../results/values.ts";
import type { Infer, Schema } from "../schema/shape.ts";

type Stop = "/" | "?" | "*" | "+" | "(" | "." | "-" | "{" | "}" | "," | ";" | "@" | "~" | "\\" | ":";

type NameIn<Text extends string, Name extends string = ""> = Text extends `${infer Char}${infer Rest}`
  ? Char extends Stop ? Name : NameIn<Rest, `${Name}${Char}`>
  : Name;

/** The names of a pattern's variables. Unnamed ones, such as `*`, are numbered. */
export type PatternVariables<P extends string> = string extends P ? string
  : P extends `${string}:${infer Rest}` ? NameIn<Rest> | PatternVariables<Rest>
  : `${number}`;

/** The pattern, or in its place the text that says which variable it lacks. */
export type CheckedPattern<P extends string, A, Outer> = Variables<A> extends PatternVariables<P> | Outer ? P
  : NoInfer<Hint<Exclude<Variables<A>, PatternVariables<P> | Outer>, P>>;

type Hint<Name, P> = string extends Name ? P
  : `a pattern with :${Name & string}. If its group has that, add: satisfies Route<'${Name & string}'>[]`;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type ToNumber<Text> = Text extends `${infer N extends number}` ? N : never;
type NoSuccess = ToNumber<`${3 | 4 | 5}${0 | 1 | 2 | 3 | 5}${Digit}`>;

type Items<T> = AsyncIterable<T | ServerEvent<T>>;

type Body<T> =
  | T
  | (T extends readonly (infer Item)[] ? (Item[] extends T ? readonly Item[] | Items<Item> : never) : Items<T>)
  | (T extends Blob ? Resource : never)
  | View;

/** What a handler may return. `returns` only binds a 2xx. */
export type Result<R> = R extends Schema ?
    | Body<Infer<R>>
    | Reply<Body<Infer<R>>>
    | { readonly [KIND]: "reply"; readonly status?: NoSuccess | undefined }
    | { readonly [KIND]: "reply"; readonly status?: 202 | 204 | 205 | undefined; readonly value: undefined }
    | Response
    | Redirect
    | HttpError
  : unknown;
