// What a result is once it has crossed the wire.

type Binary = ArrayBuffer | Uint8Array | Uint8ClampedArray | DataView;

type Unchanged = string | number | boolean | null | Unchanged[] | { [key: string]: Unchanged };

/** JSON has no `undefined`: in a list it becomes `null`, and a field that holds it is left out. */
type JsonItem<T> = T extends undefined ? null : Json<T>;

type JsonList<T extends readonly unknown[]> = T[number][] extends T ? JsonItem<T[number]>[]
  : { -readonly [K in keyof T]: JsonItem<T[K]> };

/** What a `T` is after JSON: a Date, a bigint and bytes are strings, a Map is an object, and a Set is a list. */
export type Json<T> = T extends Unchanged ? T : T extends object | bigint ? T extends Date | bigint ? string
  : T extends { toJSON(): infer Written } ? Json<Written>
  : T extends Binary ? string
  : T extends ArrayBufferView ? { [index: string]: number }
  : T extends readonly unknown[] ? JsonList<T>
  : T extends ReadonlyMap<unknown, infer Value> ? { [key: string]: Json<Value> }
  : T extends ReadonlySet<infer Item> ? JsonItem<Item>[]
  : { [K in keyof T]: Json<T[K]> }
: T;

/** A server-sent event. One that was sent with a name alone has no `data`. */
export interface ReceivedEvent<T> {
  readonly event: string | undefined;
  readonly id: string | undefined;
  readonly data: T | undefined;
}

/** The data of server-sent events. It can be read once, by a loop over itself or over `events()`. */
export interface EventStream<T> extends AsyncIterable<T> {
  /** The same events, with their names and ids. */
  events(): AsyncIterable<ReceivedEvent<T>>;
}

type Essence<Type> = Type extends `${infer Bare};${string}` ? Bare : Type;
type JsonType = "application/json" | `application/${string}+json`;
type LinesType = "application/x-ndjson" | "application/ndjson";

/** The type that the client's `Accept` picks from `produces`, or all those that it leaves to the server. */
type Chosen<Types> = "application/x-ndjson" extends Types ? "application/x-ndjson"
  : "text/event-stream" extends Types ? "text/event-stream"
  : "application/json" extends Types ? "application/json"
  : Types;

type ItemOf<T> = T extends readonly (infer Item)[] | ReadonlySet<infer Item> ? Item : T;

type ValueAs<T, Type> = Type extends JsonType ? Json<T>
  : Type extends LinesType ? AsyncIterable<JsonItem<ItemOf<T>>>
  : Type extends "text/event-stream" ? EventStream<Json<ItemOf<T>>>
  : Type extends `text/${string}` | `${string}xml` ? string
  : Blob;

type BytesAs<Type> = Type extends JsonType | LinesType | "text/event-stream" ? unknown
  : Type extends `${string}charset=${string}` ? string
  : Blob;

type Produced<Content, Types> = string extends Types ? unknown
  : Content extends { value: infer T } ? unknown extends T ? unknown : ValueAs<T, Chosen<Essence<Types>>>
  : Content extends { stream: infer Item } ? ValueAs<Item[], Chosen<Essence<Types>>>
  : BytesAs<Types>;

type Negotiated<Content, IsExact> = "value" extends keyof Content
  ? IsExact extends true ? Content["value"] : Json<Content["value"]>
  : Content extends { stream: infer Item } ? AsyncIterable<IsExact extends true ? Item : JsonItem<Item>>
  : Blob;

/** The `data` of one kind of result. A route with `produces` offers only those types, so it is never exact. */
export type Data<Content, Produces, IsExact> = Content extends unknown ? keyof Content extends "nothing" ? undefined
  : keyof Content extends "file" ? Blob
  : "page" extends keyof Content ? "application/json" extends Produces ? Json<Content["page"]> : string
  : [Produces] extends [never] ? Negotiated<Content, IsExact>
  : Produced<Content, Produces>
  : never;
