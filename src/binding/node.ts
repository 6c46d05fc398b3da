// The tree of what was sent, which is the same for a query, a form, XML and JSON text.
import type { Field } from "../http/urlencoded.ts";
import type { Shape } from "../schema/shape.ts";
import type { Role } from "./keys.ts";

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
  /** Its marker says that empty text stands for no value. */
  clearsEmpty?: boolean;
  /** An explicit null, in a source that can write one. */
  nil?: boolean;
  /** The whole source, where a record takes keys as they are. */
  root?: boolean;
  /** For a source that has its own structure, and no key grammar. */
  children?: Children;
  /** For a source that has its own way to write a list. `places` are the shapes of a tuple's first items. */
  items?: (item: Shape | undefined, places?: readonly Shape[]) => Iterable<Node>;
  /** It stands for one or several XML elements, which may have both text and attributes. */
  element?: "one" | "repeated";
  /** Its element has text beside its fields, and no field is declared for that. */
  strayText?: boolean;
  /** It stands for a value in the JSON text of a field. */
  json?: { readonly value: unknown };
}

export interface Children extends Iterable<[key: string, child: Node]> {
  get(key: string): Node | undefined;
}

export function hasAny(children: Children): boolean {
  return !children[Symbol.iterator]().next().done;
}

/** The value of a marker that makes empty text absent. */
export const CLEAR = "clear";

export const EMPTY: Node = { values: [] };

/** A copy of an entry, with `rest` for its name. A spread would be slower. */
function entryBelow({ value, bytes, pieces, fault, part }: Entry, rest: string, role: Role): Entry {
  return { name: rest, value, role, bytes, pieces, fault, part };
}

/** Files an entry under a node, with `rest` of its key still to follow. */
export function addEntry(node: Node, entry: Entry, rest: string, role: Role = entry.role): void {
  if (rest) {
    node.below ??= [];
    node.below.push(entryBelow(entry, rest, role));
  } else if (role === "_") {
    node.marked = true;
    node.clearsEmpty = entry.value === CLEAR;
  } else if (role === "!") {
    node.fallbacks ??= [];
    node.fallbacks.push(entry);
  } else {
    (node.values as Field[]).push(entry);
  }
}

/** The child under a key, which is made where there is none yet. */
export function childOf<K>(children: Map<K, Node>, key: K): Node {
  const known = children.get(key);
  if (known) return known;
  const child: Node = { values: [] };
  children.set(key, child);
  return child;
}

export function hasKeys(node: Node): boolean {
  return !!node.below || !!node.children;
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
