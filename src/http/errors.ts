import { clip } from "../common/messages.ts";
import type { HeadersLike } from "./headers.ts";
import { countIssues, type Issue, writeProblem } from "./problem.ts";
import { previewOf } from "./response.ts";

export type { Issue };

/** What an {@linkcode HttpError} adds to its answer. */
export interface HttpErrorOptions extends ErrorOptions {
  /** Response headers, such as `WWW-Authenticate`. */
  readonly headers?: HeadersLike;
  /** Further members of the problem document, such as `type`, or another `title`. */
  readonly problem?: Readonly<Record<string, unknown>>;
}

export function checkErrorStatus(status: number): void {
  if (Number.isInteger(status) && status >= 400 && status <= 599) return;
  throw new RangeError(`An HttpError's status is 400 to 599, not ${status}`);
}

/** A deliberate failure, answered as RFC 9457 problem details. The client sees its `detail`. */
export class HttpError extends Error {
  override name = "HttpError";
  /** The answer's status, from 400 to 599. */
  readonly status: number;
  /** The cause, in words for the client. */
  readonly detail: string | undefined;
  /** Headers of the answer. */
  readonly headers: HeadersLike | undefined;
  /** Further members of the problem document. */
  readonly problem: Readonly<Record<string, unknown>> | undefined;

  constructor(status: number, detail?: string, options?: HttpErrorOptions) {
    super(detail ?? `HTTP ${status}`, options);
    checkErrorStatus(status);
    this.status = status;
    this.detail = detail;
    this.headers = options?.headers;
    this.problem = options?.problem;
  }

  /** Its problem details. Hono's own error handler also answers with this. */
  getResponse(): Response {
    return previewOf(writeProblem(this));
  }
}

/** The 400 for bad arguments. Thrown by a `derive` or a resolver, its issues join those of the other arguments. */
export class ArgumentError extends HttpError {
  override name = "ArgumentError";
  /** Every bad value, from every source. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(400, countIssues(issues));
    this.issues = issues;
  }
}

/** Bad input as data. It stands in for an `ArgumentError`, whose stack trace costs more than a whole request. */
export class Failure {
  readonly issues: readonly Issue[];
  /** What was sent, converted where possible. */
  readonly input: unknown;

  constructor(issues: readonly Issue[], input?: unknown) {
    this.issues = issues;
    this.input = input;
  }
}

/** A client's text, fit to stand in a message. */
export function quote(text: string): string {
  return `"${clip(text, 60)}"`;
}

export function unsupportedType(sent: string | null | undefined, accepted: readonly string[]): HttpError {
  const list = accepted.join(", ");
  const cause = sent ? `Cannot read the type ${quote(sent)}` : "No Content-Type was given";
  return new HttpError(415, `${cause}: send ${list}`, { headers: { accept: list } });
}

export function notAcceptable(offers: readonly string[]): HttpError {
  return new HttpError(406, `Can only answer with ${offers.join(", ")}`, { headers: { vary: "Accept" } });
}
