// The schemas and actions of valibot as validation sees them, and how they nest.
import { isObject, type Schema } from "../../shape.ts";
import { isAsyncFunction } from "../../supervision/promises.ts";
import type { Frame } from "../../supervision/supervisor.ts";

export interface Issue {
  readonly kind: string;
  readonly message: string;
  readonly path?: { readonly key: unknown }[];
}

export interface Dataset {
  value: unknown;
  typed?: boolean;
  issues?: Issue[];
}

export interface Config {
  readonly "~frame"?: Frame;
  /** valibot takes an array for an object or a record, which an argument must not. */
  readonly "~refusesArrays"?: boolean;
  /** The pipe that the schema stands in, if it stands directly in one. */
  readonly "~pipe"?: Step | undefined;
  readonly abortEarly?: boolean;
}

export type Runner = (this: Step, dataset: Dataset, config: Config) => Dataset | Promise<Dataset>;

/** A schema or an action. */
export interface Step extends Schema, Record<string, unknown> {
  readonly kind: string;
  readonly type: string;
  readonly pipe?: readonly Step[];
  readonly getter?: (input: unknown) => Step | Promise<Step>;
  "~run": Runner & { readonly owner?: Step; readonly original?: Runner };
}

export const CONTAINER = /^(array|record|set|map)$|object|tuple/;
/** Actions that may add an issue for each item. */
const LOOPING_ACTION = /^(check_items|raw_check|raw_transform)$/;

function stepsIn(...candidates: unknown[]): Step[] {
  return candidates.flat().filter((it): it is Step => isObject(it) && "~run" in it);
}

/** The schemas that run once for each member of a collection. */
export function memberSteps({ item, key, value, rest }: Step): Step[] {
  return stepsIn(item, key, value, rest);
}

export function otherSteps({ pipe, wrapped, items, options, entries }: Step): Step[] {
  return stepsIn(pipe ?? [wrapped, items, options, Object.values(entries ?? {})].flat());
}

export function takesAnything({ type }: Step): boolean {
  return /^(unknown|any|custom)$/.test(type);
}

/** The schema that a pipe's preprocessing passes its value on to. */
export function targetOf({ pipe }: Step): Step | undefined {
  return pipe?.find((step) => step.kind === "schema" && !takesAnything(step));
}

export function isLeaf(step: Step): boolean {
  if (step.kind !== "schema") return !LOOPING_ACTION.test(step.type);
  return !CONTAINER.test(step.type) && !step.getter && !otherSteps(step).length;
}

/** A flat schema needs no supervision: its issues are few, whatever the value, and it has no preprocessing. */
export function isFlat(step: Step): boolean {
  if (step.kind !== "schema") return isLeaf(step);
  const mayHoldMany = CONTAINER.test(step.type) || step.getter;
  return !mayHoldMany && !takesAnything(step) && otherSteps(step).every(isFlat);
}

/** A step whose promise valibot would take for success, because it or the schema around it is not async. */
export function findUnawaited(root: Step): Step | undefined {
  const steps = new Set([root]);
  for (const step of steps) {
    if (!step.async && isAsyncFunction(step.requirement ?? step.check)) return step;
    for (const inner of [...memberSteps(step), ...otherSteps(step)]) {
      if (inner.async && !step.async) return inner;
      steps.add(inner);
    }
  }
}
