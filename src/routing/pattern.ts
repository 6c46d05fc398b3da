import { misdeclared } from "../common/messages.ts";
import { decodeSegment, percentEncode } from "../http/target.ts";
import { parseParts, type Part } from "./parts.ts";
import { flagsFor, isValid } from "./regexp.ts";

/** What stands between two slashes of a pattern. */
export interface Segment {
  /** `a`, `:a`, `:a?`, `:a*`, `*`, and anything else. */
  readonly type: "literal" | "variable" | "optional" | "rest" | "wildcard" | "complex";
  /** A literal's decoded text, a variable's name, or the outline of a complex segment. */
  readonly text: string;
  readonly parts: readonly Part[];
}

export interface Variable {
  /** It may span segments. */
  readonly many: boolean;
  /** Its segment, counted from the end if negative, where the pattern fixes that. */
  readonly position: number | undefined;
}

export interface Pattern {
  readonly source: string;
  readonly segments: readonly Segment[];
  readonly variables: ReadonlyMap<string, Variable>;
  /** The same for patterns that differ only in their variables' names. */
  readonly signature: string;
  /** Some segment is complex. */
  readonly complex: boolean;
}

const TYPE_BY_OUTLINE = new Map<string, Segment["type"]>([
  [":", "variable"],
  [":?", "optional"],
  [":*", "rest"],
  ["*", "wildcard"],
]);

/** From the most specific to the least. `end` is for a pattern that has no more segments. */
const RANKS = { literal: 0, complex: 1, variable: 2, end: 3, optional: 4, catchAll: 5, rest: 6, wildcard: 7 };

/** Complex segments, such as `:name+`, that are no more specific than other wildcards. */
const CATCH_ALL = /^(:\+|:?\(\.[*+]\)[?*+]?|\*[?*+])$/;

/** How other routers write a variable. Here `/{id}` would be a literal, and `:id{[0-9]+}` no pattern. */
const FOREIGN_VARIABLE = /\/\{\w+\}(?![?*+])|:\w+\{[[\\.]/;

/** Whether a segment of a pattern always takes exactly one of a path. */
export function isSingle({ type }: Segment): boolean {
  return type === "literal" || type === "variable";
}

export function isCatchAll(segment: Segment): boolean {
  return rankOf(segment) >= RANKS.catchAll;
}

/** The segment that matches one decoded text. */
export function literal(text: string): Segment {
  const outline = `/${percentEncode(text)}`;
  return { type: "literal", text, parts: [{ prefix: outline, suffix: "", modifier: "", outline }] };
}

export function spansSegments({ variable, modifier, outline }: Part): boolean {
  const repeats = modifier === "*" || modifier === "+";
  if (repeats && !outline.startsWith("{")) return true;
  if (!variable?.expression) return false;
  const source = `^(?:${variable.expression})$`;
  const flags = flagsFor(source);
  return isValid(source, flags) && ["a/b", "1/2"].some((sample) => new RegExp(source, flags).test(sample));
}

/** Runs a step that may find a pattern's syntax wrong, and blames the declaration. */
export function checkSyntax<T>(source: string, where: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    misdeclared(where, `"${source}" is no valid URLPattern pathname (${(error as Error).message})`);
  }
}

function literalText(outline: string, where: string): string {
  try {
    if (outline !== "." && outline !== "..") return decodeSegment(outline);
  } catch {
    // Refused below.
  }
  misdeclared(where, `no request has the segment "${outline}". Leave out dot segments, and write "%" as "%25"`);
}

function toSegment(parts: readonly Part[], where: string): Segment {
  const outline = parts.map((part) => part.outline).join("").slice(1);
  const type = TYPE_BY_OUTLINE.get(outline);
  if (type) return { type, text: parts[0]!.variable!.name, parts };
  if (/[:*({\\]/.test(outline)) return { type: "complex", text: outline, parts };
  return { type: "literal", text: literalText(outline, where), parts };
}

export function parseSegments(source: string, where: string): Segment[] {
  const groups: Part[][] = [];
  for (const part of checkSyntax(source, where, () => parseParts(source))) {
    if (part.outline.startsWith("/")) groups.push([]);
    groups.at(-1)!.push(part);
  }
  return groups.map((parts) => toSegment(parts, where));
}

function variablesOf(segments: readonly Segment[], where: string): Map<string, Variable> {
  const isFixed = (part: Part): boolean => !/[?{]/.test(part.outline) && !spansSegments(part);
  const fixed = segments.map(({ parts }) => parts.every(isFixed));
  const positionOf = (index: number): number | undefined => {
    if (fixed.slice(0, index).every(Boolean)) return index;
    if (fixed.slice(index).every(Boolean)) return index - fixed.length;
  };
  const variables = new Map<string, Variable>();
  for (const [index, { parts }] of segments.entries()) {
    for (const part of parts) {
      if (!part.variable) continue;
      const { name } = part.variable;
      if (variables.has(name)) misdeclared(where, `the pattern has ":${name}" twice. Rename one`);
      variables.set(name, { many: spansSegments(part), position: positionOf(index) });
    }
  }
  return variables;
}

function signatureOf({ type, text }: Segment): string {
  const named = type !== "literal" && type !== "complex";
  return named ? `${RANKS[type]}` : `${RANKS[type]}${text.length}:${text}`;
}

export function parsePattern(source: string, where: string): Pattern {
  if (source[0] !== "/") misdeclared(where, `the pattern "${source}" must start with "/"`);
  if (FOREIGN_VARIABLE.test(source)) misdeclared(where, `write a variable in "${source}" as :id, or :id([0-9]+)`);
  const segments = parseSegments(source, where);
  return {
    source,
    segments,
    variables: variablesOf(segments, where),
    signature: segments.map(signatureOf).join("/"),
    complex: segments.some(({ type }) => type === "complex"),
  };
}

function rankOf(segment: Segment | undefined): number {
  if (!segment) return RANKS.end;
  if (segment.type === "complex" && CATCH_ALL.test(segment.text)) return RANKS.catchAll;
  return RANKS[segment.type];
}

/** Negative where `a` is the more specific. The first segment that differs decides. */
export function compareSpecificity(a: Pattern, b: Pattern): number {
  for (let index = 0; index < a.segments.length || index < b.segments.length; index++) {
    const difference = rankOf(a.segments[index]) - rankOf(b.segments[index]);
    if (difference) return difference;
  }
  // Nothing ranks them, but the order of declaration must not.
  if (a.signature === b.signature) return 0;
  return b.signature.length - a.signature.length || (a.signature > b.signature ? 1 : -1);
}
