// A declaration file refers to an interface by its name, and a front end would then need the package that has it.

type Primitive = string | number | bigint | boolean | null | undefined;
type Callable = (...parameters: never) => unknown;
type Binary = Blob | ArrayBuffer | ArrayBufferView;

type Special = Callable | Binary | { toJSON(): unknown } | Iterable<unknown>;

/**
 * The data of a `T`, without the names of its interfaces and classes. `Outer` are the types around it: one that holds
 * itself cannot be spelled out, and keeps its name there.
 */
export type Spelled<T, Outer = never> = T extends Primitive ? T
  : T extends Special ? SpelledSpecial<T, Outer>
  : T extends object ? T[keyof T] extends Primitive ? { -readonly [K in keyof T]: T[K] } : SpelledFields<T, Outer>
  : T;

type SpelledSpecial<T, Outer> = T extends Callable ? never
  : T extends Date ? Date
  : T extends { toJSON(): infer Json } ? Spelled<Json, Outer>
  : T extends Binary | Outer ? T
  : T extends ReadonlyMap<infer Key, infer Value> ? Map<Spelled<Key, Outer | T>, Spelled<Value, Outer | T>>
  : T extends ReadonlySet<infer Item> ? Set<Spelled<Item, Outer | T>>
  : T extends readonly unknown[] ? SpelledList<T, Outer | T>
  : SpelledFields<T, Outer>;

type SpelledList<T extends readonly unknown[], Outer> = T[number][] extends T ? Spelled<T[number], Outer>[]
  : { -readonly [K in keyof T]: Spelled<T[K], Outer> };

type SpelledFields<T, Outer> = T extends Outer ? T
  : { -readonly [K in keyof T as DataKey<K, T[K]>]: T[K] extends Primitive ? T[K] : Spelled<T[K], Outer | T> };

type DataKey<Key, Value> = Key extends symbol ? never
  : unknown extends Value ? Key
  : [Value] extends [Callable] ? never
  : Key;
