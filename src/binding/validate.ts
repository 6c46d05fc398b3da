// Validation, with two cares that only valibot needs or allows.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { chain, type MaybePromise } from "../http/maybe.ts";
import type { Schema } from "../schema/shape.ts";
import type { Run } from "./run.ts";

type Result = StandardSchemaV1.Result<unknown>;

interface Valibot {
  readonly kind: string;
  readonly type: string;
  entries?: Record<string, Valibot>;
  getter?: (input: unknown) => MaybePromise<Valibot>;
  "~run"(dataset: { value: unknown }, config: object): MaybePromise<Result>;
}

/** valibot asks whether to go on a few times for each issue that it finds. */
const PATIENCE = 100_000;

export const NOT_AN_OBJECT = "Expected an object, not an array";

/** A copy whose objects and records refuse an array. A pipe keeps its steps to itself, so only its top is guarded. */
function refusingArrays<T>(given: T): T {
  if (Array.isArray(given)) return given.map(refusingArrays) as T;
  const schema = given as Valibot | undefined;
  if (schema?.kind !== "schema") return given;
  const copy: Valibot & Record<string, unknown> = { ...schema };
  for (const key of ["wrapped", "item", "items", "value", "rest", "options"]) copy[key] = refusingArrays(copy[key]);
  copy.entries &&= Object.fromEntries(refusingArrays(Object.entries(copy.entries)));
  copy.getter &&= (input) => chain(schema.getter!(input), refusingArrays);
  if (/object|record/.test(schema.type)) {
    copy["~run"] = (dataset, config) =>
      Array.isArray(dataset.value)
        ? { ...dataset, typed: false, issues: [{ kind: "schema", message: NOT_AN_OBJECT }] }
        : schema["~run"].call(copy, dataset, config);
  }
  return copy as T;
}

export function createValidator(schema: Schema): (value: unknown, run: Run) => MaybePromise<Result> {
  const standard = schema["~standard"];
  let guarded: Schema | undefined;
  return (value, { large, ambiguous }) => {
    if (!(large || ambiguous) || standard.vendor !== "valibot") return standard.validate(value);
    // Large input may hold millions of mistakes, whose issues would take gigabytes. The other libraries cannot be stopped.
    let asked = 0;
    const config = {
      get abortEarly(): boolean {
        return ++asked > PATIENCE;
      },
    };
    const runner = (ambiguous ? guarded ??= refusingArrays(schema) : schema) as Schema & Valibot;
    return chain(runner["~run"]({ value }, config), (result) => {
      if (!result.issues || asked > PATIENCE) return result;
      // Only the standard way words its messages by the user's global settings.
      return chain(standard.validate(value), (worded) => worded.issues ? worded : result);
    });
  };
}
