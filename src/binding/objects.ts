// Binds an object: its declared fields, then any others, then what was not sent.
import { isObject, type ObjectShape, resolveShape, type Shape } from "../schema/shape.ts";
import { absent, withoutKeys } from "./absent.ts";
import { childrenOf, isAlwaysScalar } from "./children.ts";
import { type Bind, type Binder, checkNesting, keep, refuseKey, type ValidationContext } from "./context.ts";
import { copyOf } from "./existing.ts";
import { isUnsafeKey } from "./keys.ts";
import { isOnlyItem, refuseStrays } from "./mismatch.ts";
import { type Children, hasKeys, type Node, valuesOf } from "./node.ts";
import { bindAt, compileEntry } from "./records.ts";

/** Past this many missing fields, no more keys are made for them: a megabyte of empty elements may lack millions. */
const MAX_MISSING = 50_000;

interface Property {
  readonly key: string;
  readonly shape: Shape;
  readonly bind: Bind;
}

/** One object while it is bound. */
interface Target {
  readonly result: Record<string, unknown>;
  /** The value that `into` binds over. */
  readonly existing: Record<string, unknown> | undefined;
  /** The keys of `existing` that the request leaves as they are. */
  readonly untouched: Set<string> | undefined;
  /** Whether the object is there at all. An optional one is absent until one of its fields is sent. */
  isPresent: boolean;
}

function nullFor(shape: Shape): null | undefined {
  return shape.nullable ? null : undefined;
}

/** Binds one child into the target, and tells whether anything was sent for it. */
function bindProperty(
  { key, shape, bind }: Property,
  child: Node,
  target: Target,
  context: ValidationContext,
): boolean {
  const value = child.nil ? nullFor(shape) : bindAt(key, bind, child, context, target.existing?.[key]);
  if (value !== undefined) target.result[key] = value;
  else if (!valuesOf(child).length && !child.marked) return false;
  target.untouched?.delete(key);
  target.isPresent = true;
  return true;
}

/** A strict object counts the keys below a scalar among its unknown ones. */
function refuseNestedKeys({ key, shape }: Property, child: Node, context: ValidationContext): Node {
  if (!child.below || !isAlwaysScalar(shape) || isOnlyItem(child)) return child;
  refuseKey(context, key, "Takes no nested fields");
  return { ...child, below: undefined };
}

/** Whether a field that was not sent still gets its key, with which valibot gives the field's own message. */
function keepsKey(shape: Shape, context: ValidationContext): boolean {
  if (shape.undefinable || shape.type === "unknown") return true;
  context.missing = (context.missing ?? 0) + 1;
  return context.missing <= MAX_MISSING;
}

function fillUnsent({ key, shape, bind }: Property, target: Target, context: ValidationContext, binder: Binder): void {
  if (target.existing?.[key] !== undefined) {
    target.untouched!.add(key);
    return;
  }
  if (shape.optional) return;
  target.untouched?.delete(key);
  context.path.push(key);
  const value = absent(shape, bind, context, binder);
  context.path.pop();
  if (value !== undefined || keepsKey(shape, context)) target.result[key] = value;
}

function carryOver(shape: ObjectShape, { result, existing, untouched }: Target, context: ValidationContext): void {
  for (const key of untouched ?? []) {
    const value = existing![key];
    if (isUnsafeKey(key) || value === undefined) continue;
    const field = shape.fields.get(key) ?? shape.rest;
    // A stored row has null where a schema has an optional field, and that is no mistake of the client's.
    if (field && (value !== null || resolveShape(field).nullable)) result[key] = copyOf(value);
    keep(context, [[...context.path, key], value]);
  }
}

export function compileObject(shape: ObjectShape, name: string, binder: Binder): Bind {
  const properties = Array.from(shape.fields, ([key, field]): Property => {
    return { key, shape: field, bind: binder.compile(field, name ? `${name}.${key}` : key) };
  });
  const rest = shape.rest && { shape: shape.rest, bind: compileEntry(shape.rest, name, binder) };
  // A schema would find `constructor` on an ordinary object's prototype, and take it for sent.
  const needsNoPrototype = properties.some(({ key }) => key in Object.prototype);

  function createTarget(node: Node, given: unknown, isCleared: boolean): Target {
    const existing = isObject(given) && !isCleared ? given : undefined;
    const isExpected = !!node.root && (!shape.optional || !!existing);
    return {
      result: needsNoPrototype ? Object.create(null) : {},
      existing,
      untouched: existing && new Set(Object.keys(existing)),
      isPresent: isCleared || isExpected || !!node.json,
    };
  }

  /** Tells whether anything was sent for the field. */
  function bindDeclared(property: Property, children: Children, target: Target, context: ValidationContext): boolean {
    const sent = children.get(property.key);
    if (!sent) return false;
    const child = shape.strict ? refuseNestedKeys(property, sent, context) : sent;
    if (!bindProperty(property, child, target, context)) return false;
    // With the key present, valibot gives the field's own message and not the object's.
    if (!property.shape.optional && !(property.key in target.result)) target.result[property.key] = undefined;
    return true;
  }

  function bindUndeclared(node: Node, children: Children, target: Target, context: ValidationContext): void {
    const unknown = node.element ? "Unknown element or attribute" : "Unknown field";
    for (const [key, child] of children) {
      if (shape.fields.has(key)) continue;
      if (rest && !isUnsafeKey(key)) {
        bindProperty({ key, shape: rest.shape, bind: rest.bind }, child, target, context);
        continue;
      }
      refuseKey(context, key, rest ? undefined : unknown);
      target.isPresent = true;
    }
  }

  return (node, context, existing) => {
    checkNesting(context, binder.limits);
    // A marker empties a record, as it does a list.
    const isCleared = !!node.marked && !properties.length;
    if (!hasKeys(node) && !node.root && !isCleared) return withoutKeys(shape, node, context);
    refuseStrays(node, shape, context);

    const children = childrenOf(node, shape);
    const target = createTarget(node, existing, isCleared);
    const unsent = properties.filter((property) => !bindDeclared(property, children, target, context));
    if (rest || shape.strict) bindUndeclared(node, children, target, context);
    if (!target.isPresent) return withoutKeys(shape, node, context);

    for (const property of unsent) fillUnsent(property, target, context, binder);
    carryOver(shape, target, context);
    return target.result;
  };
}
