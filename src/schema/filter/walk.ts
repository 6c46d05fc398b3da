// What the filters share while they walk one value.
import { isObject, type Shape } from "../shape.ts";

/** Gives a copy of what its shape declares, a {@linkcode Misfit}, or a promise of either. */
export type Filter = (value: unknown, walk: Walk) => unknown;
export type Compile = (shape: Shape) => Filter;

/** A value that cannot go out under its shape. It is no Error, as most are only a union's wrong members. */
export class Misfit {
  readonly reason: string;
  readonly key?: string | number;
  readonly below?: Misfit;

  constructor(reason: string, key?: string | number, below?: Misfit) {
    this.reason = reason;
    this.key = key;
    this.below = below;
  }

  /** The same misfit, seen from the object or list that holds it. */
  under(key: string | number): Misfit {
    return new Misfit(this.reason, key, this);
  }

  get path(): (string | number)[] {
    const path = [];
    for (let { key, below } = this as Misfit; below; { key, below } = below) path.push(key!);
    return path;
  }
}

/** What the branches of one walk remember, so that nested unions look at no part of a value twice. */
interface Memory {
  readonly forms: Map<object, unknown>;
  readonly choices: Map<object, Map<object, unknown>>;
}

export interface Walk {
  /** `structure` drops fields. A union's member also has to have its `types`, and among several, to meet its `rules`. */
  readonly checks: "structure" | "types" | "rules";
  /** The shape is a transform's input and the value may be its output, so fields may be missing or of other types. */
  readonly partial: boolean;
  readonly memory?: Memory;
  /** How much of the value the shape declares. */
  score: number;
  /** How often `partial` was needed. */
  gaps: number;
}

export function startWalk(): Walk {
  return { checks: "structure", partial: false, memory: undefined, score: 0, gaps: 0 };
}

/** A walk of one part of a value, with a score of its own. */
export function branch(walk: Walk, checks: Walk["checks"], partial = walk.partial): Walk {
  const memory = walk.memory ?? (checks === "rules" ? { forms: new Map(), choices: new Map() } : undefined);
  return { checks, partial, memory, score: 0, gaps: 0 };
}

/** An object's own JSON form, since that is what would go out. */
export function jsonForm(value: unknown, { memory }: Walk): unknown {
  if (!isObject(value) || typeof value.toJSON !== "function" || ArrayBuffer.isView(value)) return value;
  if (!memory) return value.toJSON();
  if (!memory.forms.has(value)) memory.forms.set(value, value.toJSON());
  return memory.forms.get(value);
}

/** Whether a filter gave a misfit or a promise, and not yet a value to keep. */
export function isUnsettled(result: unknown): result is Misfit | Promise<unknown> {
  return typeof result === "object" && (result instanceof Misfit || result instanceof Promise);
}

/** As `chain`, but a user's value with a `then` field is no promise. */
export function whenSettled(result: unknown, next: (settled: unknown) => unknown): unknown {
  return result instanceof Promise ? result.then(next) : next(result);
}

/** Goes on with a filter's result once it is there, unless it is a misfit. */
export function whenKept(result: unknown, next: (kept: unknown) => unknown): unknown {
  return whenSettled(result, (kept) => kept instanceof Misfit ? kept : next(kept));
}

/** The same for the result of a field or an item. Each is awaited before the next, so no rejection is left unhandled. */
export function whenKeptAt(key: string | number, result: unknown, next: (kept: unknown) => unknown): unknown {
  return whenSettled(result, (kept) => kept instanceof Misfit ? kept.under(key) : next(kept));
}

export function mismatch(value: unknown, declared: string): Misfit {
  const kind = Array.isArray(value) ? "list" : typeof value;
  return new Misfit(`${value === null ? "null" : `this ${kind}`} stands where ${declared} is declared`);
}

/** A value with no fields, of another type than is declared. It can hide nothing, so only a union minds it. */
export function wrongType(value: unknown, declared: string, walk: Walk): unknown {
  if (walk.checks !== "structure" && !walk.partial) return mismatch(value, declared);
  walk.gaps++;
  return value;
}
