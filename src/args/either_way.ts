// Some arguments take an object under their own name as well as from the whole source. Each request shows which.
import { splitKey } from "../binding/keys.ts";
import { namedNode } from "../binding/sources.ts";
import type { Translation } from "../binding/translation.ts";
import { attempt, chain } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import type { Field } from "../http/urlencoded.ts";
import {
  fieldNames,
  isObject,
  isScalar,
  members,
  type ResolvedShape,
  type Schema,
  type Shape,
} from "../schema/shape.ts";
import { validate } from "../schema/validate.ts";

/** Binds and validates the fields of a source. `existing` is the value of `into`. */
export type Take = (fields: readonly Field[] | undefined, translation?: Translation, existing?: unknown) => unknown;

export interface Ways {
  readonly name: string;
  readonly named: Take;
  readonly whole: Take;
}

function hasMembers(field: Shape | undefined): boolean {
  return !!field && !members(field).every(isScalar);
}

/** For an object schema. Plain text under the name counts only where the user's preprocessing may make it an object. */
export function wholeUnlessNamed(shape: Shape, { name, named, whole }: Ways): Take {
  const declared = new Set(fieldNames(shape));
  const isOwnField = (it: ResolvedShape): boolean => it.type === "object" && hasMembers(it.fields.get(name));
  function isNamed(fields: readonly Field[]): boolean {
    const { values, below } = namedNode(fields, name);
    if (below) return !members(shape).some(isOwnField);
    return !!shape.preprocess && values.length > 0 && !fields.some((field) => declared.has(splitKey(field.name)[0]));
  }
  return (fields, translation, existing) => (fields && isNamed(fields) ? named : whole)(fields, translation, existing);
}

function faultsOf(result: unknown): string {
  const issues = result instanceof Failure ? result.issues : [];
  return issues.filter((issue) => issue.name).map((issue) => `${issue.name} ${issue.code}`).join();
}

/** For a schema whose shape cannot be read. Where its name is absent, it shows by its answer whether it has fields. */
export function namedUnlessObject(schema: Schema, { name, named, whole }: Ways): Take {
  /** One that passes any value on has made no object of the fields. */
  function passesTextOn(): unknown {
    return chain(validate(schema, name), (result) => !result.issues && JSON.stringify(result.value).includes(name));
  }

  function concernsFields(result: unknown): unknown {
    if (!(result instanceof Failure)) return isObject(result) && chain(passesTextOn(), (passes) => !passes);
    // Faults that an empty source has too say nothing of what was sent.
    return !!faultsOf(result) && chain(whole([]), (empty) => faultsOf(empty) !== faultsOf(result));
  }

  return (fields, translation, existing) => {
    const node = namedNode(fields ?? [], name);
    if (!fields?.length || node.values.length || node.below) return named(fields, translation, existing);
    // A schema for text may throw when it is given an object.
    const tried = attempt(() => whole(fields, translation, existing), () => undefined);
    return chain(
      tried,
      (result) => chain(concernsFields(result), (concerns) => concerns ? result : named(fields, translation, existing)),
    );
  };
}
