import { isPromise, type MaybePromise } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import { toSchemaIssue } from "../schema/issues.ts";
import { shapeOf } from "../schema/read.ts";
import type { Schema, Shape } from "../schema/shape.ts";
import { compileValidate, type Result } from "../schema/validate.ts";
import type { ValidationContext } from "./context.ts";
import { restoreKept } from "./existing.ts";
import { mergeIssues, type Origin, type Reword } from "./issues.ts";
import type { RootContext } from "./passed_on.ts";
import { withoutSecrets } from "./secrets.ts";

/** Validates a bound value. Gives the schema's output, or a {@linkcode Failure}. */
export type Validator = (input: unknown, context: RootContext) => MaybePromise<unknown>;

export function createValidator(schema: Schema, origin: Origin): Validator {
  const validate = compileValidate(schema, origin.secret ? undefined : () => shapeOf(schema));
  const censor = origin.secret ? withoutSecrets(schema) : undefined;
  let outputShape: Shape | undefined;

  function conclude(result: Result, input: unknown, context: ValidationContext): unknown {
    if (result.issues || context.errors?.some((error) => error.final)) {
      // A copy, since ArkType's issues are an array of its own kind.
      const found = [...result.issues ?? []].map(toSchemaIssue);
      const { translation } = context;
      const reword: Reword | undefined = translation && ((issue, index, bindingError) => {
        const schemaIssue = result.issues?.[index];
        return translation.issue(issue, { schema, input, secret: origin.secret, schemaIssue, bindingError });
      });
      return new Failure(mergeIssues(censor ? censor(found, input) : found, input, context, origin, reword), input);
    }
    if (!context.kept) return result.value;
    outputShape ??= shapeOf(schema, "output");
    return restoreKept(input, result.value, context.kept, outputShape);
  }

  return (input, context) => {
    const result = validate(input, context.passedOn);
    return isPromise(result) ? result.then((late) => conclude(late, input, context)) : conclude(result, input, context);
  };
}
