// What a handler's result becomes, in types. It mirrors `results/write.ts`.
import type { Spelled } from "../args/spelled.ts";
import type { KIND, Redirect, Reply, Resource, View } from "../results/values.ts";
import type { Infer, Schema } from "../schema/shape.ts";

type Bytes = Blob | ArrayBuffer | ArrayBufferView;

type Declared<R, Otherwise> = R extends Schema<infer Output> ? Output : Otherwise;

/** For a stream, `returns` is an item's schema or a list's. */
type DeclaredItem<R, Item> = R extends Schema<infer Output>
  ? [Output] extends [Iterable<infer Listed> & object] ? Listed : Output
  : Item extends { readonly [KIND]: "event"; readonly data: infer Data } ? Exclude<Data, undefined>
  : Item;

type Streamed<R, Item> = [Item] extends [never] ? { stream: Spelled<DeclaredItem<R, Item>> }
  : 0 extends 1 & Item ? R extends Schema ? { stream: Spelled<DeclaredItem<R, Item>> } : { value: unknown }
  : [Item] extends [Bytes] ? { bytes: true }
  : { stream: Spelled<DeclaredItem<R, Item>> };

/** What is no plain value. */
type Special =
  | undefined
  | void
  | Headers
  | Bytes
  | URLSearchParams
  | FormData
  | AsyncIterable<unknown>
  | ReadableStream
  | IterableIterator<unknown>
  | { readonly [KIND]: string };

/** What a result becomes: a `value`, a `stream`, a `file`, `bytes`, a `page` or `nothing`. */
type Content<T, R> = T extends undefined | void | Headers ? { nothing: true }
  : T extends Resource | Blob ? { file: true }
  : T extends Bytes ? { bytes: true }
  : T extends View ? { page: Spelled<Declared<R, unknown>> }
  : T extends URLSearchParams | FormData ? { value: unknown }
  : T extends AsyncIterable<infer Item> | ReadableStream<infer Item> | IterableIterator<infer Item> ? Streamed<R, Item>
  : { value: ValueOf<T, R> };

type ValueOf<T, R> = R extends Schema ? Spelled<Exclude<Infer<R>, undefined>> : Spelled<T>;

type Or<Status, Otherwise> = [Status] extends [never] ? Otherwise : Status;

type UsualStatus<T, Usual> = Or<Usual, T extends undefined | void | Headers ? 204 : 200>;

/** A `reply` without a status has the type of one with 200, and takes the route's. `returns` only binds a 2xx. */
type Replied<T, R, Status, Type, Usual> = Status extends number ? {
    status: Status extends 200 ? 200 | UsualStatus<T, Usual> : Status;
    content: Content<T, `${Status}` extends `${3 | 4 | 5}${string}` ? undefined : R>;
    type: Type;
  }
  : never;

/** Only `returns` can tell what it is. */
type Opaque<R> = { status: "2xx"; content: { value: ValueOf<unknown, R> } };

/** A Response is the handler's own affair, and `fetch` follows a redirect to wherever it leads. */
type SpecialOutcome<T, R, Usual> = T extends Response ? Opaque<R>
  : T extends Redirect ? Opaque<undefined>
  : T extends Reply<infer Value, infer Status, infer Type>
    ? Value extends Response | Redirect | Reply ? Opaque<undefined>
    : Replied<Value, R, Status, unknown extends Type ? never : Type, Usual>
  : [T, "stack"] extends [Error, keyof T] ? never
  : { status: UsualStatus<T, Usual>; content: Content<T, R> };

type Outcome<T, R, Usual> = T extends Special | Response | Error ? SpecialOutcome<T, R, Usual>
  : { status: Or<Usual, 200>; content: { value: ValueOf<T, R> } };

/** The statuses that a handler's result `T` can have, each with its content. `R` is `returns`, and `Usual` is `status`. */
export type Outcomes<T, R, Usual> = unknown extends T ? Opaque<R>
  : [T] extends [never] ? Opaque<R>
  : Outcome<T, R, Usual>;
