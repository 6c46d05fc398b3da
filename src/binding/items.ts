// Finds the items of a list among the fields of a query or a form.
import { type Limits, pastLimit } from "../http/limits.ts";
import type { Field } from "../http/urlencoded.ts";
import type { Binder, ValidationContext } from "./context.ts";
import { splitKey, toIndex } from "./keys.ts";
import { addEntry, childOf, EMPTY, type Entry, type Node, valueOf, valuesOf } from "./node.ts";

/** `String.split` reads its limit as 32 bits, which makes 0 of Infinity. */
const MAX_SPLIT_LIMIT = 2 ** 32 - 1;

/** A list's items, by the way in which they were named. */
export interface SentItems {
  /** From `a` and `a[]`. */
  readonly values: readonly Field[];
  /** From `a[0]`. */
  readonly indexed: ReadonlyMap<number, Node>;
  /** From `a[].b`. */
  readonly rows: readonly Node[];
}

/** A key that comes again starts the next row, unless it names a list within the row. */
function rowsOf(entries: readonly [entry: Entry, rest: string][]): Node[] {
  const rows: Node[] = [];
  const keysInRow = new Set<string>();
  for (const [entry, rest] of entries) {
    const key = (entry.role ?? "") + rest;
    const comesAgain = keysInRow.has(key) && !rest.includes("[]");
    if (!rows.length || comesAgain) {
      keysInRow.clear();
      rows.push({ values: [] });
    }
    keysInRow.add(key);
    addEntry(rows.at(-1)!, entry, rest);
  }
  return rows;
}

export function groupItems(node: Node, limits: Limits): SentItems {
  const unnumbered: Node = { values: [...node.values], fallbacks: node.fallbacks?.slice() };
  const indexed = new Map<number, Node>();
  const inRows: [Entry, string][] = [];
  for (const entry of node.below ?? []) {
    const [index, rest] = splitKey(entry.name);
    if (index) addEntry(childOf(indexed, toIndex(index, limits)), entry, rest);
    else if (rest) inRows.push([entry, rest]);
    else addEntry(unnumbered, entry, "");
  }
  const hasOthers = indexed.size + inRows.length > 0;
  return { values: hasOthers ? unnumbered.values : valuesOf(unnumbered), indexed, rows: rowsOf(inRows) };
}

/** The indexed items in order. Gaps close, except among the first `places` of a tuple, which have meaning. */
export function inIndexOrder({ indexed }: SentItems, places: number): { nodes: Node[]; indices: number[] } {
  const sent = [...indexed.keys()].sort((a, b) => a - b);
  const nodeAt = (index: number): Node => indexed.get(index) ?? EMPTY;
  // A plain list is the usual case, and is spared the copies below.
  if (!places) return { nodes: sent.map(nodeAt), indices: sent };
  const length = sent.length ? sent.at(-1)! + 1 : 0;
  const fixed = Array.from({ length: Math.min(places, length) }, (_, index) => index);
  const indices = [...fixed, ...sent.filter((index) => index >= places)];
  return { nodes: indices.map(nodeAt), indices };
}

/** Splits a field at the binder's separator. An escaped comma is data in text, and a separator between anything else. */
export function splitField(field: Field, isText: boolean, context: ValidationContext, binder: Binder): Node[] {
  const { split: separator, limits, form } = binder;
  const value = valueOf(field);
  if (typeof value !== "string") return [{ values: [field] }];
  const most = Math.min(limits.fields + 1, MAX_SPLIT_LIMIT);
  const asSent = isText && separator === "," ? field.pieces?.(most) : undefined;
  const pieces = asSent ?? value.split(separator!, most);
  // Each piece costs as much as a field.
  context.pieces = (context.pieces ?? 0) + pieces.length;
  if (context.pieces > limits.fields) throw pastLimit(form ? 413 : 400, "The number of list items", "fields", limits);
  // A path's segments are names, whose spaces count.
  return pieces.map((piece) => ({ values: [{ name: field.name, value: separator === "/" ? piece : piece.trim() }] }));
}
