import { HttpError } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { receive } from "../results/receive.ts";
import { isAnswer } from "../results/values.ts";

/** How long the 503 waits for an `around` to wind up. A rollback may be queued behind the very query that hangs. */
const GRACE_MS = 100;

/** What is thrown after the answer is only of interest if it is a real failure. */
async function reportLate(error: unknown, exchange: Exchange): Promise<void> {
  if (isAnswer(error)) await receive(error, exchange);
  else if (!(error instanceof HttpError)) exchange.report(error);
}

/** A request's timeout. Each `around` adds a level of work, and the innermost is given up first. */
export interface Deadline {
  /** The work's own outcome, or a rejection with the 503. The outermost level is 0. */
  race<T>(work: Promise<T>, level?: number): Promise<T>;
}

export function createDeadline(ms: number, exchange: Exchange): Deadline {
  /** By level, the function that gives up on work that is still running. */
  const running = new Map<number, () => void>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let timeout: HttpError | undefined;

  function expire(): void {
    const detail = `The request is past the "timeout" limit of ${ms} ms`;
    timeout = new HttpError(503, detail);
    running.get(Math.max(...running.keys()))?.();
    exchange.lifetime.timeOut(new DOMException(detail, "TimeoutError"));
    if (running.size) timer = setTimeout(() => running.forEach((giveUp) => giveUp()), GRACE_MS);
  }

  /** Tells whether the level was still waited for. */
  function leave(level: number): boolean {
    if (level === 0) clearTimeout(timer);
    return running.delete(level);
  }

  return {
    race(work, level = 0) {
      timer ??= setTimeout(expire, ms);
      return new Promise((resolve, reject) => {
        running.set(level, () => leave(level) && reject(timeout));
        work.then((value) => leave(level) && resolve(value), (error) => {
          if (leave(level)) reject(timeout && exchange.lifetime.isAbort(error) ? timeout : error);
          else exchange.safely(() => reportLate(error, exchange));
        });
      });
    },
  };
}
