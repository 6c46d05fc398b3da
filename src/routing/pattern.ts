import { misdeclared } from "../http/errors.ts";
import { decodeSegment, splitPath } from "../http/url.ts";

/** From the most specific to the least. A pattern that has ended ranks between a variable and an optional one. */
export const LITERAL = 0;
const COMPLEX = 1;
export const VARIABLE = 2;
const END = 3;
export const OPTIONAL = 4;
const REST = 5;
export const WILDCARD = 6;

/** One segment of a pattern. */
export interface Token {
  readonly kind: number;
  /** A literal's decoded text, a variable's name, or the source of a segment that takes `URLPattern`. */
  readonly text: string;
}

export interface Variable {
  readonly many: boolean;
  readonly position: number | undefined;
}

export interface Pattern {
  readonly source: string;
  readonly tokens: readonly Token[];
  readonly variables: ReadonlyMap<string, Variable>;
  /** The same for patterns that differ only in their variables' names. */
  readonly signature: string;
  /** Some segment takes `URLPattern`. */
  readonly complex: boolean;
}

const NAME = /:[$_\p{ID_Start}][$\p{ID_Continue}]*/uy;

/** Where the regular expression that opens at `start` ends. */
function closeOf(source: string, start: number): number {
  let at = start;
  for (let depth = 0; at < source.length; at++) {
    if (source[at] === "\\") at++;
    else if (source[at] === "(") depth++;
    else if (source[at] === ")" && !--depth) break;
  }
  return at + 1;
}

function spansSegments(expression: string): boolean {
  try {
    return ["a/b", "1/2"].some((text) => new RegExp(`^${expression}$`, "u").test(text));
  } catch {
    return false;
  }
}

interface Scanned {
  /** The segment with its variables' names left out. */
  bare: string;
  readonly names: [name: string, many: boolean][];
}

/** Cuts a pattern into segments, and finds their variables. Unnamed ones are numbered, as `URLPattern` does. */
function scan(source: string): Scanned[] {
  const segments: Scanned[] = [];
  for (let at = 0, unnamed = 0, braces = 0; at < source.length;) {
    const char = source[at]!;
    if (char === "/" && !braces) {
      segments.push({ bare: "", names: [] });
      at++;
      continue;
    }
    const segment = segments.at(-1)!;
    NAME.lastIndex = at;
    const name = char === ":" ? NAME.exec(source)?.[0] : undefined;
    let end = at + (char === "\\" ? 2 : 1);
    if (name || char === "(" || char === "*") {
      at += name?.length ?? 0;
      end = source[at] === "(" ? closeOf(source, at) : name ? at : end;
      const many = char === "*" || (end > at && spansSegments(source.slice(at, end))) || /[*+]/.test(source[end] ?? "");
      if (/[?*+]/.test(source[end] ?? "")) end++;
      segment.names.push([name?.slice(1) ?? `${unnamed++}`, many]);
      if (name) segment.bare += ":";
    } else braces += char === "{" ? 1 : char === "}" ? -1 : 0;
    segment.bare += source.slice(at, end);
    at = end;
  }
  return segments;
}

const KINDS: Readonly<Record<string, number>> = { ":": VARIABLE, ":?": OPTIONAL, ":*": REST, "*": WILDCARD };

export function parsePattern(source: string, where: string): Pattern {
  if (source[0] !== "/") misdeclared(where, `the pattern "${source}" must start with "/"`);
  // Other routers write variables this way. To URLPattern the first is a literal, and the second no pattern.
  if (/\/\{\w+\}(?![?*+])|:\w+\{[[\\.]/.test(source)) {
    misdeclared(where, `write a variable in "${source}" as :id, or :id([0-9]+)`);
  }
  const plain = !/[:*?+(){}\\]/.test(source);
  const scanned: Scanned[] = plain ? splitPath(source).map((bare) => ({ bare, names: [] })) : scan(source);
  const tokens = scanned.map(({ bare, names }): Token => {
    if (names[0] && Object.hasOwn(KINDS, bare)) return { kind: KINDS[bare]!, text: names[0][0] };
    if (!plain && /[:*?+(){}\\]/.test(bare)) return { kind: COMPLEX, text: bare };
    try {
      if (!/^\.\.?$/.test(bare)) return { kind: LITERAL, text: decodeSegment(bare) };
    } catch {
      // Refused below.
    }
    return misdeclared(where, `no request has the segment "${bare}". Leave out dot segments, and write "%" as "%25"`);
  });

  const variables = new Map<string, Variable>();
  const fixed = scanned.map(({ bare, names }) => !/[?{]/.test(bare) && !names.some(([, many]) => many));
  scanned.forEach(({ names }, index) => {
    for (const [name, many] of names) {
      if (variables.has(name)) misdeclared(where, `the pattern has ":${name}" twice. Rename one`);
      const fromStart = fixed.slice(0, index).every(Boolean);
      const fromEnd = fixed.slice(index).every(Boolean);
      variables.set(name, { many, position: fromStart ? index : fromEnd ? index - fixed.length : undefined });
    }
  });
  const signature = tokens.map(({ kind, text }) => kind > COMPLEX ? kind : `${kind}${text.length}:${text}`).join("/");
  return { source, tokens, variables, signature, complex: tokens.some(({ kind }) => kind === COMPLEX) };
}

/** How a segment that takes `URLPattern` ranks: a bare `:name+` is no more specific than other wildcards. */
function rank(token: Token | undefined): number {
  if (!token) return END;
  return token.kind === COMPLEX && /^(:\+|:?\(\.[*+]\)[?*+]?|\*[?*+])$/.test(token.text) ? REST - 0.5 : token.kind;
}

/** Negative where `a` is the more specific. The first segment that differs decides. */
export function compareSpecificity(a: Pattern, b: Pattern): number {
  for (let index = 0; index < a.tokens.length || index < b.tokens.length; index++) {
    const difference = rank(a.tokens[index]) - rank(b.tokens[index]);
    if (difference) return difference;
  }
  // Nothing ranks them, but the order of declaration must not.
  return b.signature.length - a.signature.length || +(a.signature > b.signature) - +(a.signature < b.signature);
}
