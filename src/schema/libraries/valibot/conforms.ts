// The quick test for plainly valid input, from valibot's schemas and actions.
import type { Schema } from "../../shape.ts";
import {
  allOf,
  type Bounds,
  type FieldTest,
  isBoolean,
  listWith,
  noBounds,
  numberWithin,
  objectWith,
  stringWithin,
} from "../../supervision/conformance.ts";
import type { Conforms } from "../interface.ts";

/** A valibot schema or action. Each `type` has only its own properties. */
interface Step {
  readonly kind: string;
  readonly type: string;
  readonly async?: boolean;
  readonly pipe?: readonly Step[];
  readonly entries: Record<string, Step>;
  readonly item: Step;
  readonly wrapped: Step;
  readonly default?: unknown;
  readonly requirement: number;
  "~run"(dataset: object, config: object): { readonly issues?: unknown };
}

/** What the `min_` and `max_` actions that become bounds are named after, for each type of schema. */
const MEASURES: Readonly<Record<string, string>> = { number: "value", string: "length" };

function compileObject({ entries }: Step): Conforms | undefined {
  const fields: FieldTest[] = [];
  for (const [name, entry] of Object.entries(entries)) {
    const conforms = compile(entry);
    if (!conforms) return;
    const isOmissible = /^(optional|nullish)$/.test(entry.type) && entry.default === undefined;
    fields.push({ name, conforms, isOmissible });
  }
  return objectWith(fields);
}

function compileNullish({ type, wrapped, default: fallback }: Step): Conforms | undefined {
  const inner = compile(wrapped);
  if (!inner) return;
  const takesNull = type !== "optional";
  const takesUndefined = type !== "nullable";
  return (value) => {
    const isEmpty = value === null ? takesNull : value === undefined && takesUndefined;
    // A default would change the value.
    return isEmpty ? fallback === undefined : inner(value);
  };
}

/** Adds an action to the bounds of a number or a string, where it is one. */
function tighten(bounds: Bounds, { type, requirement }: Step, schemaType: string): boolean {
  const measure = MEASURES[schemaType];
  if (type === `min_${measure}`) bounds.min = Math.max(bounds.min, Number(requirement));
  else if (type === `max_${measure}`) bounds.max = Math.min(bounds.max, Number(requirement));
  else if (type === "integer" && schemaType === "number") bounds.isInteger = true;
  else return false;
  return true;
}

function compilePipe([schema, ...actions]: readonly Step[], bounds: Bounds): Conforms | undefined {
  const others = actions.filter((action) => action.kind !== "metadata" && !tighten(bounds, action, schema!.type));
  const tests = [compile(schema!, bounds), ...others.map((action) => compile(action))];
  return tests.every((test) => !!test) ? allOf(tests) : undefined;
}

/** Gives nothing for a step that changes values or runs the user's code, which must not run twice. */
function compile(step: Step, bounds = noBounds()): Conforms | undefined {
  const { kind, type, pipe } = step;
  if (step.async || "fallback" in step) return;
  if (pipe) return compilePipe(pipe, bounds);
  switch (type) {
    case "string":
      return stringWithin(bounds);
    case "number":
      return numberWithin(bounds);
    case "boolean":
      return isBoolean;
    case "integer":
      return numberWithin({ ...bounds, isInteger: true });
    case "object":
    case "strict_object":
      return compileObject(step);
    case "array": {
      const item = compile(step.item);
      return item && listWith(item);
    }
    case "optional":
    case "nullable":
    case "nullish":
      return compileNullish(step);
  }
  if (
    kind === "validation" ? /check|_item$/.test(type) : !/^(bigint|date|file|blob|literal|picklist|enum)$/.test(type)
  ) {
    return;
  }
  return (value) => !step["~run"]({ typed: true, value }, {}).issues;
}

export function compileValibotConforms(schema: Schema): Conforms | undefined {
  return compile(schema as Schema & Step);
}
