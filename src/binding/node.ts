import type { Field } from "../http/urlencoded.ts";
import type { Shape } from "../schema/shape.ts";

/** `_` marks a box that was shown, and `!` a fallback. */
export type Role = "_" | "!" | undefined;

/** A field on its way down. Its `name` is the part of the key that is still to be followed. */
export interface Entry extends Field {
  readonly role?: Role;
}

/** What was sent for one place in a value. Keys are followed lazily, and only where the schema leads. */
export interface Node {
  /** Sent under exactly this key. */
  values: readonly Field[];
  /** Sent under longer keys. */
  below?: Entry[];
  fallbacks?: Field[];
  marked?: boolean;
  /** An explicit null, in a source that can write one. */
  nil?: boolean;
  /** The whole source, where a record takes keys as they are. */
  root?: boolean;
  /** For a source that has its own structure, and no key grammar. */
  children?: ReadonlyMap<string, Node>;
  /** For a source that has its own way to write a list. */
  items?: (item: Shape | undefined) => readonly Node[];
}

export const EMPTY: Node = { values: [] };

/** Splits `a.b`, `a[b]`, `[a].b` or `['a'][b]` into its first segment and the rest. */
export function step(key: string): [segment: string, rest: string] {
  let end: number;
  let segment: string;
  if (key[0] === "[") {
    const quote = key[1] === "'" || key[1] === '"' ? key[1] : "";
    const close = key.indexOf(quote + "]", 1 + quote.length);
    if (close < 0) return [key, ""];
    segment = key.slice(1 + quote.length, close);
    end = close + quote.length + 1;
  } else {
    end = key.search(/[.[]/);
    if (end < 0) return [key, ""];
    segment = key.slice(0, end);
  }
  return [segment, key.slice(key[end] === "." ? end + 1 : end)];
}

/** Files an entry under a node, with `rest` still to follow. */
export function place(node: Node, entry: Entry, rest: string, role: Role = entry.role): void {
  if (rest) {
    (node.below ??= []).push({
      name: rest,
      value: entry.value,
      role,
      bytes: entry.bytes,
      pieces: entry.pieces,
      fault: entry.fault,
    });
  } else if (role === "_") node.marked = true;
  else if (role === "!") (node.fallbacks ??= []).push(entry);
  else (node.values as Field[]).push(entry);
}

export function childOf<K>(children: Map<K, Node>, key: K): Node {
  let child = children.get(key);
  if (!child) children.set(key, child = { values: [] });
  return child;
}

/** A fallback stands in only where nothing else was sent. */
export function valuesOf(node: Node): readonly Field[] {
  return node.values.length ? node.values : node.fallbacks ?? node.values;
}

export function valueOf(field: Field): string | File {
  if (field.fault) throw field.fault();
  return field.value;
}

export function isBlank({ value, fault }: Field): boolean {
  return typeof value === "string" && !fault && !value.trim();
}

/** The whole of a source whose names follow the key grammar. */
export function wholeOf(fields: readonly Field[]): Node {
  return { values: EMPTY.values, below: fields as Entry[], root: true };
}

/** The whole of a source whose names are taken as they are. */
export function flatOf(fields: readonly Field[]): Node {
  const children = new Map<string, Node>();
  for (const field of fields) place(childOf(children, field.name), field, "");
  return { values: EMPTY.values, children, root: true };
}

/** What a source holds under one name. With `nested`, longer keys too; with `marks`, markers and fallbacks too. */
export function namedOf(fields: readonly Field[], name: string, nested?: boolean, marks?: boolean): Node {
  const values: Field[] = [];
  const node: Node = { values };
  for (const field of fields) {
    const key = field.name;
    if (key === name) values.push(field);
    else if (nested && key.length > name.length) {
      const role = marks && (key[0] === "_" || key[0] === "!") && key.startsWith(name, 1) ? key[0] : undefined;
      const end = name.length + (role ? 1 : 0);
      const follows = key[end] === "." || key[end] === "[" || end === key.length;
      if (follows && (role || key.startsWith(name))) {
        place(node, field, key.slice(key[end] === "." ? end + 1 : end), role);
      }
    }
  }
  return node;
}

/** What a converter gives for a format of text, such as XML, where it takes the schema to make a value. */
export class Tree {
  readonly node: Node;

  constructor(node: Node) {
    this.node = node;
  }
}
