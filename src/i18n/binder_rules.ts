// The rules behind the messages that Handspring itself gives for a value.
import { type BrokenRule, REQUIRED, UNKNOWN_FIELD, wrongType } from "../schema/rules/rule.ts";

const SINGLE_VALUE: BrokenRule = { rule: "single_value" };

/** By the words that a message starts with. The first that fits counts. */
const RULES: readonly (readonly [RegExp, BrokenRule])[] = [
  [/^Required$/, REQUIRED],
  [/^Expected (.*, not child elements|a single value, not|a value or|text or)/, SINGLE_VALUE],
  [/^(Takes no nested fields|Found in more than one segment)$/, SINGLE_VALUE],
  [/^Expected text$/, wrongType("string")],
  [/^Expected a number$/, wrongType("number")],
  [/^Expected a whole number small enough/, { rule: "safe_integer" }],
  [/^Expected a whole number(, as a string if it is large)?$/, wrongType("bigint")],
  [/^Expected true or false$/, wrongType("boolean")],
  [/^Expected a date such as 2024-02-29 /, wrongType("date")],
  [/^Expected a file$/, wrongType("file")],
  [/^Expected bytes in Base64$/, wrongType("Uint8Array")],
  [/^Expected (nested fields,|named (fields|elements),|child elements|an object, not)/, wrongType("object")],
  [/^(Unknown field|Unknown element or attribute|This key is not allowed)$/, UNKNOWN_FIELD],
  [/^Malformed JSON: /, { rule: "json" }],
  [/^Not checked from here on/, { rule: "too_many_issues" }],
];

export function binderRule(message: string): BrokenRule | undefined {
  return RULES.find(([pattern]) => pattern.test(message))?.[1];
}
