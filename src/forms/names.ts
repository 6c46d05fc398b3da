// A field's name, in the key grammar that the binder reads.
import { splitKey } from "../binding/keys.ts";
import type { Key } from "../schema/keys.ts";

/** `isLeaf` says that no key follows, so that a name at the top may stand as it is. */
export function childName(parent: string, key: Key, isLeaf: boolean): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  const isPlain = !/^$|[.[\]]/.test(key);
  if (!parent && (isPlain || isLeaf)) return key;
  if (isPlain) return `${parent}.${key}`;
  return key.includes("']") ? `${parent}["${key}"]` : `${parent}['${key}']`;
}

/** A marker's `_` stands before the first key, which may be in quotes. */
export function markerName(name: string, [first]: readonly Key[]): string {
  // A bare `_method` belongs to `methodOverride`.
  if (name === "method") return "['_method']";
  if (name === first) return childName("", `_${name}`, false);
  return name.replace(/^(\[['"])?/, "$1_");
}

export function segmentsOf(name: string): string[] {
  const segments: string[] = [];
  for (let rest = name; rest;) {
    const [segment, after] = splitKey(rest);
    segments.push(segment);
    rest = after;
  }
  return segments;
}

/** An id has no spaces, since `aria-describedby` is a list of ids. */
export function idOf(name: string, prefix: string | undefined): string {
  const id = name.replace(/[\s%]/g, encodeURIComponent);
  if (prefix === undefined) return id || "form";
  return id ? `${prefix}-${id}` : prefix;
}

/** Whether an option names a field: by its key, or with its parents and without indices, as in `players.born`. */
export function isNamed(names: readonly string[] | undefined, dotted: string): boolean {
  return names?.some((name) => `.${dotted}`.endsWith(`.${name}`)) ?? false;
}
