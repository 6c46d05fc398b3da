// zod's checks as keywords of JSON Schema.
import { hinted, type Hints, type Json } from "../../description/json.ts";
import { bound, constrain, matching, ofTypes, size, withOwnRule, withRule } from "../../description/rules.ts";

/** The properties that the definitions of zod's checks have between them. */
export interface Check {
  readonly check: string;
  readonly value?: unknown;
  readonly inclusive?: boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly length?: number;
  readonly size?: number;
  readonly format?: string;
  readonly pattern?: RegExp;
  readonly mime?: readonly string[];
  /** A date and time that is not RFC 3339's. */
  readonly local?: boolean;
  readonly precision?: number | null;
  /** What a URL must have. */
  readonly hostname?: RegExp;
  readonly protocol?: RegExp;
  readonly error?: (issue: object) => unknown;
  /** How `overwrite` changes a value. */
  readonly tx?: (value: string) => unknown;
}

const FORMATS: Readonly<Record<string, string>> = {
  email: "email",
  uuid: "uuid",
  guid: "uuid",
  url: "uri",
  ipv4: "ipv4",
  ipv6: "ipv6",
  date: "date",
  datetime: "date-time",
  duration: "duration",
};

const RANGES: Readonly<Record<string, readonly [number | bigint, number | bigint]>> = {
  safeint: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
  float32: [-3.4028234663852886e38, 3.4028234663852886e38],
  float64: [-Infinity, Infinity],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
};

function formatted(json: Json, { format = "", pattern, local, precision, hostname, protocol }: Check): Json {
  const known = !local && precision !== -1 && FORMATS[format];
  if (known) json = constrain(json, "format", known);
  const takesMinutes = precision == null || precision === -1;
  if (local && takesMinutes) json = hinted(json, { control: "datetime-local" });
  if (format === "time" && takesMinutes) json = hinted(json, { control: "time" });
  if (hostname) json = withRule(json, `Its host must match ${hostname}`);
  if (protocol) json = withRule(json, `Its scheme must match ${protocol}`);
  if (pattern) return matching(json, pattern.source, pattern.flags);
  return known ? json : withRule(json, `Must have the format ${format}`);
}

/** zod keeps a message as a function that gives it. One that needs a real issue has none to give here. */
function messageOf({ error }: Check): unknown {
  return error?.length === 0 ? error({}) : undefined;
}

function apply(json: Json, subject: Json, check: Check): Json {
  const { value, inclusive, format = "" } = check;
  switch (check.check) {
    case "greater_than":
      return bound(json, inclusive ? "minimum" : "exclusiveMinimum", value);
    case "less_than":
      return bound(json, inclusive ? "maximum" : "exclusiveMaximum", value);
    case "multiple_of":
      return bound(json, "multipleOf", value);
    case "number_format":
    case "bigint_format": {
      const [min, max] = RANGES[format] ?? RANGES.float64!;
      if (typeof min === "number" && format.includes("int")) json = { ...json, type: "integer" };
      return bound(bound(json, "minimum", min), "maximum", max);
    }
    case "string_format":
      return formatted(json, check);
    case "mime_type":
      return ofTypes(json, check.mime!);
    case "describe":
    case "meta":
      return json;
  }
  if (!/length|size/.test(check.check)) return withOwnRule(json, messageOf(check));
  const exact = check.length ?? check.size;
  return size(json, subject, check.minimum ?? exact, check.maximum ?? exact);
}

/** zod's own rewrites have no names, and are known by their one call. Any other could do anything. */
function rewriteHints({ tx }: Check): Hints {
  const [, method] = /^\(?\w+\)? ?=> ?\w+\.(trim|toLowerCase|toUpperCase)\(\)$/.exec(`${tx}`) ?? [];
  if (!method) return { lenient: true };
  return method === "trim" ? { trimmed: true } : { recased: true };
}

export function checkedBy(checks: readonly Check[], json: Json, resolve: (json: Json) => Json): Json {
  let rewritten: Hints | undefined;
  for (const check of checks) {
    if (check.check === "overwrite") rewritten = { ...rewritten, ...rewriteHints(check) };
    else {
      json = apply(json, resolve(json), check);
      if (rewritten) json = withRule(hinted(json, rewritten), "Its rules apply after it is normalised");
    }
  }
  return json;
}
