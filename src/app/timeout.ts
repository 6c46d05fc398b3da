import { HttpError } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { isPromise, type MaybePromise } from "../http/maybe.ts";
import { discardResult } from "../results/write.ts";

/** Timers take no more than this, and fire at once past it. */
const LONGEST_MS = 2 ** 31 - 1;

/** Rejects with the 503 once the time is up. What comes later is let go, or reported if it is a real failure. */
export function withTimeout<T>(work: MaybePromise<T>, ms: number, exchange: Exchange): MaybePromise<T> {
  if (!isPromise(work) || ms > LONGEST_MS) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      const detail = `The request is past the "timeout" limit of ${ms} ms`;
      exchange.expired = true;
      reject(new HttpError(503, detail));
      exchange.abort(new DOMException(detail, "TimeoutError"));
    }, ms);
    work.then((value) => {
      clearTimeout(timer);
      if (exchange.expired) discardResult(value);
      resolve(value);
    }, (error) => {
      clearTimeout(timer);
      if (exchange.expired && !(error instanceof HttpError)) exchange.report(error);
      reject(error);
    });
  });
}
