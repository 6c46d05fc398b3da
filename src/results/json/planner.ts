// The shapes and the values that can be written with no decision to make.
import { passesPrimitives } from "../../schema/filter/scalars.ts";
import { isObject, type ListShape, type ObjectShape, type Shape } from "../../schema/shape.ts";

export interface PlannedField<Step> {
  readonly name: string;
  readonly optional: boolean;
  readonly step: Step;
}

/** Makes the step that writes each part of a shape. As in the filter, `null` may stand for any part. */
export interface Steps<Step> {
  /** For any value with no fields, whichever type is declared, since it can hide nothing. */
  readonly atom: Step;
  /** It also serves for a list of such objects. */
  readonly object: (fields: readonly PlannedField<Step>[]) => Step;
  readonly list: (item: Step) => Step;
}

/** Gives nothing for a shape that holds a union, a record, a transform or anything else that only the filter knows. */
export function planSteps<Step>(root: Shape, steps: Steps<Step>): Step | undefined {
  // A schema may stand in many places.
  const known = new Map<Shape, Step | undefined>();

  function planObject(shape: ObjectShape): Step | undefined {
    if (shape.rest || shape.fields.has("__proto__")) return;
    const fields: PlannedField<Step>[] = [];
    for (const [name, field] of shape.fields) {
      const step = stepFor(field);
      if (!step) return;
      fields.push({ name, optional: !!field.optional, step });
    }
    return steps.object(fields);
  }

  function planList({ items, rest }: ListShape): Step | undefined {
    if (items.length || !rest) return;
    const item = stepFor(rest);
    return item && steps.list(item);
  }

  function plan(shape: Shape): Step | undefined {
    if (shape.transform) return;
    if (shape.type === "object") return planObject(shape);
    if (shape.type === "list") return planList(shape);
    if (passesPrimitives(shape)) return steps.atom;
  }

  function stepFor(shape: Shape): Step | undefined {
    if (!known.has(shape)) known.set(shape, plan(shape));
    return known.get(shape);
  }

  return stepFor(root);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return isObject(value) && value.constructor === Object && typeof value.toJSON !== "function";
}

export function isPlainList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) && !("toJSON" in value);
}
