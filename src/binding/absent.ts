// What a value is where a blank was sent for it, or nothing at all.
import { isKeyed, isList, resolveShape, type Shape } from "../schema/shape.ts";
import { addError, type Bind, type Binder, type ValidationContext } from "./context.ts";
import { EMPTY, isBlank, type Node, valueOf, valuesOf } from "./node.ts";

const NOT_FIELDS = "Expected nested fields, such as a.b or a[b]";
const NOT_ELEMENTS = "Expected child elements or attributes, not text";

/** What a blank is where it is no string: the default, else `null` if allowed, else absent. */
export function blank(shape: Shape): null | undefined {
  const takesDefault = shape.defaulted && shape.optional;
  return shape.nullable && !takesDefault ? null : undefined;
}

/** A tag that a form can send only by leaving it out. */
export function isUntickedBox(shape: Shape): boolean {
  return shape.type === "literal" && shape.values.includes(false);
}

/** What a required field is when nothing was sent for it. A form has no way to send false, `[]` or `{}`. */
export function absent(declared: Shape, bind: Bind, context: ValidationContext, binder: Binder): unknown {
  const shape = resolveShape(declared);
  if (shape.optional) return;
  if (binder.form) {
    if (isUntickedBox(shape)) return false;
    if (shape.type === "boolean" || isList(shape)) return bind({ values: [], marked: true }, context);
  }
  const mayBeEmpty = shape.nullable || shape.undefinable;
  if (isKeyed(shape) && !mayBeEmpty) return bind({ ...EMPTY, root: true }, context);
}

/** What an object or a map is when none of its keys was sent. Text in their place is a mistake. */
export function withoutKeys(shape: Shape, node: Node, context: ValidationContext): unknown {
  const [field] = valuesOf(node);
  if (!field) return;
  if (isBlank(field)) return blank(shape);
  // A schema would take a file for an object that has none of its fields.
  const isFile = typeof field.value !== "string";
  addError(context, node.element ? NOT_ELEMENTS : NOT_FIELDS, isFile);
  return valueOf(field);
}
