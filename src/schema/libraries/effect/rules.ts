// Effect's issues are only a path and a message, so the rule is read from the words of what was expected.
import type { Ast, Check } from "./shape.ts";
import {
  type BrokenRule,
  CUSTOM,
  endsWith,
  includes,
  INTEGER,
  lengthBound,
  multipleOf,
  REQUIRED,
  type RuleReader,
  type Side,
  sizeBound,
  startsWith,
  UNKNOWN_FIELD,
  type Validated,
  valueBound,
  writtenType,
  wrongType,
} from "../../rules/rule.ts";

type Read = (found: (string | undefined)[], value: unknown) => BrokenRule;

const EXPECTED = /^Expected (.*?)(?:, got .*)?$/s;
const MISSING = "Missing key";
const LITERAL = String.raw`(?:"[^"]*"|-?\d[\d.e+-]*n?|true|false|null|undefined)`;
const TYPE = String.raw`(?:${LITERAL}|string|number|boolean|bigint|object|array|File|Uint8Array|Readonly\w+)`;

function toBound(text = ""): number | Date {
  return /^\d{4}-\d\d-\d\dT/.test(text) ? new Date(text) : parseFloat(text);
}

function amountBound(unit: string | undefined, side: Side, bound: number, value: unknown): BrokenRule {
  if (unit === "size") return sizeBound(side, bound, value instanceof Blob);
  return lengthBound(side, bound, Array.isArray(value));
}

const readAmount: Read = ([unit, least, most, bound], value) => {
  const side = least ? "min" : most ? "max" : "exact";
  return amountBound(unit, side, Number(bound), value);
};

const readAmountBetween: Read = ([unit, min, max], value) => {
  const { length, size } = Object(value);
  const isShort = (length ?? size) < Number(min);
  return amountBound(unit, isShort ? "min" : "max", Number(isShort ? min : max), value);
};

const readValueBetween: Read = ([min, excludesMin, max, excludesMax], value) => {
  const isLow = Number(value) <= Number(toBound(min));
  return isLow ? valueBound("min", toBound(min), !!excludesMin) : valueBound("max", toBound(max), !!excludesMax);
};

const EXPECTATIONS: readonly (readonly [RegExp, Read])[] = [
  [/^a value with a (length|size) of (at least )?(at most )?(\d+)$/, readAmount],
  [/^a (string) with (at least )?(at most )?(\d+) code points$/, readAmount],
  [/^a value with a (length|size) between (\d+) and (\d+)$/, readAmountBetween],
  [/^a value greater than (or equal to )?(\S+)$/, ([orEqual, min]) => valueBound("min", toBound(min), !orEqual)],
  [/^a value less than (or equal to )?(\S+)$/, ([orEqual, max]) => valueBound("max", toBound(max), !orEqual)],
  [/^a value between (\S+)( \(excluded\))? and (\S+)( \(excluded\))?$/, readValueBetween],
  [/^a value that is a multiple of (\S+)$/, ([divisor]) => multipleOf(toBound(divisor))],
  [/^an integer$/, () => INTEGER],
  [/^a finite number$/, () => ({ rule: "finite" })],
  [/^a string matching the RegExp /, () => ({ rule: "regex" })],
  [/^a (UUID( v\d)?|GUID)$/, () => ({ rule: "uuid" })],
  [/^a base64 encoded string$/, () => ({ rule: "base64" })],
  [/^a string starting with "(.*)"$/s, ([prefix]) => startsWith(prefix)],
  [/^a string ending with "(.*)"$/s, ([suffix]) => endsWith(suffix)],
  [/^a string including "(.*)"$/s, ([text]) => includes(text)],
  [/^a valid URL string$/, () => ({ rule: "url" })],
  [/^a valid Date$/, () => wrongType("date")],
  [/^no excess property$/, () => UNKNOWN_FIELD],
  [/^(<filter>|a valid value)$/, () => CUSTOM],
  [new RegExp(String.raw`^(${TYPE}(?: \| ${TYPE})*)$`), ([type]) => writtenType(type!)],
  [/^\{ .* \}$/, () => wrongType()],
];

function readExpectation(expected: string, value: unknown): BrokenRule | undefined {
  for (const [pattern, read] of EXPECTATIONS) {
    const match = pattern.exec(expected);
    if (match) return read(match.slice(1), value);
  }
}

function readMessage(message: string, value: unknown): BrokenRule | undefined {
  if (message === MISSING) return REQUIRED;
  const [, expected] = EXPECTED.exec(message) ?? [];
  return expected === undefined ? undefined : readExpectation(expected, value);
}

/** A node, and all that stand for the same value. */
function withAlternatives(nodes: readonly Ast[]): Ast[] {
  const found = new Set(nodes);
  for (const node of found) {
    for (const member of node.types ?? []) found.add(member);
    for (const { to } of node.encoding ?? []) found.add(to);
    if (node._tag === "Suspend") found.add(node.thunk());
  }
  return [...found];
}

function childrenAt(node: Ast, key: string | number): readonly Ast[] {
  if (node._tag === "Arrays") return node.elements[key as number] ? [node.elements[key as number]!] : node.rest;
  if (node._tag !== "Objects") return node.typeParameters ?? [];
  const field = node.propertySignatures.find(({ name }) => name === key);
  return field ? [field.type] : node.indexSignatures.map(({ type }) => type);
}

function flatten(checks: readonly Check[] = []): Check[] {
  return checks.flatMap((check) => [check, ...flatten(check.checks)]);
}

/** A message of the user's says nothing of its rule, but the check that holds it still has what it expects. */
function ruleWithMessage(message: string, { schema, path, value }: Validated): BrokenRule | undefined {
  const { ast } = schema as { ast?: Ast };
  let nodes = withAlternatives(ast ? [ast] : []);
  for (const key of path) nodes = withAlternatives(nodes.flatMap((node) => childrenAt(node, key)));
  for (const node of nodes) {
    const holders = flatten(node.checks).filter(({ annotations }) => annotations?.message === message);
    // Only built-in checks are run again, to tell apart those that share a message.
    const broken = holders.find((check) => holders.length === 1 || isBroken(check, value, node));
    if (broken) return readExpectation(`${broken.annotations!.expected}`, value);
    if (node.context?.annotations?.messageMissingKey === message) return REQUIRED;
    if (node.annotations?.message === message) return wrongType(node._tag);
  }
}

function isBroken(check: Check, value: unknown, node: Ast): boolean {
  const isBuiltIn = !check.checks && check.annotations?.representation;
  const type = Array.isArray(value) ? "arrays" : typeof value;
  if (!isBuiltIn || node._tag.toLowerCase() !== type) return false;
  return !!check.run(value, node, {});
}

export const EFFECT_RULES: RuleReader = {
  ruleOf: ({ message }, validated) =>
    readMessage(message, validated.value) ?? ruleWithMessage(message, validated) ?? CUSTOM,
  hasDefaultMessage: ({ message }) => !!readMessage(message, undefined),
};
