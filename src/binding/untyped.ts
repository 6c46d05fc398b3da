// With no shape to follow, a value is what was sent: a string, a list of them, or an object of them.
import { objectOf, type Shape, UNKNOWN } from "../schema/shape.ts";
import type { Bind, Binder } from "./context.ts";
import { type Node, valueOf, valuesOf } from "./node.ts";
import { compileObject } from "./objects.ts";

/** Lazy, so that every level of an unknown value shares one function. */
const ANY_VALUE: Shape = { type: "lazy", get: () => UNKNOWN };

function looksLikeObject(node: Node): boolean {
  if (node.children || node.root) return true;
  return !!node.below?.some((entry) => entry.name !== "[]");
}

export function compileUnknown(name: string, binder: Binder): Bind {
  let bindObject: Bind | undefined;
  return function bindUnknown(node, context): unknown {
    if (node.element === "repeated") {
      return Array.from(node.items!(UNKNOWN), (item) => item.nil ? null : bindUnknown(item, context));
    }
    if (looksLikeObject(node)) {
      bindObject ??= compileObject(objectOf([], ANY_VALUE), name, binder);
      return bindObject(node, context);
    }
    const sent = [...valuesOf(node), ...node.below ?? []].map(valueOf);
    return sent.length > 1 || node.below ? sent : sent[0];
  };
}
