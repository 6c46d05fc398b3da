import type { StandardSchemaV1 } from "@standard-schema/spec";

export type Key = string | number;

/** A schema's issue, in one form for every library. */
export interface Complaint {
  readonly path: readonly Key[];
  readonly message: string;
  /** The value is of the wrong type, rather than against a rule. */
  readonly mistyped: boolean;
  /** The library wrote the message, so a clearer one may replace it. */
  readonly stock: boolean;
  /** The value that the rule saw, where the library tells. */
  readonly input?: unknown;
}

/** What valibot, zod and ArkType add to a standard issue. */
interface VendorIssue extends StandardSchemaV1.Issue {
  readonly kind?: string;
  readonly code?: string;
  readonly expected?: unknown;
  readonly input?: unknown;
}

export function toComplaint(issue: VendorIssue): Complaint {
  const { message, kind, code = "", expected, input } = issue;
  const path: Key[] = [];
  for (const step of issue.path ?? []) {
    const key = typeof step === "object" ? step?.key : step;
    if (key != null) path.push(typeof key === "number" ? key : String(key));
  }
  return {
    path,
    message,
    input,
    mistyped: kind
      ? kind === "schema" && expected !== "never"
      : /^(invalid_(type|value|union)|domain|proto|unit|union|discriminant|required)$/.test(code),
    stock: /^Invalid (type|key|input|option)\b/.test(message) || message.includes(`must be ${expected}`),
  };
}
