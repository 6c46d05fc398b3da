type Success = { readonly ok: true; readonly data: unknown };
type Failure = { readonly ok: false; readonly status: number; readonly error: unknown; readonly response: Response };

const LONGEST_MESSAGE = 500;

/** What {@linkcode unwrap} throws for an answer that is not ok. */
export class AnswerError extends Error {
  override name = "AnswerError";
  /** The answer's status. */
  declare readonly status: number;
  /** The answer's `error`. */
  declare readonly error: unknown;
  /** Its body has been read. */
  declare readonly response: Response;

  constructor({ status, error, response }: Omit<Failure, "ok">) {
    const text = JSON.stringify(error, (_, value) => typeof value === "bigint" ? `${value}` : value);
    super(`HTTP ${status}: ${text}`.slice(0, LONGEST_MESSAGE));
    Object.assign(this, { status, error, response });
  }
}

/**
 * The data of an answer, or a promise of that for a promise of one. An answer that is not ok is thrown as an
 * {@linkcode AnswerError}.
 *
 * @example
 * ```ts
 * import { get } from "handspring";
 * import { createClient, unwrap } from "handspring/client";
 *
 * const routes = [get("/names", () => ["Ada"])];
 *
 * const names: string[] = await unwrap(createClient<typeof routes>()["/names"].get());
 * ```
 */
export function unwrap<Answer extends Success | Failure>(answer: Answer): Extract<Answer, Success>["data"];
export function unwrap<Answer extends Success | Failure>(
  answer: PromiseLike<Answer>,
): Promise<Extract<Answer, Success>["data"]>;
export function unwrap(answer: Success | Failure | PromiseLike<Success | Failure>): unknown {
  if ("then" in answer) return answer.then(unwrap);
  if (!answer.ok) throw new AnswerError(answer);
  return answer.data;
}
