// This folder holds what zod 3 and zod 4 have in common.
// Both have a definition that holds the schemas within it, under much the same names.
import { isSchema } from "../../shape.ts";
import type { Role } from "../../supervision/supervisor.ts";

export type Definition = Readonly<Record<string, unknown>>;

/** Where a definition holds a schema that runs once for each member of a collection. zod 3's `type` is a list's item. */
const MEMBER_KEYS = ["element", "type", "keyType", "valueType", "rest", "catchall"];
const OTHER_KEYS = ["innerType", "schema", "in", "out", "left", "right", "items", "options", "optionsMap"];
const CONTAINER = /^(array|object|record|tuple|set|map)$/;
export const UNION = /^(union|intersection)$/;
/** A schema that nests deeper may be recursive. */
const MAX_FLAT_DEPTH = 8;
/** A lazy schema can make new ones without end. */
const MAX_SEARCHED = 2_000;

/** How one version of zod is read. */
export interface TreeReader<Node> {
  readonly definitionOf: (node: Node) => Definition;
  readonly fieldsOf: (node: Node) => Readonly<Record<string, Node>> | undefined;
  /** For a lazy schema, the one that it stands for. */
  readonly targetOf: (node: Node) => (() => Node) | undefined;
  /** It calls a function of the user's, which may give a promise. */
  readonly callsUser: (node: Node) => boolean;
}

/** Whether the schemas under a key are supervised even if flat. A union keeps its options' issues out of sight. */
function isCounted(key: string): boolean {
  return key === "options" || MEMBER_KEYS.includes(key);
}

/** The schemas that a definition holds, each put through `replace`, under their keys. Fields are not among them. */
export function mapSchemas<Node>(definition: Definition, replace: (node: Node, key: string) => Node): Definition {
  const replaced: Record<string, unknown> = {};
  for (const key of [...MEMBER_KEYS, ...OTHER_KEYS]) {
    const held = definition[key];
    const one = (node: unknown): Node => replace(node as Node, key);
    if (isSchema(held)) replaced[key] = one(held);
    else if (Array.isArray(held)) replaced[key] = held.map(one);
    else if (held instanceof Map) replaced[key] = new Map(Array.from(held, ([tag, node]) => [tag, one(node)]));
  }
  return replaced;
}

export function mapFields<Node>(fields: Readonly<Record<string, Node>>, replace: (node: Node) => Node): object {
  const replaced = { ...fields };
  for (const key of Object.keys(fields)) replaced[key] = replace(fields[key]!);
  return replaced;
}

function childrenOf<Node>(tree: TreeReader<Node>, node: Node): Node[] {
  const children = Object.values(tree.fieldsOf(node) ?? {});
  mapSchemas<Node>(tree.definitionOf(node), (child) => {
    children.push(child);
    return child;
  });
  return children;
}

function refusesAll<Node>(tree: TreeReader<Node>, node: Node): boolean {
  const { type, typeName } = tree.definitionOf(node);
  return type === "never" || typeName === "ZodNever";
}

/** A flat schema needs no supervision: its issues are few, whatever the value, and it gives no promise. */
export function isFlat<Node>(tree: TreeReader<Node>, node: Node, depth = MAX_FLAT_DEPTH): boolean {
  const definition = tree.definitionOf(node);
  const repeats = (key: string): boolean => isSchema(definition[key]) && !refusesAll(tree, definition[key] as Node);
  const mayRecurse = !depth || tree.targetOf(node);
  if (mayRecurse || tree.callsUser(node) || MEMBER_KEYS.some(repeats)) return false;
  const children = childrenOf(tree, node);
  const hidesIssues = !!definition.options && !definition.discriminator;
  if (hidesIssues && children.some((child) => childrenOf(tree, child).length)) return false;
  return children.every((child) => isFlat(tree, child, depth - 1));
}

/** Whether a promise may appear anywhere within a schema. zod can tell only by running the user's code once more. */
export function mayBeAsync<Node>(tree: TreeReader<Node>, root: Node): boolean {
  const found = new Set([root]);
  for (const node of found) {
    if (tree.callsUser(node) || found.size > MAX_SEARCHED) return true;
    const target = tree.targetOf(node);
    for (const child of target ? [target()] : childrenOf(tree, node)) found.add(child);
  }
  return false;
}

/** The copies of one schema's parts that run under supervision. */
export interface Copies<Node> {
  readonly supervised: (node: Node) => Node;
  /** A flat schema as it is, and otherwise its supervised copy. */
  readonly nested: (node: Node) => Node;
  /** What to run for the schema that a definition holds under `key`. */
  readonly child: (node: Node, key: string) => Node;
}

/**
 * `compile` gives a schema's supervised parser, and `withParser` a copy that uses it. Compiling waits for the first
 * use, as a schema may hold itself.
 */
export function createCopies<Node, Input, Context, Output>(
  tree: TreeReader<Node>,
  compile: (node: Node) => (input: Input, context: Context) => Output,
  withParser: (node: Node, parser: (input: Input, context: Context) => Output) => Node,
): Copies<Node> {
  const copies = new Map<Node, Node>();

  function copy(node: Node): Node {
    let parser: ReturnType<typeof compile> | undefined;
    return withParser(node, (input, context) => {
      parser ??= compile(node);
      return parser(input, context);
    });
  }

  function supervised(node: Node): Node {
    if (!copies.has(node)) copies.set(node, copy(node));
    return copies.get(node)!;
  }

  const nested = (node: Node): Node => isFlat(tree, node) ? node : supervised(node);
  return { supervised, nested, child: (node, key) => isCounted(key) ? supervised(node) : nested(node) };
}

/** `memoizedType` matches the types of schema at which recursion can be seen. */
export function roleOf(type: string, memoizedType: RegExp): Role {
  return { isContainer: CONTAINER.test(type), isUnion: UNION.test(type), isMemoized: memoizedType.test(type) };
}
