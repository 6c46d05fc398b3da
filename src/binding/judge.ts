import type { StandardSchemaV1 } from "@standard-schema/spec";
import { clip, Failure, type Issue } from "../http/errors.ts";
import { isPromise, type MaybePromise } from "../http/maybe.ts";
import { type Complaint, type Key, toComplaint } from "../schema/issues.ts";
import { isObject, type Schema } from "../schema/shape.ts";
import type { Note, Run } from "./run.ts";
import { createValidator } from "./validate.ts";

/** Where a value came from. */
export interface Origin {
  readonly in: string;
  /** Empty where the value is the whole source. */
  readonly name: string;
  /** Its values must not be repeated in an answer. */
  readonly secret?: boolean;
}

/** Validates a bound value. Gives the schema's output, or a {@linkcode Failure}. */
export type Judge = (input: unknown, run: Run) => MaybePromise<unknown>;

function at(value: unknown, key: Key): unknown {
  if (value instanceof Map) return value.get(key);
  if (value instanceof Set) return value;
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** Cut short, as a client's key may be megabytes long and stand in thousands of paths. */
function textOf(key: Key): string {
  return clip(`${key}`);
}

/** A path as the client wrote it, with the indices that it sent. */
function nameOf(name: string, path: readonly Key[], value: unknown, run: Run): string {
  for (const key of path) {
    const text = textOf(key);
    if (typeof key === "number") name += `[${run.indices?.get(value)?.[key] ?? key}]`;
    else name += !name ? text : /[.[\]]|^$/.test(text) ? `['${text}']` : `.${text}`;
    value = at(value, key);
  }
  return name;
}

/** The depth is bounded, as an attribute or a binding may refer to itself. */
function texts(value: unknown, depth = 3): string[] {
  if (value instanceof Date || !isObject(value)) return value == null ? [] : [String(value).trim().toLowerCase()];
  const inner = value instanceof Set || value instanceof Map ? [...value.values()] : Object.values(value);
  return depth ? inner.flatMap((item) => texts(item, depth - 1)) : [];
}

/** Keeps as much of a message as does not repeat the value. */
function withhold({ message, input }: Complaint, value: unknown): string {
  const short = message.replace(/( but received|: Received|, received| \(was) .*/s, "");
  const lower = short.toLowerCase();
  const repeats = (text: string): boolean => {
    // A short value may be part of a word or a number by chance.
    if (text.length > 3) return lower.includes(text);
    return !!text && lower.split(/[^\p{L}\p{N}]+/u).includes(text);
  };
  return [...texts(value), ...texts(input)].some(repeats) ? "Invalid value" : short;
}

/** The notes at or below one path. A tree, since a joined path would repeat a long key for each note under it. */
interface Place {
  readonly notes: Note[];
  below?: Map<string, Place>;
  /** A firm note stands here, and says all that there is to say. */
  firm?: boolean;
}

/** Joins the schema's complaints with the binder's notes, so that each mistake is told once, in the clearest words. */
function explain(complaints: readonly Complaint[], input: unknown, run: Run, origin: Origin): Issue[] {
  const issues: Issue[] = [];
  const add = (path: readonly Key[], code: Issue["code"], detail: string): void => {
    issues.push({ in: origin.in, name: nameOf(origin.name, path, input, run), code, detail: clip(detail), path });
  };
  const root: Place = { notes: [] };
  for (const note of run.notes ?? []) {
    let place = root;
    place.notes.push(note);
    for (const key of note.path) {
      const below = place.below ??= new Map<string, Place>();
      below.set(textOf(key), place = below.get(textOf(key)) ?? { notes: [] });
      place.notes.push(note);
    }
    place.firm ||= note.firm;
  }

  const told = new Set<Note>();
  const tell = (note: Note, detail = note.detail): void => {
    if (!told.has(note)) add(note.path, note.code, detail);
    told.add(note);
  };
  for (const complaint of complaints) {
    const { path, mistyped, stock } = complaint;
    let place: Place | undefined = root;
    for (const key of path) if (!place?.firm) place = place?.below?.get(textOf(key));
    if (place?.firm) continue;
    const value = path.reduce(at, input);
    const message = origin.secret ? withhold(complaint, value) : complaint.message;
    const notes = place?.notes;
    if (notes?.[0] && (mistyped || notes[0].path.length === path.length)) {
      for (const note of notes) tell(note, !stock && note.path.length === path.length ? message : undefined);
      // The items of a set all complain at one path, and need not go through its notes again.
      notes.length = 1;
    } else if (value === undefined && (mistyped || !path.length || stock)) {
      add(path, "missing", stock ? "Required" : message);
    } else add(path, mistyped ? "type" : "invalid", message);
  }
  for (const note of run.notes ?? []) if (note.firm) tell(note);
  return issues;
}

/** Puts back what `into` kept, so that no transform runs on it a second time. */
function restore(output: unknown, run: Run): unknown {
  const put = (parent: unknown, [key, ...below]: readonly Key[], value: unknown): unknown => {
    if (key === undefined) return value;
    if (!isObject(parent)) return parent;
    // zod freezes what is readonly.
    const own = Object.isFrozen(parent) ? { ...parent } : parent;
    const next = put(at(own, key), below, value);
    if (next !== at(own, key)) own[key] = next;
    return own;
  };
  return run.kept!.reduce((root, [path, value]) => put(root, path, value), output);
}

export function createJudge(schema: Schema, origin: Origin): Judge {
  const validate = createValidator(schema);
  const conclude = (result: StandardSchemaV1.Result<unknown>, input: unknown, run: Run): unknown => {
    if (!result.issues && !run.notes?.some((note) => note.firm)) {
      return run.kept ? restore(result.value, run) : result.value;
    }
    // A copy, since ArkType's issues are an array of its own kind.
    const issues = explain([...result.issues ?? []].map(toComplaint), input, run, origin);
    return new Failure(issues, input);
  };
  return (input, run) => {
    const result = validate(input, run);
    return isPromise(result) ? result.then((late) => conclude(late, input, run)) : conclude(result, input, run);
  };
}
