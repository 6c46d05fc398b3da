import type { Undescribed } from "../args/description.ts";
import { chain, type MaybePromise } from "../common/maybe.ts";
import { misdeclared } from "../common/messages.ts";
import { toWire } from "../common/wire.ts";
import { toJson } from "../formats/json.ts";
import type { Context } from "../http/context.ts";
import { checkErrorStatus } from "../http/errors.ts";
import { essence, JSON_TYPE } from "../http/media_type.ts";
import type { ProblemDetails } from "../http/problem.ts";
import { compileReturns } from "../results/returns.ts";
import type { Infer, Schema } from "../schema/shape.ts";
import type { Config } from "./config.ts";
import type { DescribeFormat } from "./operation.ts";

/** The options of {@linkcode errorFormat}. */
export interface ErrorFormatOptions {
  /** The status for bad arguments. Default 400. */
  readonly invalid?: number;
  /** The media type, which must be JSON or end in `+json`. Default `application/json`. */
  readonly type?: string;
}

const WHERE = "errorFormat()";

/**
 * Replaces problem details with a shape of your own, for every error in its scope. It is for `use`. `write` never gets
 * the text of an unexpected error, and the schema filters what it gives, as `returns` would.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { createApp, errorFormat } from "handspring";
 *
 * const ApiError = v.object({ code: v.string(), message: v.string() });
 * const format = errorFormat(ApiError, ({ type, title, detail }) => ({ code: type, message: detail ?? title }));
 *
 * export default createApp({ use: [format], routes: [] });
 * ```
 */
export function errorFormat<S extends Schema>(
  schema: S,
  write: (problem: ProblemDetails, context: Context) => MaybePromise<NoInfer<Infer<S>>>,
  options: ErrorFormatOptions = {},
): Config<Undescribed | DescribeFormat<S>> {
  const { invalid = 400, type = JSON_TYPE } = options;
  checkErrorStatus(invalid);
  if (typeof write !== "function") misdeclared(WHERE, "give it a schema, and then a function that writes an error");
  if (!/^application\/([\w.-]+\+)?json$/.test(essence(type))) misdeclared(WHERE, `"${type}" is no JSON media type`);
  const filter = compileReturns(schema, false, WHERE).value;

  return {
    errorFormat: {
      schema,
      type,
      invalid,
      write(problem, context) {
        const kept = chain(write(problem, context), filter);
        return chain(kept, (value) => toJson(toWire(value)));
      },
    },
  };
}
