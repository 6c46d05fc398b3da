// What one request did to a session, apart from what others did meanwhile.
import { encode } from "./codec.ts";
import type { Attributes } from "./records.ts";

/** Attributes as text by name. Comparing text also finds a value that was changed in place. */
export type Baseline = ReadonlyMap<string, string>;

export interface Changes {
  readonly any: boolean;
  /** Makes the same changes to a copy of other attributes. */
  apply(current: Attributes): Attributes;
}

export function baselineOf(attributes: Attributes): Baseline {
  return new Map(Array.from(attributes, ([name, value]) => [name, JSON.stringify(encode(value, name))]));
}

export function changesSince(before: Baseline, attributes: Attributes): Changes {
  const after = baselineOf(attributes);
  const deleted = [...before.keys()].filter((name) => !after.has(name));
  const written = [...after.keys()].filter((name) => after.get(name) !== before.get(name));
  return {
    any: deleted.length + written.length > 0,
    apply(current) {
      const merged = new Map(current);
      for (const name of deleted) merged.delete(name);
      for (const name of written) {
        // Deleting an attribute is one way to sign out, so it outranks a slower request's new value.
        const deletedMeanwhile = before.has(name) && !current.has(name);
        if (!deletedMeanwhile) merged.set(name, attributes.get(name));
      }
      return merged;
    },
  };
}
