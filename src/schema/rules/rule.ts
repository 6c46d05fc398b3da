// The names and parameters that every schema library's issues are given. The names follow valibot's.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Schema } from "../shape.ts";

/** What a value failed to meet. */
export interface BrokenRule {
  readonly rule: string;
  readonly params?: Readonly<Record<string, unknown>>;
  /** Picks a wording, as a list's length counts items and a string's counts characters. */
  readonly variant?: string | undefined;
}

/** What an issue is about. */
export interface Validated {
  /** The argument's whole schema. */
  readonly schema: Schema;
  readonly path: readonly (string | number)[];
  /** The value at the path. */
  readonly value: unknown;
}

/** Reads one library's issues. */
export interface RuleReader<Issue = StandardSchemaV1.Issue> {
  ruleOf(issue: Issue, validated: Validated): BrokenRule;
  /** Whether the library wrote the message, and not the schema's author. */
  hasDefaultMessage(issue: Issue): boolean;
}

/** Whether a bound is the least, the most, or the only amount allowed. */
export type Side = "min" | "max" | "exact";

export const CUSTOM: BrokenRule = { rule: "custom" };
export const REQUIRED: BrokenRule = { rule: "required" };
export const INTEGER: BrokenRule = { rule: "integer" };
export const UNKNOWN_FIELD: BrokenRule = { rule: "unknown_field" };

const TYPE_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(array|set|readonlyset)$|tuple/, "array"],
  [/^(record|map|readonlymap)$|object/, "object"],
  [/^(file|blob)$/, "file"],
  [/^uint8array$/, "bytes"],
];
const SCALAR_TYPE = /^(string|number|bigint|boolean|date)$/;

/** `name` is the library's word for the type that was expected. */
export function wrongType(name = ""): BrokenRule {
  const word = name.toLowerCase();
  const expected = SCALAR_TYPE.test(word) ? word : TYPE_NAMES.find(([pattern]) => pattern.test(word))?.[1];
  return expected ? { rule: "type", params: { expected }, variant: expected } : { rule: "type" };
}

/** A bigint becomes what JSON can hold. */
function toParam(value: unknown): unknown {
  if (typeof value !== "bigint") return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
}

export function oneOf(members: readonly unknown[]): BrokenRule {
  const values = members.filter((it) => it != null).map(toParam);
  if (!values.length) return wrongType();
  if (values.length === 2 && values.every((it) => typeof it === "boolean")) return wrongType("boolean");
  const isBox = values.length === 1 && values[0] === true;
  return { rule: "one_of", params: { values }, variant: isBox ? "true" : undefined };
}

const UNION_MEMBER = /"(.*?)"(?= \| |$)|[^ |][^|]*?(?= \| |$)/gs;
const NUMERAL = /^-?\d[\d.e+-]*n?$/;
const KEYWORDS = new Map<string, unknown>([["true", true], ["false", false], ["null", null], ["undefined", null]]);

function literalOf([word, quoted]: RegExpExecArray): unknown {
  return quoted ?? (NUMERAL.test(word) ? parseFloat(word) : KEYWORDS.get(word));
}

/** Reads a type as TypeScript writes it, such as `"a" | 2` or `string | null`, where a library tells no more. */
export function writtenType(text: string): BrokenRule {
  const members = [...text.matchAll(UNION_MEMBER)].filter(([word]) => KEYWORDS.get(word) !== null);
  const values = members.map(literalOf);
  if (!values.includes(undefined)) return oneOf(values);
  return members.length === 1 ? wrongType(members[0]![0]) : wrongType();
}

/** Of the rules that a union's members give, a choice among literals is the only one that can be summed up. */
export function anyOf(members: readonly BrokenRule[]): BrokenRule {
  if (!members.length || members.some(({ rule }) => rule !== "one_of")) return wrongType();
  return oneOf(members.flatMap(({ params }) => params!.values));
}

export function lengthBound(side: Side, bound: unknown, isList: boolean): BrokenRule {
  const variant = isList ? "list" : undefined;
  if (side === "exact") return { rule: "length", params: { length: bound }, variant };
  return { rule: `${side}_length`, params: { [side]: bound }, variant };
}

/** A file's bytes, or the items of a set or a map. */
export function sizeBound(side: Side, bound: unknown, isFile: boolean): BrokenRule {
  const variant = isFile ? undefined : "list";
  if (side === "exact") return { rule: "size", params: { size: bound }, variant };
  return { rule: `${side}_size`, params: { [side]: bound }, variant };
}

export function valueBound(side: "min" | "max", bound: unknown, isExclusive = false): BrokenRule {
  const exclusiveRule = side === "min" ? "gt_value" : "lt_value";
  return {
    rule: isExclusive ? exclusiveRule : `${side}_value`,
    params: { [side]: toParam(bound) },
    variant: bound instanceof Date ? "date" : undefined,
  };
}

export function multipleOf(divisor: unknown): BrokenRule {
  return { rule: "multiple_of", params: { divisor: toParam(divisor) } };
}

export function startsWith(prefix: unknown): BrokenRule {
  return { rule: "starts_with", params: { prefix } };
}

export function endsWith(suffix: unknown): BrokenRule {
  return { rule: "ends_with", params: { suffix } };
}

export function includes(text: unknown): BrokenRule {
  return { rule: "includes", params: { text } };
}

export function mimeType(types: unknown): BrokenRule {
  return { rule: "mime_type", params: { types } };
}
