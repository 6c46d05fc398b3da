import { quoteRegExp } from "../../description/rules.ts";
import type { Check } from "../zod_common/checks.ts";
import type { Zod3Check } from "./shape.ts";

/** A check of zod 3's as zod 4 has it. `type` is that of its schema. */
export function fromZod3(check: Zod3Check, type: string): Check {
  const { kind, inclusive = true, regex, version, position = 0 } = check;
  const value = type === "date" ? new Date(check.value as number) : check.value;
  const length = value as number;
  const matches = (source: string): Check => ({ check: "string_format", pattern: new RegExp(source) });
  switch (kind) {
    case "min":
      return type === "string" ? { check: "min_length", minimum: length } : { check: "greater_than", value, inclusive };
    case "max":
      return type === "string" ? { check: "max_length", maximum: length } : { check: "less_than", value, inclusive };
    case "length":
      return { check: "length_equals", length };
    case "multipleOf":
      return { check: "multiple_of", value };
    case "int":
    case "finite":
      return { check: "number_format", format: kind };
    case "startsWith":
      return matches(`^${quoteRegExp(value)}`);
    case "endsWith":
      return matches(`${quoteRegExp(value)}$`);
    case "includes":
      return matches(position ? `^[\\s\\S]{${position},}${quoteRegExp(value)}` : quoteRegExp(value));
    case "trim":
      return { check: "overwrite", tx: (text) => text.trim() };
    case "toLowerCase":
      return { check: "overwrite", tx: (text) => text.toLowerCase() };
    case "toUpperCase":
      return { check: "overwrite", tx: (text) => text.toUpperCase() };
    default:
      return { ...check, check: "string_format", format: kind + (version ?? ""), pattern: regex };
  }
}
