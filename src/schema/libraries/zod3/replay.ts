// zod 3 learns that a schema is async by meeting a promise, and must then start again. The calls that the first
// attempt made to the user's code are recorded, and answer for it in the second.
import { andThen, markHandled } from "../../supervision/promises.ts";
import { MAX_ISSUES } from "../../supervision/supervisor.ts";

interface CallContext {
  readonly path: readonly unknown[];
  addIssue(issue: unknown): void;
}

/** A refinement, a transform or a preprocessor. */
export type Callback = (value: unknown, context: CallContext) => unknown;

interface Call {
  readonly callback: Callback;
  readonly path: string;
  readonly issues: readonly unknown[];
  readonly output: unknown;
}

/** The calls of one validation. */
export interface Recording {
  readonly calls: Call[];
  hasMetPromise: boolean;
}

/** A promise all but always comes from the first call of its function. */
const MAX_CALLS = 256;

export function record(recording: Recording, callback: Callback, value: unknown, context: CallContext): unknown {
  const issues: unknown[] = [];
  const { path } = context;
  const addIssue = (issue: unknown): void => {
    if (issues.length < MAX_ISSUES) issues.push(issue);
    context.addIssue(issue);
  };
  const output = markHandled(callback(value, { path, addIssue }));
  const isPromise = output instanceof Promise;
  if (isPromise || recording.calls.length < MAX_CALLS) {
    recording.calls.push({ callback, path: JSON.stringify(path), issues, output });
  }
  if (!isPromise) return output;
  recording.hasMetPromise = true;
  throw new Error("The schema is async");
}

export function replay({ calls }: Recording, callback: Callback, value: unknown, context: CallContext): unknown {
  const at = calls.findIndex((call) => call.callback === callback && call.path === JSON.stringify(context.path));
  const [call] = at < 0 ? [] : calls.splice(at, 1);
  if (!call) return markHandled(callback(value, context));
  return markHandled(andThen(call.output, (output) => {
    for (const issue of call.issues) context.addIssue(issue);
    return output;
  }));
}
