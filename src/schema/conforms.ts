// Most input is valid as it stands. Telling that with plain closures is several times faster than having valibot
// copy it. Whatever is not plainly valid still goes to valibot, so every verdict and message is its own.
import type { Schema } from "./shape.ts";

/** True only where the schema would take the value and give back an equal one. */
export type Conforms = (value: unknown) => boolean;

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

function both(first: Conforms, second: Conforms): Conforms {
  return (value) => first(value) && second(value);
}

function compileObject({ entries }: Step): Conforms | undefined {
  const names = Object.keys(entries);
  const fields = Object.values(entries).map(compile) as Conforms[];
  if (!fields.every(Boolean) || names.some((name) => name in {})) return;
  const omissible = Object.values(entries).map((entry) =>
    /^(optional|nullish)$/.test(entry.type) && entry.default === undefined
  );
  return (value) => {
    if ((value as object | undefined)?.constructor !== Object) return false;
    let at = 0;
    // valibot gives the keys in the schema's order, and engines read a `for in` key fastest.
    for (const name in value as object) {
      while (name !== names[at]) if (!omissible[at++]) return false;
      if (!fields[at++]!((value as Record<string, unknown>)[name])) return false;
    }
    while (omissible[at]) at++;
    return at === names.length;
  };
}

/** Gives nothing for a step that changes values or runs the user's code, which must not run twice. */
function compile(step: Step): Conforms | undefined {
  const { kind, type, pipe, requirement } = step;
  if (step.async || "fallback" in step) return;
  if (pipe) {
    const steps = pipe.filter((item) => item.kind !== "metadata").map(compile);
    return steps.every(Boolean) ? (steps as Conforms[]).reduce(both) : undefined;
  }
  switch (type) {
    case "string":
      return (value) => typeof value === "string";
    case "number":
      return Number.isFinite;
    case "integer":
      return Number.isInteger;
    case "min_value":
      return (value) => value as number >= requirement;
    case "max_value":
      return (value) => value as number <= requirement;
    case "min_length":
      return (value) => (value as string).length >= requirement;
    case "object":
    case "strict_object":
      return compileObject(step);
    case "array": {
      const item = compile(step.item);
      return item && ((value) => Array.isArray(value) && value.every(item));
    }
    case "optional":
    case "nullable":
    case "nullish": {
      const wrapped = compile(step.wrapped);
      const { default: filled } = step;
      const [none, other] = [type === "nullable" ? null : undefined, type === "optional" ? undefined : null];
      return wrapped && ((value) => value === none || value === other ? filled === undefined : wrapped(value));
    }
  }
  if (kind === "validation" ? /check|_item$/.test(type) : !/^(boolean|bigint|date|literal|picklist|enum)$/.test(type)) {
    return;
  }
  return (value) => !step["~run"]({ typed: true, value }, {}).issues;
}

export function compileConforms(schema: Schema): Conforms | undefined {
  return schema["~standard"].vendor === "valibot" ? compile(schema as Schema & Step) : undefined;
}
