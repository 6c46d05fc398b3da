// JSON Schema as plain data. Nothing here changes its argument.
import { toWire } from "../../common/wire.ts";
import { isObject } from "../shape.ts";

/** Marks a string that stands for a type which JSON lacks. Being a symbol, it never reaches the document. */
export const NATIVE: unique symbol = Symbol();

/** Holds a schema's {@linkcode Hints}. It never reaches the document either. */
export const HINTS: unique symbol = Symbol();

/** What a form's control must know of a schema, and no keyword can say. */
export interface Hints {
  /** It takes more than its keywords allow, as it has a fallback or rewrites a value before its rules see it. */
  readonly lenient?: boolean;
  /** A rule sees the text with its spaces trimmed. */
  readonly trimmed?: boolean;
  /** A rule sees the text in another case, which may be longer. */
  readonly recased?: boolean;
  /** Its greatest length counts code points, and not UTF-16 units. */
  readonly codePoints?: boolean;
  /** The bounds of a Date or a bigint. The bound itself may be excluded. */
  readonly minimum?: unknown;
  readonly maximum?: unknown;
  /** The type of input that writes the text which it wants. */
  readonly control?: "datetime-local" | "time";
  /** Gives its default, even one that changes. */
  readonly default?: () => unknown;
  /** Turns an output back into an input. */
  readonly encode?: (output: unknown) => unknown;
}

/** Lists, in words, the rules that the app enforces and that no keyword expresses. */
export const RULES = "x-rules";

export interface Json {
  readonly [keyword: string]: unknown;
  readonly [NATIVE]?: "date" | "bigint" | "file" | "bytes";
  readonly [HINTS]?: Hints;
  readonly [RULES]?: readonly string[];
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Json>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Json | boolean;
  readonly items?: Json | boolean;
  readonly prefixItems?: readonly Json[];
  readonly anyOf?: readonly Json[];
  readonly oneOf?: readonly Json[];
  readonly allOf?: readonly Json[];
}

export const NEVER: Json = { not: {} };
export const NULL: Json = { type: "null" };
export const TEXT: Json = { type: "string" };
export const DATE: Json = { type: "string", format: "date-time", [NATIVE]: "date" };
export const BIGINT: Json = { type: "string", pattern: "^-?\\d+$", [NATIVE]: "bigint" };
// OpenAPI 3.1 has no need of `format: binary`, but it is what tools show a file input for.
export const FILE: Json = { type: "string", format: "binary", [NATIVE]: "file" };
export const BYTES: Json = { ...FILE, [NATIVE]: "bytes" };
export const BASE64: Json = { type: "string", contentEncoding: "base64" };

/** The types that have no parts, by the name that valibot and zod both give them. */
export const PLAIN: Readonly<Record<string, Json>> = {
  string: TEXT,
  number: { type: "number" },
  boolean: { type: "boolean" },
  bigint: BIGINT,
  date: DATE,
  file: FILE,
  blob: FILE,
  null: NULL,
  any: {},
  unknown: {},
  undefined: NEVER,
  void: NEVER,
  never: NEVER,
};

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A replacer for `JSON.stringify`. A field that is called `xml` has a schema there, which has neither keyword. */
export function withoutXmlNames(key: string, value: unknown): unknown {
  if (key !== "xml" || !isObject(value)) return value;
  const isAnnotation = "name" in value || "wrapped" in value;
  return isAnnotation ? undefined : value;
}

export function sameButForXml(a: Json, b: Json): boolean {
  return JSON.stringify(a, withoutXmlNames) === JSON.stringify(b, withoutXmlNames);
}

export function distinct<T>(all: readonly T[]): T[] {
  return [...new Map(all.map((it) => [JSON.stringify(it), it])).values()];
}

export function without(json: Json, ...keywords: string[]): Json {
  const kept = { ...json };
  for (const keyword of keywords) delete kept[keyword];
  return kept;
}

