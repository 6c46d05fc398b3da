// The place of an issue, as the keys that a client sent.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isObject } from "./shape.ts";

export type Key = string | number;

type Issues = readonly StandardSchemaV1.Issue[];

export function keysOf(issue: StandardSchemaV1.Issue): Key[] {
  const keys: Key[] = [];
  for (const segment of issue.path ?? []) {
    const key = typeof segment === "object" ? segment?.key : segment;
    if (key != null) keys.push(typeof key === "number" ? key : String(key));
  }
  return keys;
}

/**
 * For a library that names a place in a Map or a Set by its position. Rewrites `m.entries[0][1]` and `m[0].value` as
 * `m.key`, and `s.values[1]` as `s[1]`.
 */
export function withKeyedPaths(issues: Issues, input: unknown): Issues {
  const listed = new Map<object, unknown[]>();

  function itemAt(collection: Iterable<unknown>, index: Key | undefined): unknown {
    if (!listed.has(collection)) listed.set(collection, [...collection]);
    return listed.get(collection)![index as number];
  }

  function rewrite(steps: Key[]): unknown[] {
    const path: unknown[] = [];
    let value = input;
    while (steps.length) {
      const isCollection = value instanceof Map || value instanceof Set;
      if (isCollection && typeof steps[0] === "string") steps.shift();
      let key: unknown = steps.shift();
      if (value instanceof Map) {
        [key, value] = (itemAt(value, key as Key) ?? []) as unknown[];
        // This step tells the entry's key from its value.
        steps.shift();
      } else if (value instanceof Set) value = itemAt(value, key as Key);
      else value = isObject(value) ? value[key as Key] : undefined;
      path.push(key);
    }
    return path;
  }

  return issues.map((issue) => ({ ...issue, path: rewrite(keysOf(issue)) as PropertyKey[] }));
}
