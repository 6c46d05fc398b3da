// An interceptor's `around`, which holds the rest of a request inside a function of the user's.
import { attempt, chain, isPromise, type MaybePromise, noop } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import { previewOf, type Written } from "../http/response.ts";
import type { Answer } from "../results/values.ts";
import type { Outcome } from "./interceptor.ts";
import { recover } from "./recovery.ts";
import { type Attempt, outcomeOf, type RequestState } from "./state.ts";

interface Around {
  /** Calls the user's hook, and gives the answer that it returns, if it returns one. */
  readonly hook: (next: () => Promise<Outcome>) => Promise<Answer | undefined>;
  /** The interceptor's other hooks, and all later steps. */
  readonly runInside: () => MaybePromise<Attempt>;
  /** The interceptor's place in its chain, from 1. A timeout gives up the deepest work first. */
  readonly depth: number;
}

/** Runs what is inside the hook to its answer, whatever that throws. */
function answerInside(state: RequestState, { runInside, depth }: Around): MaybePromise<Written> {
  const runInTime = (): MaybePromise<Attempt> => {
    const work = runInside();
    return state.deadline && isPromise(work) ? state.deadline.race(work, depth) : work;
  };
  const result = attempt(runInTime, (error) => recover(state, error));
  return chain(result, (settled) => settled instanceof Failure ? recover(state, settled) : settled);
}

export async function runAround(state: RequestState, around: Around): Promise<Written> {
  const { exchange, plan } = state;
  let inner: MaybePromise<Written> | undefined;
  let open = true;

  async function runNext(): Promise<Outcome> {
    if (!open) throw new TypeError("An interceptor's around may call next() once, and only before it ends");
    open = false;
    exchange.throwIfTimedOut();
    inner = answerInside(state, around);
    return outcomeOf(state, previewOf(await inner));
  }

  function next(): Promise<Outcome> {
    const outcome = runNext();
    // The hook may never wait for it.
    outcome.catch(noop);
    return outcome;
  }

  try {
    const own = await around.hook(next).finally(() => {
      open = false;
      return inner;
    });
    const written = await inner;
    if (written && (!own || own === previewOf(written))) return written;
    if (own) return plan.writeAnswer(own, exchange, {});
  } catch (error) {
    // Throwing the outcome's error is how a transaction is rolled back. That error has its answer already.
    if (inner && state.fault && error === state.fault.error) return inner;
    throw error;
  }
  throw new TypeError("An interceptor's around neither called next() nor returned an answer");
}
