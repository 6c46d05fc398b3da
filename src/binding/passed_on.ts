// What a user's preprocessing passes on is converted from within validation. Binding leaves the means for that here.
import type { Field } from "../http/urlencoded.ts";
import { shapeOf } from "../schema/read.ts";
import type { ConvertPassedOn, Schema, Shape } from "../schema/shape.ts";
import { Refusal } from "../schema/supervision/refusal.ts";
import type { ValidationContext } from "./context.ts";
import type { Conversion } from "./conversions.ts";

type Convert = (value: unknown, context: ValidationContext) => unknown;

interface PipeConversion {
  readonly convert: Convert | undefined;
  /** The user's conversion, or none, for each field that the pipe serves. */
  readonly byField?: Set<Conversion | undefined>;
}

/** The conversions for the pipes of one argument's schema. */
export interface PassedOn {
  readonly pipes: WeakMap<Schema, PipeConversion>;
  /** The field that each file came in, which also holds its bytes. */
  readonly files: WeakMap<object, Field>;
  /** Compiles the conversion for a pipe's target. It is absent until binding has met a preprocessing. */
  compile?: (target: Shape) => Convert | undefined;
}

/** The context of a whole value, which binding hands on to validation. */
export interface RootContext extends ValidationContext {
  passedOn?: ConvertPassedOn | undefined;
}

export function createPassedOn(): PassedOn {
  return { pipes: new WeakMap(), files: new WeakMap() };
}

/** A lazy schema may build its pipes anew for validation, which then meets one that binding has not seen. */
function conversionOf(pipe: Schema, { pipes, compile }: PassedOn): Convert | undefined {
  if (!pipes.has(pipe)) {
    const { preprocess } = shapeOf(pipe);
    pipes.set(pipe, { convert: preprocess?.pipe === pipe ? compile!(preprocess.target) : undefined });
  }
  return pipes.get(pipe)!.convert;
}

/** Gives validation its way to convert, where there is preprocessing. Call it after binding, which may find that. */
export function passedOnConverter(passedOn: PassedOn, root: ValidationContext): ConvertPassedOn | undefined {
  if (!passedOn.compile) return;
  const { translation, wasRounded } = root;
  return (pipe, value) => {
    const convert = conversionOf(pipe, passedOn);
    if (!convert) return value;
    // Only the schema knows the place, so it is left to report a mistake.
    const context: ValidationContext = { path: [], translation, wasRounded };
    const converted = convert(value, context);
    const refused = context.errors?.find((error) => error.final);
    return refused ? new Refusal(refused.detail) : converted;
  };
}
