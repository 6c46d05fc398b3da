import { chain } from "../common/maybe.ts";
import { Failure, type Issue } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { isObject, type Schema } from "../schema/shape.ts";
import type { Arg, ValueOf, VariableOf } from "./arg.ts";
import type { DescriptionOf, Undescribed } from "./description.ts";
import { lookUp } from "./lookup.ts";
import { builtIn, type Site } from "./site.ts";

/** What was sent for a `T`. Any part of it may be missing, or be text that could not be converted. */
export type Sent<T> =
  | undefined
  | (T extends Date | Blob | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> ? T | string
    : T extends readonly (infer Item)[] ? Sent<Item>[]
    : T extends object ? { [K in keyof T]?: Sent<T[K]> }
    : T | string);

/** What a {@linkcode checked} argument gives. */
export type Checked<T> =
  | { readonly ok: true; readonly value: T }
  | { readonly ok: false; readonly issues: readonly Issue[]; readonly input: Sent<T> };

/** Where a {@linkcode Checked} came from, so that `handspring/forms` can find the text as it was typed. */
export interface Submission {
  readonly arg: object;
  readonly site: Site;
  readonly exchange: Exchange;
}

export const SUBMISSION = Symbol.for("handspring.submission");

/** The property is hidden, so that a result which is logged, compared or sent holds no more than its type says. */
export function withSubmission<T extends object>(result: T, submission: Submission | undefined): T {
  return Object.defineProperty(result, SUBMISSION, { value: submission });
}

/** The binder leaves `undefined` where a required field was not sent. */
export function withoutGaps(value: unknown, depth: number): unknown {
  if (!depth || !isObject(value)) return value;
  if (Array.isArray(value)) return value.map((item) => withoutGaps(item, depth - 1));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const sent = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(sent.map(([key, field]) => [key, withoutGaps(field, depth - 1)]));
}

/** Hands an argument's issues to the handler instead of answering 400. Limits, 415 and an unreadable body still refuse. */
export function checked<A extends Arg<unknown, string> | Schema>(
  arg: A,
): Arg<Checked<ValueOf<A>>, NoInfer<VariableOf<A>>, Undescribed | NonNullable<DescriptionOf<A>>> {
  return builtIn({ kind: "checked", arg }, (site) => {
    const resolve = lookUp(arg, site);
    const { depth } = site.scope.settings.limits;
    return (exchange) =>
      chain(resolve(exchange), (value) => {
        const submission = { arg, site, exchange };
        if (!(value instanceof Failure)) return withSubmission({ ok: true, value }, submission);
        // No body at all is as unreadable as a malformed one.
        if (value.input === undefined && value.issues[0]?.in === "body") return value;
        return withSubmission({ ok: false, issues: value.issues, input: withoutGaps(value.input, depth) }, submission);
      });
  });
}
