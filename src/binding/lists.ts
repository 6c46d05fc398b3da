import { HttpError, quote } from "../http/errors.ts";
import { type Limits, pastLimit } from "../http/limits.ts";
import type { Field } from "../http/urlencoded.ts";
import { isKeyed, type ListShape, members, type Shape } from "../schema/shape.ts";
import { childOf, EMPTY, isBlank, type Node, place, step, valueOf, valuesOf } from "./node.ts";
import { absent, childrenOf } from "./objects.ts";
import { type Bind, type Binder, blank, type Run } from "./run.ts";

function takesText(shape: Shape | undefined): boolean {
  return !!shape && members(shape).some(({ type }) => type === "string" || type === "unknown");
}

/** An escaped comma is data in a string, and a separator between anything else. */
function split(field: Field, text: boolean, run: Run, { split: separator, limits, form }: Binder): Node[] {
  const value = valueOf(field);
  if (typeof value !== "string") return [{ values: [field] }];
  const most = Math.min(limits.fields + 1, 2 ** 32 - 1);
  const pieces = text && separator === "," && field.pieces?.(most) || value.split(separator!, most);
  // Each piece costs as much as a field.
  run.pieces = (run.pieces ?? 0) + pieces.length;
  if (run.pieces > limits.fields) throw pastLimit(form ? 413 : 400, "The number of list items", "fields", limits);
  // A path's segments are names, whose spaces count.
  return pieces.map((piece) => ({ values: [{ name: field.name, value: separator === "/" ? piece : piece.trim() }] }));
}

export function toIndex(text: string, limits: Limits): number {
  if (!/^\d+$/.test(text)) throw new HttpError(400, `${quote(text)} is not a list index: use 0, 1, 2 and so on`);
  if (+text > limits.index) throw pastLimit(400, `The index ${quote(text)}`, "index", limits);
  return +text;
}

interface Sorted {
  /** From `a` and `a[]`. */
  readonly values: Field[];
  /** From `a[0]`. */
  readonly indexed: Map<number, Node>;
  /** From `a[].b`, where a key that comes again starts the next row. */
  readonly rows: Node[];
}

function sort(node: Node, limits: Limits): Sorted {
  const loose: Node = { values: [...node.values], fallbacks: node.fallbacks?.slice() };
  const indexed = new Map<number, Node>();
  const rows: Node[] = [];
  let seen: Set<string> | undefined;
  for (const entry of node.below ?? []) {
    const [index, rest] = step(entry.name);
    if (index) {
      place(childOf(indexed, toIndex(index, limits)), entry, rest);
    } else if (rest) {
      const key = (entry.role ?? "") + rest;
      if (!seen || (seen.has(key) && !rest.includes("[]"))) {
        seen = new Set();
        rows.push({ values: [] });
      }
      seen.add(key);
      place(rows.at(-1)!, entry, rest);
    } else place(loose, entry, "");
  }
  return { values: (indexed.size || rows.length ? loose.values : valuesOf(loose)) as Field[], indexed, rows };
}

function isSent(row: Node, item: Shape | undefined): boolean {
  const declares = (it: Shape): boolean => !isKeyed(it) || childrenOf(row, it).size > 0;
  return !item || !row.below || row.values.length > 0 || members(item).some(declares);
}

export function compileList(shape: ListShape, name: string, binder: Binder): Bind {
  const { limits, split: separator } = binder;
  const bindItems = shape.items.map((item) => binder.compile(item, name));
  // What a tuple has too many of is left for the schema to refuse or drop.
  const bindRest = binder.compile(shape.rest ?? { type: "string" }, name);
  const size = bindItems.length;
  let text: boolean | undefined;

  return (node, run) => {
    if (run.path.length > limits.depth) throw pastLimit(400, "The nesting", "depth", limits);
    text ??= takesText(shape.rest ?? shape.items[0]);
    let nodes: readonly Node[];
    /** The index that each node was sent with, where that is not its place. */
    let sentAs: number[] | undefined;
    if (node.items) nodes = node.items(shape.rest ?? shape.items[0]);
    else {
      const sorted = node.below && sort(node, limits);
      const values = sorted?.values ?? valuesOf(node);
      const keyed = sorted && sorted.indexed.size + sorted.rows.length > 0;
      if (!keyed && !values.length && !node.marked && !node.root) return;
      if (!keyed && values.length === 1 && (text && !separator ? !valueOf(values[0]!) : isBlank(values[0]!))) {
        if (shape.defaulted) return blank(shape);
        nodes = [];
      } else {
        nodes = separator
          ? values.flatMap((field) => split(field, text!, run, binder))
          : values.map((field) => ({ values: [field] }));
      }
      if (keyed) {
        const order = [...sorted.indexed.keys()].sort((a, b) => a - b);
        // A tuple's places have meaning, so its gaps stay.
        const fixed = Array.from({ length: Math.min(size, (order.at(-1) ?? -1) + 1) }, (_, index) => index);
        sentAs = [...fixed, ...order.filter((index) => index >= size)];
        nodes = [...sentAs.map((index) => sorted.indexed.get(index) ?? EMPTY), ...nodes, ...sorted.rows];
      }
    }

    const list: unknown[] = [];
    const indices: number[] = [];
    for (let at = 0; at < nodes.length; at++) {
      const item = nodes[at]!;
      const bind = bindItems[at] ?? bindRest;
      run.path.push(list.length);
      let value = item.nil ? null : bind(item, run);
      if (value === undefined && at < size) value = absent(shape.items[at]!, bind, run, binder);
      run.path.pop();
      if (value == null && at >= size && !(item.nil && shape.rest?.nullable)) continue;
      list.push(value);
      indices.push(sentAs?.[at] ?? at);
    }
    // Rows of nothing but unknown fields were never sent.
    if (sentAs && !list.length && !node.marked && !nodes.some((it) => isSent(it, shape.rest))) return;
    const result = shape.type === "set" ? new Set(list) : list;
    if (sentAs || list.length < nodes.length) (run.indices ??= new Map()).set(result, indices);
    return result;
  };
}
