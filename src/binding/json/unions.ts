// Revives a value of a union as the member that it is meant to be.
import { closest } from "../../schema/closest.ts";
import { isKeyed, isObject, type ResolvedShape } from "../../schema/shape.ts";
import { adopt, trialOf, type ValidationContext } from "../context.ts";
import type { Revive } from "./scalars.ts";

function hasTag(shape: ResolvedShape): boolean {
  if (shape.type !== "object") return false;
  return [...shape.fields.values()].some((field) => field.type === "literal" && field.values.length === 1);
}

/** `revivers` has one entry for each of the `options`, which is `undefined` where that member changes nothing. */
export function unionReviver(options: readonly ResolvedShape[], revivers: readonly (Revive | undefined)[]): Revive {
  const objects = options.filter(isKeyed);
  const differsByRules = objects.length > 1 && !objects.some(hasTag);

  function reviveAs(index: number, value: unknown, context: ValidationContext): unknown {
    const revive = revivers[index];
    return revive ? revive(value, context) : value;
  }

  /** Members with no tag may differ by their rules alone. Where they would revive a value differently, each is asked. */
  function reviveByRules(value: object, nearest: number, context: ValidationContext): unknown {
    const attempts = options.map((option, index) => {
      const trial = trialOf(context);
      return { option, trial, revived: reviveAs(index, value, trial) };
    });
    const clean = attempts.filter(({ option, trial }) => isKeyed(option) && !trial.errors);
    const differs = attempts.some(({ revived }) => revived !== value);
    const accepted = differs ? clean.find(({ option, revived }) => option.accepts?.(revived)) : undefined;
    // To revive the nearest member anew would try the unions within it, at each level of a recursive one.
    const { trial, revived } = accepted ?? attempts[nearest]!;
    adopt(context, trial);
    return revived;
  }

  function reviveNested(value: object, context: ValidationContext): unknown {
    const nearest = closest(options, value);
    // Only the outermost union tries its members, which keeps recursive ones linear.
    const triesMembers = differsByRules && !context.trials && !Array.isArray(value);
    return triesMembers ? reviveByRules(value, nearest, context) : reviveAs(nearest, value, context);
  }

  function reviveScalar(value: unknown, context: ValidationContext): unknown {
    const index = closest(options, value);
    const nearest = options[index]!;
    if (nearest.type === "number") return reviveAs(index, value, context);
    // Only its text tells whether a string is a date or a bigint.
    const revived = options.map((_, other) => reviveAs(other, value, trialOf(context))).find((it) => it !== value);
    if (revived === undefined) return reviveAs(index, value, context);
    const staysAsItIs = !revivers[index] && (nearest.accepts?.(value) ?? true);
    return staysAsItIs ? value : revived;
  }

  return (value, context) => {
    if (value == null) return value;
    return isObject(value) ? reviveNested(value, context) : reviveScalar(value, context);
  };
}
