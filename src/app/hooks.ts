// Runs the user's hooks: an interceptor's `before`, `after` and `complete`, and those of `beforeSend`.
import { attempt, chain, each, type MaybePromise, noop } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import type { Exchange, SendHook } from "../http/exchange.ts";
import { previewOf, type Written } from "../http/response.ts";
import { errorIn, receive } from "../results/receive.ts";
import { type Answer, isAnswer } from "../results/values.ts";
import { runAround } from "./around.ts";
import type { Link } from "./chain.ts";
import type { Interceptor } from "./interceptor.ts";
import type { Values } from "./plan.ts";
import { recover } from "./recovery.ts";
import { type Attempt, outcomeOf, type RequestState } from "./state.ts";

type Handle = (state: RequestState) => MaybePromise<Attempt>;

/** Runs the route's interceptors from `index` on, and then `handle`, unless one answers or has bad arguments. */
export function intercept(state: RequestState, handle: Handle, index = 0): MaybePromise<Attempt> {
  const link = state.plan.interceptors[index];
  return link ? runInterceptor(state, link, handle, index) : handle(state);
}

function runInterceptor(state: RequestState, link: Link, handle: Handle, index: number): MaybePromise<Attempt> {
  const { exchange, plan } = state;
  const { hooks, applies, resolve } = link;
  const runRest = (): MaybePromise<Attempt> => intercept(state, handle, index + 1);
  if (applies && !applies(exchange.routing)) return runRest();

  return chain((resolve?.(exchange) ?? {}) as MaybePromise<Values | Failure>, (args) => {
    // Where no route fits there is no handler to guard, and the 404 or the preflight's answer says more.
    if (args instanceof Failure) return exchange.routing.refusal ? runRest() : args;

    const runInside = (): MaybePromise<Attempt> =>
      chain(runBefore(state, hooks, args), (early) => early ? plan.writeAnswer(early, exchange, {}) : runRest());
    if (!hooks.around) return runInside();

    exchange.throwIfTimedOut();
    return runAround(state, {
      hook: async (next) => await toAnswer(await hooks.around!(exchange, next, args), exchange),
      runInside,
      depth: index + 1,
    });
  });
}

/** What a hook's return value means: an answer, a failure, or nothing. */
function toAnswer(result: unknown, exchange: Exchange): MaybePromise<Answer | undefined> {
  if (result instanceof Error) throw result;
  if (result === false) {
    throw new TypeError("An interceptor returned false. To refuse, throw an HttpError or return a reply");
  }
  if (!isAnswer(result)) return;
  return chain(receive(result, exchange), (answer) => {
    const error = errorIn(answer);
    if (error) throw error;
    return answer as Answer;
  });
}

/** Gives the early answer of `before`. Without one, the interceptor is owed its `after` and `complete`. */
function runBefore(state: RequestState, hooks: Interceptor, args: Values): MaybePromise<Answer | undefined> {
  const { exchange } = state;
  exchange.throwIfTimedOut();
  const early = chain(hooks.before?.(exchange, args), (result) => toAnswer(result, exchange));
  return chain(early, (answer) => {
    if (answer) return answer;
    const { outcome } = state;
    // It passed after a timeout, when the others had been told already.
    if (outcome) exchange.safely(() => hooks.complete?.(exchange, outcome, args));
    else if (hooks.after || hooks.complete) state.entered = [{ hooks, args }, ...state.entered ?? []];
  });
}

/** Gives the result that the `after` hooks leave. They only see a success. */
export function runAfterHooks({ exchange, entered, fault }: RequestState, result: unknown): unknown {
  exchange.throwIfTimedOut();
  if (!entered || fault) return result;
  const done = each(entered, ({ hooks, args }) => {
    if (!hooks.after) return;
    const replacement = chain(hooks.after(exchange, result, args), (given) => toAnswer(given, exchange));
    return chain(replacement, (answer) => {
      exchange.throwIfTimedOut();
      result = answer ?? result;
    });
  });
  return chain(done, () => result);
}

/** Gives the answer that the hooks leave, since the failure of one becomes the answer. */
export function runSendHooks(state: RequestState, hooks: SendHook[], answer: Written): MaybePromise<Written> {
  const replaceAnswer = (error: unknown): MaybePromise<void> =>
    chain(recover(state, error), (replacement) => {
      answer = replacement;
    });
  const done = each(hooks.reverse(), (hook) => attempt(() => chain(hook(previewOf(answer)), noop), replaceAnswer));
  return chain(done, () => answer);
}

export function runCompleteHooks(state: RequestState, response: Response): unknown {
  const { exchange, entered } = state;
  // After a timeout, a `before` that is still running will need the outcome.
  if (!entered && !exchange.timedOut) return;
  const outcome = outcomeOf(state, response);
  state.outcome = outcome;
  return each(entered ?? [], ({ hooks, args }) => exchange.safely(() => hooks.complete?.(exchange, outcome, args)));
}
