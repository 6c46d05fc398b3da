// Copies the declared fields in their JSON form, and has `JSON.stringify` write the copy.
import { dateToJson, isStandardDate } from "../../common/date_json.ts";
import type { Shape } from "../../schema/shape.ts";
import { isPlainList, isPlainObject, type PlannedField, planSteps, type Steps } from "./planner.ts";

/** Gives `undefined` for a value that does not have the planned shape. */
type Copy = (value: unknown) => unknown;

function copyAtom(value: unknown): unknown {
  if (typeof value === "string" || typeof value === "number") return value;
  if (typeof value === "boolean" || value === null) return value;
  if (typeof value === "bigint") return `${value}`;
  if (isStandardDate(value)) return dateToJson(value);
}

function copyList(items: unknown, copyItem: Copy): unknown {
  if (items === null) return null;
  if (!isPlainList(items)) return;
  const copies = new Array(items.length);
  for (let index = 0; index < items.length; index++) {
    const copy = copyItem(items[index]);
    if (copy === undefined) return;
    copies[index] = copy;
  }
  return copies;
}

function objectStep(fields: readonly PlannedField<Copy>[]): Copy {
  return function copyObject(object): unknown {
    if (!isPlainObject(object)) return copyList(object, copyObject);
    const copies: Record<string, unknown> = {};
    for (let index = 0; index < fields.length; index++) {
      const { name, optional, step } = fields[index]!;
      const value = object[name];
      if (value === undefined && optional) continue;
      // Named, the commonest function can be inlined.
      const copy = step === copyAtom ? copyAtom(value) : step(value);
      if (copy === undefined) return;
      copies[name] = copy;
    }
    return copies;
  };
}

const STEPS: Steps<Copy> = {
  atom: copyAtom,
  object: objectStep,
  list: (copyItem) => (items) => copyList(items, copyItem),
};

export function copyingSerializer(shape: Shape): ((value: unknown) => string | undefined) | undefined {
  const copy = planSteps(shape, STEPS);
  return copy && ((value) => JSON.stringify(copy(value)));
}
