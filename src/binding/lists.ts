// Binds a list, a set or a tuple.
import type { Field } from "../http/urlencoded.ts";
import { isKeyed, type ListShape, members, type Shape } from "../schema/shape.ts";
import { absent, blank } from "./absent.ts";
import { childrenOf } from "./children.ts";
import { type Bind, type Binder, checkNesting, keepIndices, type ValidationContext } from "./context.ts";
import { groupItems, inIndexOrder, type SentItems, splitField } from "./items.ts";
import { hasAny, isBlank, type Node, valueOf, valuesOf } from "./node.ts";

export function takesText(shape: Shape | undefined): boolean {
  return !!shape && members(shape).some(({ type }) => type === "string" || type === "unknown");
}

/** A row of nothing but unknown fields was never sent. */
function isSent(row: Node, item: Shape | undefined): boolean {
  if (!item || !row.below || row.values.length) return true;
  return members(item).some((member) => !isKeyed(member) || hasAny(childrenOf(row, member)));
}

export function compileList(shape: ListShape, name: string, binder: Binder): Bind {
  const bindPlaces = shape.items.map((item) => binder.compile(item, name));
  // What a tuple has too many of is left for the schema to refuse or drop.
  const bindRest = binder.compile(shape.rest ?? { type: "string" }, name);
  const places = bindPlaces.length;
  const itemShape = shape.rest ?? shape.items[0];
  /** Known from the first request on, as a lazy schema may be defined after the app. */
  let isText: boolean | undefined;

  function bindItem(item: Node, position: number, context: ValidationContext): unknown {
    if (item.nil) return null;
    const bindPlace = bindPlaces[position];
    if (!bindPlace) return bindRest(item, context);
    const value = bindPlace(item, context);
    return value === undefined ? absent(shape.items[position]!, bindPlace, context, binder) : value;
  }

  /** `sentAs` has the index that each node was sent with, where that is not its position. */
  function bindItems(nodes: Iterable<Node>, context: ValidationContext, sentAs?: number[]): unknown[] | Set<unknown> {
    const list: unknown[] = [];
    const indices: number[] = [];
    let count = 0;
    for (const item of nodes) {
      const position = count++;
      const lastError = context.errors?.at(-1);
      context.path.push(list.length);
      const value = bindItem(item, position, context);
      context.path.pop();
      // A blank item drops out. One that was refused keeps its place, so that its issue names it.
      const isBlankItem = value == null && !item.nil && context.errors?.at(-1) === lastError;
      if (isBlankItem && position >= places) continue;
      list.push(value);
      indices.push(sentAs?.[position] ?? position);
    }
    const result = shape.type === "set" ? new Set(list) : list;
    if (sentAs || list.length < count) keepIndices(context, result, indices);
    return result;
  }

  function nodesOf(values: readonly Field[], context: ValidationContext): Node[] {
    if (!binder.split) return values.map((field) => ({ values: [field] }));
    return values.flatMap((field) => splitField(field, isText!, context, binder));
  }

  /** Spaces are an item where text is declared and nothing is split. */
  function isLoneBlank(values: readonly Field[]): boolean {
    if (values.length !== 1) return false;
    return isText && !binder.split ? !valueOf(values[0]!) : isBlank(values[0]!);
  }

  /** For `a=1&a=2` and `a[]=1&a[]=2`. */
  function bindRepeated(node: Node, values: readonly Field[], context: ValidationContext): unknown {
    if (!values.length && !node.marked && !node.root) return;
    if (!isLoneBlank(values)) return bindItems(nodesOf(values, context), context);
    return shape.defaulted ? blank(shape) : bindItems([], context);
  }

  /** For `a[0]=1` and `a[].b=1`, and whatever is repeated beside them. */
  function bindKeyed(node: Node, sent: SentItems, context: ValidationContext): unknown {
    const indexed = inIndexOrder(sent, places);
    const nodes = [...indexed.nodes, ...nodesOf(sent.values, context), ...sent.rows];
    const result = bindItems(nodes, context, indexed.indices);
    const size = Array.isArray(result) ? result.length : result.size;
    if (size || node.marked) return result;
    return nodes.some((row) => isSent(row, shape.rest)) ? result : undefined;
  }

  return (node, context) => {
    checkNesting(context, binder.limits);
    isText ??= takesText(itemShape);
    if (node.items) return bindItems(node.items(itemShape, shape.items), context);
    if (!node.below) return bindRepeated(node, valuesOf(node), context);
    const sent = groupItems(node, binder.limits);
    if (sent.indexed.size || sent.rows.length) return bindKeyed(node, sent, context);
    return bindRepeated(node, sent.values, context);
  };
}
