// Binds the entries of records and maps, whose keys the client chooses.
import type { MapShape, Shape } from "../schema/shape.ts";
import { withoutKeys } from "./absent.ts";
import { childrenOf, isStringList } from "./children.ts";
import type { Bind, Binder, ValidationContext } from "./context.ts";
import { copyOf } from "./existing.ts";
import { refuseStrays } from "./mismatch.ts";
import { hasAny, type Node, valueOf } from "./node.ts";

/** Binds a child under its key, which its errors then name. */
export function bindAt(key: string, bind: Bind, node: Node, context: ValidationContext, existing?: unknown): unknown {
  context.path.push(key);
  const value = bind(node, context, existing);
  context.path.pop();
  return value;
}

function isLoneEmptyText(node: Node): boolean {
  const isStructured = node.below ?? node.items ?? node.json;
  return !isStructured && node.values.length === 1 && !valueOf(node.values[0]!);
}

/** Binds one entry's value. A record of strings, or of lists of them, takes blanks as they are and passes over files. */
export function compileEntry(shape: Shape, name: string, binder: Binder): Bind {
  const bind = binder.compile(shape, name);
  const takesList = isStringList(shape);
  if (!takesList && shape.type !== "string") return bind;
  return (node, context) => {
    const texts = { ...node, values: node.values.filter((field) => typeof field.value === "string") };
    return takesList && isLoneEmptyText(texts) ? [""] : bind(texts, context);
  };
}

export function compileMap(shape: MapShape, name: string, binder: Binder): Bind {
  const bindKey = binder.compile(shape.key, "");
  const bindValue = compileEntry(shape.rest, name, binder);
  return (node, context, existing) => {
    const children = childrenOf(node, shape);
    const isWholeSource = node.root && !shape.optional;
    const mayBeEmpty = node.marked || node.json || isWholeSource;
    if (!mayBeEmpty && !hasAny(children)) return withoutKeys(shape, node, context);
    refuseStrays(node, shape, context);
    const result = existing instanceof Map && !node.marked ? copyOf(existing) : new Map();
    for (const [text, child] of children) {
      const key = bindAt(text, bindKey, { values: [{ name: text, value: text }] }, context);
      const value = child.nil ? undefined : bindAt(text, bindValue, child, context);
      if (value === undefined) result.delete(key);
      else result.set(key, value);
    }
    return result;
  };
}
