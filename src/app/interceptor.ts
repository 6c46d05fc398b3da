import type { Args, Values } from "../args/arg.ts";
import type { Contract } from "../args/contract.ts";
import type { Capture, Undescribed, Uses } from "../args/description.ts";
import type { MaybePromise } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";
import type { Answer } from "../results/values.ts";

/** How a request ended. */
export interface Outcome {
  readonly response: Response;
  /** What was thrown, if anything. */
  readonly error: unknown;
  /** The error was deliberate, or an error handler answered it. `false` where there was none. */
  readonly handled: boolean;
  /** Milliseconds from the start of the first interceptor until the response was known. A stream may go on after it. */
  readonly duration: number;
}

/** What a one-line hook gives by the way, as from `log.push()` or `attributes.set()`. Nothing here looks like a refusal. */
type NoAnswer = void | true | number | ReadonlyMap<unknown, unknown>;

/** Runs around the handlers of an app, a group or a route. */
export interface Interceptor<A extends Args = Args, Description = Undescribed> extends Contract {
  /** Patterns of the paths that it runs for. `/x/*` covers `/x` too. By default it runs for all. */
  readonly include?: string | readonly string[];
  /** Patterns of the paths that it leaves alone. */
  readonly exclude?: string | readonly string[];
  /** What its hooks need. The handler can still read the same values, and the body. */
  readonly args?: A;
  /**
   * Holds its own other hooks and all later steps. `next()` runs them, error handlers included, and never rejects for
   * their failure. What it throws, or an answer that it returns, replaces their answer.
   */
  around?(context: Context, next: () => Promise<Outcome>, args: Values<A>): MaybePromise<Answer | Outcome | NoAnswer>;
  /** Runs in order, and may answer in the handler's place. To refuse, throw or return an answer, never `false`. */
  before?(context: Context, args: Values<A>): MaybePromise<Answer | NoAnswer>;
  /** Runs in reverse once the handler has succeeded, and may replace its result. */
  after?(context: Context, result: unknown, args: Values<A>): MaybePromise<Answer | NoAnswer>;
  /** Runs in reverse wherever `before` passed, whatever happened next. Its own failure is only reported. */
  complete?(context: Context, outcome: Outcome, args: Values<A>): unknown;
  /** Only for the type checker. */
  readonly "~description"?: Description;
}

/** Types an interceptor's hooks from its `args`. One without `args` can be a plain object. */
export function interceptor<A extends Args = Record<never, never>, const Hooks extends object = object>(
  hooks: Interceptor<A> | Capture<Hooks>,
): Interceptor<Args, Undescribed | Uses<A, Hooks>> {
  return hooks as Interceptor;
}
