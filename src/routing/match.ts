// Matches a pattern against a path's decoded segments, in time that is linear in the path.
import { HttpError } from "../http/errors.ts";
import { decodeLeniently, decodeSegment, percentEncode } from "../http/target.ts";
import { compileRegExp } from "./automaton.ts";
import type { Part } from "./parts.ts";
import { checkSyntax, isSingle, type Pattern, type Segment, spansSegments } from "./pattern.ts";

/** What each variable took: one decoded segment, or several. */
export type Captures = Record<string, string | readonly string[]>;
export type Matcher = (path: readonly string[]) => Captures | undefined;

/** What a URL's path holds only as an escape, and what would mean something else there. */
const NEEDS_ESCAPE = /[^!-~]+|["#%/<>?\\`{}]/g;

function encodeSegment(segment: string): string {
  return segment.replace(NEEDS_ESCAPE, percentEncode);
}

/** A pattern's fixed text, as a regular expression for the path in its one encoding. */
function quoteText(text: string): string {
  const encoded = text.split("/").map((piece) => encodeSegment(decodeLeniently(piece))).join("/");
  return encoded.replace(/[$()*+.[\]^|]/g, "\\$&");
}

/** The regular expression that the URLPattern standard makes of a part. */
function regExpOf(part: Part): string {
  const { variable, modifier } = part;
  const prefix = quoteText(part.prefix);
  const suffix = quoteText(part.suffix);
  if (!variable) return `(?:${prefix})${modifier}`;
  const value = `(?:${variable.expression ?? "[^\\/]+?"})`;
  if (modifier === "" || modifier === "?") return `(?:${prefix}(${value})${suffix})${modifier}`;
  if (!prefix && !suffix) return `(${value}${modifier})`;
  const repeated = `(?:${prefix}(${value}(?:${suffix}${prefix}${value})*)${suffix})`;
  return modifier === "*" ? `${repeated}?` : repeated;
}

function compileGeneral(segments: readonly Segment[]): Matcher {
  const parts = segments.flatMap((segment) => segment.parts);
  const exec = compileRegExp(parts.map(regExpOf).join(""));
  const variables = parts.flatMap((part) => part.variable ? { ...part.variable, many: spansSegments(part) } : []);
  return (path) => {
    const groups = exec(`/${path.map(encodeSegment).join("/")}`);
    if (!groups) return;
    const captures: Captures = {};
    try {
      for (const [index, { name, many }] of variables.entries()) {
        const raw = groups[index];
        if (raw === undefined) continue;
        captures[name] = many || raw.includes("/") ? raw.split("/").map(decodeSegment) : decodeSegment(raw);
      }
    } catch {
      // An expression cut an escape in half, so it matched no real text.
      return;
    }
    return captures;
  };
}

function takes({ type }: Segment, taken: readonly string[]): boolean {
  if (type === "wildcard") return taken.length > 0;
  if (type === "optional" && taken.length > 1) return false;
  return !taken.includes("");
}

/** With at most one segment that stretches, the path's length says what each takes. */
function compileSimple(segments: readonly Segment[], singles: number): Matcher {
  const stretches = singles < segments.length;
  return (path) => {
    const spare = path.length - singles;
    if (stretches ? spare < 0 : spare !== 0) return;
    const captures: Captures = {};
    let at = 0;
    for (const segment of segments) {
      if (segment.type === "literal") {
        if (path[at++] !== segment.text) return;
      } else if (segment.type === "variable") {
        if (!path[at]) return;
        captures[segment.text] = path[at++]!;
      } else {
        const taken = path.slice(at, at + spare);
        if (!takes(segment, taken)) return;
        if (spare) captures[segment.text] = segment.type === "optional" ? taken[0]! : taken;
        at += spare;
      }
    }
    return captures;
  };
}

export function compileSegments(segments: readonly Segment[]): Matcher {
  const singles = segments.filter(isSingle).length;
  const simple = segments.length - singles <= 1 && segments.every(({ type }) => type !== "complex");
  return simple ? compileSimple(segments, singles) : compileGeneral(segments);
}

export function compileMatcher({ source, segments }: Pattern, where: string): Matcher {
  return checkSyntax(source, where, () => compileSegments(segments));
}

/** In a capture of several segments, an escaped slash could not be told from a real one. */
export function toParams(captures: Captures): Record<string, string> {
  for (const name in captures) {
    const value = captures[name]!;
    if (typeof value === "string") continue;
    if (value.some((segment) => segment.includes("/"))) {
      throw new HttpError(400, "An escaped slash (%2F) cannot stand in a part of the path that spans segments");
    }
    return toParams({ ...captures, [name]: value.join("/") });
  }
  return captures as Record<string, string>;
}
