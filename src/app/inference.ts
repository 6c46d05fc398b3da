// What the type checker works out from a declaration. Each route is typed on its own.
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

/** Asks for a property that no spec has, whose name says what is wrong. */
export type Lacking<Names> = [Names] extends [never] ? unknown
  : string extends Names ? unknown
  : {
    readonly [
      Name in
        & Names
        & string as `The pattern has no variable :${Name}. If its group has, type the list Route<"${Name}">[]`
    ]: never;
  };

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
    | { readonly [KIND]: "reply"; readonly status?: NoSuccess }
    | { readonly [KIND]: "reply"; readonly status?: 202 | 204 | 205; readonly value: undefined }
    | Response
    | Redirect
    | HttpError
  : unknown;
