import type { Issue } from "../http/errors.ts";
import type { Limits } from "../http/limits.ts";
import type { Key } from "../schema/issues.ts";
import type { Shape } from "../schema/shape.ts";
import type { Node } from "./node.ts";
import type { Conversion } from "./scalars.ts";

/** Something that could not be converted. The text is left in its place, for the schema to judge too. */
export interface Note {
  readonly path: readonly Key[];
  readonly code: Issue["code"];
  readonly detail: string;
  /** It stands even if the schema takes the text. Otherwise a schema's own fallback or coercion has the last word. */
  readonly firm?: boolean;
}

/** What binding one value finds on the way. */
export interface Run {
  readonly path: Key[];
  notes?: Note[];
  /** For each list whose gaps were closed, the indices as they were sent. */
  indices?: Map<unknown, readonly number[]>;
  /** What `into` carries over from the existing value. */
  kept?: [path: Key[], value: unknown][];
  /** How many unions around this place are trying out their members. */
  trials?: number;
  /** How many items splitting has made. */
  pieces?: number;
  /** The input is large enough to hold a flood of mistakes. */
  large?: boolean;
  /** An array stands where an object could, and valibot would take it for one. */
  ambiguous?: boolean;
}

/** From this many bytes on, input counts as large. */
export const LARGE = 16_384;

const MAX_NOTES = 50_000;

export function note(run: Run, detail: string, firm?: boolean, code: Issue["code"] = "type"): void {
  const notes = run.notes ??= [];
  // In a flood of mistakes, one firm note is enough to refuse the value.
  if (firm || notes.length < MAX_NOTES) {
    notes[Math.min(notes.length, MAX_NOTES)] = { path: [...run.path], code, detail, firm };
  }
}

/** Gives `undefined` where nothing was sent. `existing` is the value that it binds over. */
export type Bind = (node: Node, run: Run, existing?: unknown) => unknown;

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

/** What a blank is where it is no string: the default, else `null` if allowed, else absent. */
export function blank(shape: Shape): null | undefined {
  return shape.nullable && !(shape.defaulted && shape.optional) ? null : undefined;
}

/** Schema libraries drop these from a record, lest they reach a prototype. */
export function isUnsafeKey(key: string): boolean {
  return key === "__proto__" || key === "constructor" || key === "prototype";
}

export function refuseKey(run: Run, key: string, detail = "This key is not allowed"): void {
  run.path.push(key);
  note(run, detail, true, "invalid");
  run.path.pop();
}
