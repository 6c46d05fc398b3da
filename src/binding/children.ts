// Sorts the keys below a node among the fields of an object, or the entries of a record or a map.
import { isList, isScalar, type MapShape, members, type ObjectShape, type Shape } from "../schema/shape.ts";
import { roleOf, splitKey } from "./keys.ts";
import { addEntry, childOf, type Children, type Entry, type Node } from "./node.ts";

const NO_FIELDS: ReadonlyMap<string, Shape> = new Map();
const ITEM_SUFFIX = /^\[(\d*|'\d+')\]$/;

/** It marks the end of a list's name, even where that name is taken as it is, with any dots and brackets. */
const QUOTED_INDEX = /\['\d+'\]/;

export function isStringList(shape: Shape | undefined): boolean {
  if (!shape || !isList(shape)) return false;
  return !shape.items.length && shape.rest?.type === "string";
}

/** Whether no alternative of a shape has values within it. */
export function isAlwaysScalar(shape: Shape | undefined): boolean {
  return !!shape && members(shape).every(isScalar);
}

/** A record of scalars, or of lists of strings, has no use for the key grammar and takes keys as they are. */
export function takesKeysLiterally({ rest }: ObjectShape | MapShape): boolean {
  return isStringList(rest) || isAlwaysScalar(rest);
}

/** A record binds the keys that it does not declare, and a strict object refuses them. */
function needsUndeclared(shape: ObjectShape | MapShape): boolean {
  return shape.type === "map" || !!shape.rest || !!shape.strict;
}

/** What is below a node, by the first segment of its keys. */
export function childrenOf(node: Node, shape: ObjectShape | MapShape): Children {
  if (node.children) return node.children;
  const fields = shape.type === "object" ? shape.fields : NO_FIELDS;
  const isLiteral = takesKeysLiterally(shape);
  const children = new Map<string, Node>();

  /** Whether an undeclared key stays in one piece. `rest` is what follows its first segment. */
  function staysWhole(rest: string): boolean {
    if (!isLiteral) return false;
    if (node.root) return true;
    const namesItem = isStringList(shape.rest) && ITEM_SUFFIX.test(rest);
    return !!rest && !namesItem;
  }

  function listNameIn(key: string): string | undefined {
    const end = key.search(QUOTED_INDEX);
    if (end < 0) return;
    const name = key.slice(0, end);
    if (fields.has(name) || (node.root && isStringList(shape.rest))) return name;
  }

  function add(entry: Entry): void {
    if (fields.has(entry.name)) return addEntry(childOf(children, entry.name), entry, "");
    const list = listNameIn(entry.name);
    if (list) return addEntry(childOf(children, list), entry, entry.name.slice(list.length));
    const [key, rest] = splitKey(entry.name);
    if (fields.has(key)) return addEntry(childOf(children, key), entry, rest);
    const role = entry.role ? undefined : roleOf(key);
    if (role && fields.has(key.slice(1))) return addEntry(childOf(children, key.slice(1)), entry, rest, role);
    if (staysWhole(rest)) return addEntry(childOf(children, entry.name), entry, "");
    if (needsUndeclared(shape)) addEntry(childOf(children, key), entry, rest);
  }

  for (const entry of node.below ?? []) if (!entry.reserved) add(entry);
  return children;
}
