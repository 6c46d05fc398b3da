// Makes the node at which binding starts, from the fields of a query, a form or the like.
import type { Field } from "../http/urlencoded.ts";
import type { Shape } from "../schema/shape.ts";
import { isNestedKey, restOf, roleOf } from "./keys.ts";
import { addEntry, childOf, EMPTY, type Entry, type Node } from "./node.ts";

/** The whole of a source whose names follow the key grammar. */
export function nestedRoot(fields: readonly Field[]): Node {
  return { values: EMPTY.values, below: fields as Entry[], root: true };
}

/** The whole of a source whose names are taken as they are. */
export function flatRoot(fields: readonly Field[]): Node {
  const children = new Map<string, Node>();
  for (const field of fields) addEntry(childOf(children, field.name), field, "");
  return { values: EMPTY.values, children, root: true };
}

/** Which other keys than its own belong to a name. */
export interface Selection {
  /** Picks among the keys below it, such as `a.b`. By default they all belong to it. */
  readonly takesNested?: (key: string) => boolean;
  /** Markers and fallbacks, such as `_a`. */
  readonly takesMarkers?: boolean;
}

function addMarker(node: Node, field: Field, name: string): void {
  const role = roleOf(field.name);
  if (!role) return;
  const key = field.name.slice(role.length);
  if (key === name || isNestedKey(key, name)) addEntry(node, field, restOf(key, name.length), role);
}

/** What a source holds under one name. */
export function namedNode(fields: readonly Field[], name: string, selection: Selection = {}): Node {
  const { takesNested = (key) => isNestedKey(key, name), takesMarkers } = selection;
  const node: Node = { values: [] };
  for (const field of fields) {
    if (field.name === name) addEntry(node, field, "");
    else if (field.reserved) continue;
    else if (takesNested(field.name)) addEntry(node, field, restOf(field.name, name.length));
    else if (takesMarkers) addMarker(node, field, name);
  }
  return node;
}

/** What a converter gives for a format of text, such as XML, where it takes the schema to make a value. */
export class Tree {
  readonly nodeFor: (shape: Shape) => Node;

  constructor(root: Node | ((shape: Shape) => Node)) {
    this.nodeFor = typeof root === "function" ? root : () => root;
  }
}
