// Lists, sets, maps and records, taken apart and put together alike.
import { isObject } from "../shape.ts";

export type Collection = "array" | "set" | "map" | "record";

/** How many members of an async collection are started together. */
const BATCH_SIZE = 128;

export function collectionOf(value: unknown): Collection | undefined {
  if (!isObject(value)) return;
  if (Array.isArray(value)) return "array";
  if (value instanceof Set) return "set";
  if (value instanceof Map) return "map";
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ? "record" : undefined;
}

/** The items of a list or a set, the entries of a map, or the keys of a record. */
function membersOf(kind: Collection, value: unknown): unknown[] {
  if (kind === "array") return value as unknown[];
  return kind === "record" ? Object.keys(value as object) : [...value as Iterable<unknown>];
}

function subset(kind: Collection, whole: unknown, members: unknown[]): unknown {
  if (kind === "array") return members;
  if (kind === "set") return new Set(members);
  if (kind === "map") return new Map(members as [unknown, unknown][]);
  return Object.fromEntries((members as string[]).map((key) => [key, (whole as Record<string, unknown>)[key]]));
}

function append(kind: Collection, whole: unknown, batch: unknown): void {
  if (kind === "array") (whole as unknown[]).push(...batch as unknown[]);
  else if (kind === "record") Object.assign(whole as object, batch);
  else if (kind === "set") (batch as Set<unknown>).forEach((item) => (whole as Set<unknown>).add(item));
  else (batch as Map<unknown, unknown>).forEach((item, key) => (whole as Map<unknown, unknown>).set(key, item));
}

/** Whether a value is the collection that a schema of this type wants, with more members than one batch. */
export function needsBatches(type: string, value: unknown): boolean {
  const kind = collectionOf(value);
  return kind === type && membersOf(kind, value).length > BATCH_SIZE;
}

/**
 * Validates a collection a batch at a time, since a promise for each of a million items would not fit in memory.
 * `run` gives a batch's output, or nothing where it has none. This gives them all as one.
 */
export function inBatches(value: unknown, run: (batch: unknown, offset: number) => unknown): unknown {
  const kind = collectionOf(value)!;
  const members = membersOf(kind, value);
  const output = subset(kind, value, []);
  const runAt = (offset: number): unknown =>
    run(subset(kind, value, members.slice(offset, offset + BATCH_SIZE)), offset);
  const keep = (batch: unknown): void => {
    if (batch) append(kind, output, batch);
  };

  async function finish(pending: Promise<unknown>, from: number): Promise<unknown> {
    keep(await pending);
    for (let offset = from; offset < members.length; offset += BATCH_SIZE) keep(await runAt(offset));
    return output;
  }

  for (let offset = 0; offset < members.length; offset += BATCH_SIZE) {
    const batch = runAt(offset);
    if (batch instanceof Promise) return finish(batch, offset + BATCH_SIZE);
    keep(batch);
  }
  return output;
}
