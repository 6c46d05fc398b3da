// This folder bounds what validation can cost.
//
// A schema library keeps an object for each mistake, starts every async item at once, and may try a recursive union's
// members over and over. A few megabytes can turn any of these into gigabytes. So each nested schema is run through
// `supervise`, which bounds all three and never changes whether a value is valid.
import type { ConvertPassedOn, Schema } from "../shape.ts";

/** Past this many issues, a list or object that has already failed skips the rest of its members. */
export const MAX_ISSUES = 20_000;
/** Past this many unsettled promises, members wait for the one before them. */
const MAX_PENDING = 1_000;
/** A result that took fewer steps is cheaper to compute again than to keep. */
const COSTLY_STEPS = 32;

export const SKIPPED = "Not checked from here on, after too many mistakes";

/** What one validation was given, and has used so far. */
interface Usage {
  readonly convert: ConvertPassedOn | undefined;
  issues: number;
  pending: number;
  steps: number;
}

/** How one schema treats the schemas within it. */
export interface Role {
  /** It fails whenever one of them does, unlike a union or a fallback. */
  readonly isContainer: boolean;
  /** It tries several of them on one value. */
  readonly isUnion: boolean;
  /** Recursion may bring it the same value again. */
  readonly isMemoized: boolean;
}

/** One schema at work on one value. */
export interface Frame {
  readonly usage: Usage;
  readonly isContainer: boolean;
  /** The results by role and value, which live as long as the outermost union. */
  readonly memo: Map<Role, Map<unknown, unknown>> | undefined;
  /** How many issues its members hold. */
  issues: number;
  hasSkipped: boolean;
  /** Its latest member that gave a promise. */
  latest: Promise<unknown> | undefined;
}

/** How a library writes its results. */
export interface ResultFormat<Result> {
  readonly countIssues: (result: Result) => number;
  /** Libraries change an issue's path in place, so a result that is used twice is copied. */
  readonly copy: (result: Result) => Result;
  /** The result for a value that was not checked. The first has an issue, so no check of the user's sees the rest. */
  readonly skip: (value: unknown, isFirst: boolean) => Result;
}

/** The work of one schema on one value. */
type Task<Result> = (frame: Frame) => Result | Promise<Result>;

export function rootFrame(convert?: ConvertPassedOn): Frame {
  const usage = { issues: 0, pending: 0, steps: 0, convert };
  return { usage, isContainer: false, memo: undefined, issues: 0, hasSkipped: false, latest: undefined };
}

/** Converts the value that reaches a pipe's schema, if a user's preprocessing has passed it on. */
export function convertPassedOn({ usage }: Frame, pipe: Schema, value: unknown): unknown {
  return usage.convert ? usage.convert(pipe, value) : value;
}

function pushWithinLimit(this: unknown[], ...issues: unknown[]): number {
  return this.length > MAX_ISSUES ? this.length : Array.prototype.push.apply(this, issues);
}

/** Bounds a list that a user's own loop adds issues to. */
export function limitIssues<T extends unknown[]>(issues: T): T {
  return Object.defineProperty(issues, "push", { value: pushWithinLimit, configurable: true });
}

function runOnce<Result>(format: ResultFormat<Result>, role: Role, frame: Frame, value: unknown, run: Task<Result>) {
  const { memo, usage } = frame;
  const results = (memo!.get(role) ?? new Map()) as Map<unknown, Result | Promise<Result>>;
  memo!.set(role, results);
  let result = results.get(value);
  if (!result) {
    const stepsBefore = usage.steps;
    result = run(frame);
    if (!(result instanceof Promise) && usage.steps - stepsBefore < COSTLY_STEPS) return result;
    results.set(value, result);
  }
  return result instanceof Promise ? result.then(format.copy) : format.copy(result);
}

/** Discarded issues count no longer, while those inside a union's issue do. So does each step of a path. */
function account<Result>(format: ResultFormat<Result>, parent: Frame, frame: Frame, result: Result): Result {
  const count = format.countIssues(result);
  const held = count && Math.max(count, frame.issues + 1);
  parent.usage.issues += held - frame.issues;
  parent.issues += held;
  return result;
}

function enter<Result>(format: ResultFormat<Result>, role: Role, parent: Frame, value: unknown, run: Task<Result>) {
  const { usage } = parent;
  if (parent.isContainer && parent.issues && usage.issues > MAX_ISSUES) {
    const isFirst = !parent.hasSkipped;
    parent.hasSkipped = true;
    return format.skip(value, isFirst);
  }
  usage.steps++;
  const isNested = typeof value === "object" && value !== null;
  const startsMemo = role.isUnion && isNested && !parent.memo;
  const memo = startsMemo ? new Map() : parent.memo;
  const frame: Frame = { usage, isContainer: role.isContainer, memo, issues: 0, hasSkipped: false, latest: undefined };
  const mayRepeat = role.isMemoized && isNested && parent.memo;
  const result = mayRepeat ? runOnce(format, role, frame, value, run) : run(frame);
  if (result instanceof Promise) return result.then((late) => account(format, parent, frame, late));
  return account(format, parent, frame, result);
}

/** Runs one schema on one value, within the schema whose frame is `parent`. */
export function supervise<Result>(
  format: ResultFormat<Result>,
  role: Role,
  parent: Frame,
  value: unknown,
  run: Task<Result>,
): Result | Promise<Result> {
  const { usage, latest } = parent;
  const result = latest && usage.pending > MAX_PENDING
    ? latest.then(() => enter(format, role, parent, value, run))
    : enter(format, role, parent, value, run);
  if (!(result instanceof Promise)) return result;
  const settle = (): void => void usage.pending--;
  usage.pending++;
  parent.latest = result;
  result.then(settle, settle);
  return result;
}
