// A document may hold a million values. Their nodes are made as the binder comes to them, and are not kept.
import type { Children, Node } from "./node.ts";

export function* lazyItems<T>(sources: readonly T[], toNode: (source: T, index: number) => Node): Iterable<Node> {
  for (let index = 0; index < sources.length; index++) yield toNode(sources[index]!, index);
}

function* entries(keys: Iterable<string>, get: Children["get"]): Iterator<[string, Node]> {
  for (const key of keys) yield [key, get(key)!];
}

/** `keys` lists the children, and `get` makes the node of one. */
export function lazyChildren(keys: () => Iterable<string>, get: Children["get"]): Children {
  // A generator declared in here would get a prototype of its own each time, which is slow.
  return { get, [Symbol.iterator]: () => entries(keys(), get) };
}
