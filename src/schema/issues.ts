// The one place where a library's issue becomes ours.
import { type Key, keysOf } from "./keys.ts";
import type { LibraryIssue } from "./libraries/interface.ts";
import { LIBRARIES } from "./libraries/registry.ts";

export { type Key, keysOf };

/** A schema's issue, in one form for every library. */
export interface SchemaIssue {
  readonly path: readonly Key[];
  readonly message: string;
  /** The value is of the wrong type, rather than against a rule. */
  readonly isTypeMismatch: boolean;
  /** The library wrote the message, so a clearer one may replace it. */
  readonly hasDefaultMessage: boolean;
  /** The value that the rule saw, where the library tells. */
  readonly input?: unknown;
  /** What the schema wanted, in the library's words. */
  readonly expected?: unknown;
}

/** A wrapper of any vendor may hand on the issues of the schema within it, so every library is asked. */
export function toSchemaIssue(issue: LibraryIssue): SchemaIssue {
  const { message, expected, input } = issue;
  return {
    path: keysOf(issue),
    message,
    input,
    expected,
    isTypeMismatch: LIBRARIES.some((library) => library.isTypeMismatch?.(issue)),
    hasDefaultMessage: LIBRARIES.some((library) => library.hasDefaultMessage?.(issue)),
  };
}
