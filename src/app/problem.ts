import type { ProblemType } from "../args/contract.ts";
import { chain, isPromise, type MaybePromise, noop } from "../common/maybe.ts";
import { misdeclared } from "../common/messages.ts";
import { toWire } from "../common/wire.ts";
import { checkErrorStatus, HttpError, type HttpErrorOptions } from "../http/errors.ts";
import { mergeHeaders } from "../http/headers.ts";
import { PENDING, titleOf } from "../http/problem.ts";
import { compileReturns } from "../results/returns.ts";
import type { Infer, Schema } from "../schema/shape.ts";

/** The options of {@linkcode problem}. */
export interface ProblemOptions<Members extends Schema | undefined = Schema | undefined> {
  /** The same for each of its answers. By default it is the status's own phrase. */
  readonly title?: string;
  /** An object schema. It types the further members, and drops those that it does not declare. */
  readonly members?: Members;
  /** Headers for each of its answers, such as `WWW-Authenticate`. */
  readonly headers?: Readonly<Record<string, string>>;
}

/** An error of a class that {@linkcode problem} made. */
export interface Problem<Status extends number = number, Type extends string = string, Members = unknown>
  extends HttpError {
  readonly status: Status;
  readonly type: Type;
  /** As they were given. */
  readonly members: Members;
}

/** What {@linkcode problem} gives: a class to throw, and an entry for `throws`. */
export interface ProblemClass<Status extends number, Type extends string, Members extends Schema | undefined>
  extends ProblemType<Status, Type, Members> {
  new (
    ...parameters: Members extends Schema
      ? [members: Infer<Members>, detail?: string, options?: Omit<HttpErrorOptions, "problem">]
      : [detail?: string, options?: Omit<HttpErrorOptions, "problem">]
  ): Problem<Status, Type, Members extends Schema ? Infer<Members> : undefined>;
}

const STANDARD_MEMBERS = ["type", "title", "status", "detail"];

/** Gives the function that makes members fit to send. */
function compileMembers(schema: Schema, where: string): (members: unknown) => MaybePromise<unknown> {
  const { value: filter, fields, forms } = compileReturns(schema, false, where);
  if (forms?.some((form) => form !== "object")) misdeclared(where, "members must be an object schema");
  const taken = fields?.find((name) => STANDARD_MEMBERS.includes(name));
  if (taken) misdeclared(where, `every problem has a "${taken}". Give the member another name`);
  return (members) => chain(filter(members), toWire);
}

/**
 * Declares a kind of error, as a subclass of `HttpError`. Named in `throws`, it reaches OpenAPI and the client.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { post, problem } from "handspring";
 *
 * const SoldOut = problem(409, "/problems/sold-out", { title: "Sold out", members: v.object({ sku: v.string() }) });
 *
 * post("/orders", { throws: [SoldOut] }, () => {
 *   throw new SoldOut({ sku: "A1" }, "The last one has gone");
 * });
 * ```
 */
export function problem<
  const Status extends number,
  const Type extends string,
  Members extends Schema | undefined = undefined,
>(status: Status, type: Type, options: ProblemOptions<Members> = {}): ProblemClass<Status, Type, NoInfer<Members>> {
  checkErrorStatus(status);
  if (typeof type !== "string" || !type) misdeclared("problem()", 'it needs a type, such as "/problems/sold-out"');
  const { title = titleOf(status), members: schema, headers: standing } = options;
  const prepare = schema && compileMembers(schema, `The problem ${type}`);

  function headersOf(own: HttpErrorOptions["headers"]): HttpErrorOptions["headers"] {
    if (!standing) return own;
    const headers = new Headers(own);
    mergeHeaders(headers, new Headers(standing));
    return headers;
  }

  class DeclaredProblem extends HttpError {
    static readonly status = status;
    static readonly type = type;
    static readonly title = title;
    static readonly members = schema;
    static readonly headers = standing;

    readonly type = type;
    readonly members: unknown;

    constructor(...parameters: unknown[]) {
      const members = schema ? parameters.shift() : undefined;
      const [detail, given] = parameters as [string?, HttpErrorOptions?];
      const document = { type, title };
      super(status, detail, { ...given, headers: headersOf(given?.headers), problem: document });
      this.message = detail ?? title;
      this.members = members;

      // An open schema must not let a member pass for a standard one.
      const added = chain(prepare?.(members), (kept) => Object.assign(document, kept, { type, title, detail }));
      // The schema may be async, and a constructor cannot wait. The app does, before it answers.
      if (isPromise(added)) Object.assign(this, { [PENDING]: added })[PENDING].catch(noop);
    }
  }
  return DeclaredProblem as unknown as ProblemClass<Status, Type, Members>;
}
