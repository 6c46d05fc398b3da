// What is sent under a declared name, but in another shape than was declared, is an issue and never passed over.
import { isScalar, type MapShape, members, type ObjectShape, type ResolvedShape } from "../schema/shape.ts";
import { addError, type Bind, type ValidationContext } from "./context.ts";
import { splitKey } from "./keys.ts";
import { type Entry, isBlank, type Node } from "./node.ts";

const ONLY_ITEM = /^(\[0?\]|0)$/;

/** Markers and fallbacks carry nothing that could be lost. */
function sentBelow({ below = [] }: Node): Entry[] {
  return below.filter(({ role }) => !role);
}

function refuseNesting(node: Node, context: ValidationContext): void {
  if (sentBelow(node).length) addError(context, "Expected a single value, not nested fields or a list", true);
  else if (node.children && !node.root) addError(context, "Expected text, not child elements", true);
}

/** Some clients name even a single value `a[]` or `a[0]`. */
export function isOnlyItem(node: Node): boolean {
  const entries = sentBelow(node);
  return entries.length === 1 && ONLY_ITEM.test(entries[0]!.name) && node.values.every(isBlank);
}

/** Refuses any other key below that of a scalar. */
export function withoutNesting(shape: ResolvedShape, bind: Bind): Bind {
  if (!members(shape).every(isScalar)) return bind;
  return (node, context, existing) => {
    const holdsOnlyElements = node.element && !node.values.length;
    if (!node.below && !holdsOnlyElements) return bind(node, context, existing);
    if (isOnlyItem(node)) return bind({ ...node, values: sentBelow(node), below: undefined }, context, existing);
    refuseNesting(node, context);
    return bind({ ...node, below: undefined, children: undefined }, context, existing);
  };
}

/** Whether a key below an object is that of a list's item. A record takes digits as a key like any other. */
function namesItem(key: string, shape: ObjectShape | MapShape): boolean {
  const [segment] = splitKey(key);
  if (shape.type === "object" && (shape.fields.has(segment) || shape.fields.has(key))) return false;
  if (shape.rest) return key.startsWith("[]") && key !== "[]";
  return /^\d*$/.test(segment);
}

/** Whether an element holds nothing but the `<item>`s of a list, for which the shape has no field. */
function holdsOnlyItems({ children }: Node, shape: ObjectShape | MapShape): boolean {
  const takesItem = shape.type === "map" || shape.rest || shape.fields.has("item");
  if (takesItem || !children?.get("item")) return false;
  for (const [key] of children) if (key !== "item") return false;
  return true;
}

function refuseStraysInElement(node: Node, shape: ObjectShape | MapShape, context: ValidationContext): void {
  if (node.strayText) addError(context, "Expected text or child elements, not both", true);
  else if (context.path.length && holdsOnlyItems(node, shape)) {
    addError(context, "Expected named elements, not a list", true);
  }
}

/** Refuses a value or list items that were sent beside an object's fields, or in their place. */
export function refuseStrays(node: Node, shape: ObjectShape | MapShape, context: ValidationContext): void {
  if (node.element) return refuseStraysInElement(node, shape, context);
  if (node.root || !node.below) return;
  const entries = sentBelow(node);
  if (entries.length && !node.values.every(isBlank)) {
    addError(context, "Expected a value or nested fields, not both", true);
  } else if (entries.some(({ name }) => namesItem(name, shape))) {
    addError(context, "Expected named fields, not a list", true);
  }
}