export function hinted(json: Json, hints: Hints | undefined): Json {
  return hints ? { ...json, [HINTS]: { ...json[HINTS], ...hints } } : json;
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

/** Few tools show an extension, so people read the rules in the description. */
export function withRulesInDescription<T extends { description?: string; [RULES]?: readonly string[] }>(it: T): T {
  const rules = it[RULES]?.map((rule) => /[.!?]$/.test(rule) ? rule : `${rule}.`).join(" ");
  return rules ? { ...it, description: it.description ? `${it.description}\n\n${rules}` : rules } : it;
}

function alternativesOf(json: Json): readonly Json[] {
  const isBareUnion = json.anyOf && Object.keys(json).length === 1;
  return isBareUnion ? json.anyOf.map((option) => hinted(option, json[HINTS])) : [json];
}

export function anyOf(all: readonly Json[]): Json {
  const options = distinct(all.flatMap(alternativesOf)).filter((json) => !same(json, NEVER));
  return options.length > 1 ? { anyOf: options } : options[0] ?? NEVER;
}

export function allOf(all: readonly Json[]): Json {
  const parts = distinct(all).filter((json) => !same(json, {}));
  return parts.length > 1 ? { allOf: parts } : parts[0] ?? {};
}

export function enumOf(values: readonly unknown[]): Json {
  const wired = distinct(values.filter((value) => value !== undefined).map(toWire));
  if (!wired.length) return NEVER;
  const types = distinct(wired.map((value) => value === null ? "null" : typeof value));
  if (same(types, ["null"])) return NULL;
  return { type: types.length > 1 ? types : types[0], ...wired.length > 1 ? { enum: wired } : { const: wired[0] } };
}

export interface Property {
  readonly name: string;
  readonly schema: Json;
  readonly required: boolean;
}

export function objectOf(fields: readonly Property[], rest?: Json | boolean): Json {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  return {
    type: "object",
    properties: fields.length ? Object.fromEntries(fields.map(({ name, schema }) => [name, schema])) : undefined,
    required: required.length ? required : undefined,
    additionalProperties: rest,
  };
}

export function jsonTextOf(contentSchema: Json): Json {
  return { ...TEXT, contentMediaType: "application/json", contentSchema };
}

export function arrayOf(items: Json): Json {
  return { type: "array", items };
}

export function tupleOf(items: readonly Json[], minItems: number, rest: Json | boolean): Json {
  return { type: "array", prefixItems: items.length ? items : undefined, minItems, items: rest };
}

/** JSON's keys are text, whatever type the schema gives them. */
export function recordOf(key: Json, value: Json): Json {
  const record = objectOf([], value);
  const listed = key.enum ?? ("const" in key ? [key.const] : undefined);
  if (listed) return { ...record, propertyNames: { enum: listed.map(String) } };
  if (key.type === "boolean") return { ...record, propertyNames: { enum: ["true", "false"] } };
  if (key.type === "integer") return { ...record, propertyNames: { pattern: BIGINT.pattern } };
  if (key.type === "number") return { ...record, propertyNames: { pattern: "^-?\\d+(\\.\\d+)?$" } };
  return key.type === "string" && !same(key, TEXT) ? { ...record, propertyNames: key } : record;
}

const ONE = /^(items|additionalProperties|propertyNames|not|contains|if|then|else|contentSchema|unevaluated\w+)$/;
const LIST = /^(prefixItems|anyOf|oneOf|allOf)$/;
const KEYED = /^(properties|patternProperties|dependentSchemas)$/;

/** Changes the schemas directly within a schema. `name` is a declared property's. */
export function mapChildren(json: Json, change: (child: Json, name?: string) => Json): Json {
  const visit = (child: unknown, name?: string): unknown => isObject(child) ? change(child, name) : child;
  const mapped = { ...json };
  for (const [keyword, value] of Object.entries(json)) {
    if (!isObject(value)) continue;
    if (ONE.test(keyword)) mapped[keyword] = visit(value);
    else if (LIST.test(keyword)) mapped[keyword] = Object.values(value).map((child) => visit(child));
    else if (KEYED.test(keyword)) {
      mapped[keyword] = mapValues(value, (child, name) => visit(child, keyword === "properties" ? name : undefined));
    }
  }
  return mapped;
}

export function childrenOf(json: Json): Json[] {
  const children: Json[] = [];
  mapChildren(json, (child) => {
    children.push(child);
    return child;
  });
  return children;
}
