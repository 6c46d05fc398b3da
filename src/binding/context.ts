// What every step of binding shares: the findings for one value, and the signature of a step.
import type { Issue } from "../http/errors.ts";
import { type Limits, pastLimit } from "../http/limits.ts";
import type { Key } from "../schema/issues.ts";
import type { Shape } from "../schema/shape.ts";
import type { Conversion } from "./conversions.ts";
import type { Node } from "./node.ts";
import type { Translation } from "./translation.ts";

/** Something that could not be converted. The text is left in its place, for the schema to validate too. */
export interface BindingError {
  readonly path: readonly Key[];
  readonly code: Issue["code"];
  readonly detail: string;
  /** It stands even if the schema takes the text. Otherwise a schema's own fallback or coercion has the last word. */
  readonly final?: boolean;
}

/** A member of the existing value that nothing was sent for. */
export type Kept = readonly [path: readonly Key[], value: unknown];

/** What binding one value finds on the way. */
export interface ValidationContext {
  readonly path: Key[];
  errors?: BindingError[];
  /** For each list whose gaps were closed, the indices as they were sent. */
  indices?: Map<unknown, readonly number[]>;
  /** What `into` carries over from the existing value. */
  kept?: Kept[];
  /** How many unions around this place are trying out their members. */
  trials?: number;
  /** How many items splitting has made. */
  pieces?: number;
  /** How many required fields were not sent. */
  missing?: number;
  /** Whether parsing the JSON that is being read changed this large integer. */
  wasRounded?: (number: number) => boolean;
  /** The request's language, in a scope that has languages. */
  readonly translation?: Translation | undefined;
}

const MAX_ERRORS = 50_000;

/** A context in which a union tries out one member, and leaves no trace unless it is adopted. */
export function trialOf({ path, trials = 0, missing, wasRounded, translation }: ValidationContext): ValidationContext {
  return { path, trials: trials + 1, missing, wasRounded, translation };
}

export function adopt(context: ValidationContext, trial: ValidationContext): void {
  for (const error of trial.errors ?? []) keepError(context, error);
  for (const kept of trial.kept ?? []) keep(context, kept);
  for (const [list, indices] of trial.indices ?? []) keepIndices(context, list, indices);
  context.missing = trial.missing;
}

export function keep(context: ValidationContext, kept: Kept): void {
  context.kept ??= [];
  context.kept.push(kept);
}

export function keepIndices(context: ValidationContext, list: unknown, indices: readonly number[]): void {
  context.indices ??= new Map();
  context.indices.set(list, indices);
}

/** A deep error costs more to report, so fewer of them are kept. In a flood, one final error is enough to refuse. */
function keepError(context: ValidationContext, error: BindingError): void {
  context.errors ??= [];
  const { errors } = context;
  if (errors.length * Math.max(1, error.path.length) < MAX_ERRORS) errors.push(error);
  else if (error.final) errors[errors.length - 1] = error;
}

export function addError(
  context: ValidationContext,
  detail: string,
  final?: boolean,
  code: Issue["code"] = "type",
): void {
  keepError(context, { path: [...context.path], code, detail, final });
}

/** Adds an error for a place below the current one. */
export function addErrorAt(context: ValidationContext, below: readonly Key[], detail: string): void {
  keepError(context, { path: [...context.path, ...below], code: "type", detail, final: false });
}

export function refuseKey(context: ValidationContext, key: string, detail = "This key is not allowed"): void {
  keepError(context, { path: [...context.path, key], code: "invalid", detail, final: true });
}

export function checkNesting({ path }: ValidationContext, limits: Limits): void {
  if (path.length > limits.depth) throw pastLimit(400, "The nesting", "depth", limits);
}

/** Gives `undefined` where nothing was sent. `existing` is the value that it binds over. */
export type Bind = (node: Node, context: ValidationContext, existing?: unknown) => unknown;

export interface BindOptions {
  readonly limits: Limits;
  readonly conversions: readonly Conversion[];
  /** What lists split at. */
  readonly split?: string;
  /** Absent boxes are false or empty, as a browser means them. */
  readonly form?: boolean;
}

/** What each kind of shape needs to compile the shapes within. `name` is the path so far, without indices. */
export interface Binder extends BindOptions {
  readonly compile: (shape: Shape, name: string) => Bind;
}
