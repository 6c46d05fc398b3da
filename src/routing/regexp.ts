// Reads a regular expression's structure. What a single character or an assertion means is left to `RegExp`.
import { createScanner } from "./scanner.ts";

export type Expression =
  | { readonly type: "character" | "assertion"; readonly regexp: RegExp }
  | { readonly type: "sequence" | "choice"; readonly items: readonly Expression[] }
  | { readonly type: "capture"; readonly body: Expression; readonly index: number }
  | Repeat;

export interface Repeat {
  readonly type: "repeat";
  readonly body: Expression;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

const CHARACTER = /^(?:\\(?:[pPu]\{.*?\}|u.{4}|x..|c.|.)|.)/s;
const QUANTIFIER = /^(?:[?*+]|\{[\d,]+\})/;
/** Back-references, strings in a class, groups with flags of their own, and counts of 1,000 or more. */
const IRREGULAR = /\\[1-9kq]|\(\?[ims-]|\{(?:\d+,)?\d{4}/;

export function isValid(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

/**
 * Runtimes give URLPattern either the flag `u` or the flag `v`, and each refuses classes that the other takes, such as
 * `[a-z-]` and `[\w--\d]`. Both are welcome here. Of what both take, only `&&` means two things.
 */
export function flagsFor(source: string): string {
  const needsSets = source.includes("&&") || !isValid(source, "u");
  return needsSets && isValid(source, "v") ? "v" : "u";
}

/** Whether an automaton of a modest size can stand in for it. */
export function isRegular(source: string): boolean {
  return !IRREGULAR.test(source);
}

function boundsOf(quantifier: string): { min: number; max: number } {
  if (quantifier === "?") return { min: 0, max: 1 };
  if (quantifier === "*") return { min: 0, max: Infinity };
  if (quantifier === "+") return { min: 1, max: Infinity };
  const [min, max = min] = quantifier.slice(1, -1).split(",");
  return { min: Number(min), max: max ? Number(max) : Infinity };
}

/** `source` must be valid and regular. */
export function parseRegExp(source: string, flags: string): Expression {
  const scanner = createScanner(source);
  let captures = 0;

  const leaf = (type: "character" | "assertion", text: string): Expression => ({
    type,
    regexp: new RegExp(text, `${flags}y`),
  });

  /** A class or a lookaround ends where it is first valid. */
  function readWhole(opening: string): string {
    let text = opening;
    while (!isValid(text, flags)) text += scanner.take(CHARACTER);
    return text;
  }

  function readAtom(): Expression {
    const assertion = scanner.take(/^(?:[$^]|\\[bB]|\(\?<?[=!])/);
    if (assertion) return leaf("assertion", readWhole(assertion));
    if (scanner.take(/^\(\?(?::|<.*?>)/)) return readChoice();
    if (scanner.take("(")) return { type: "capture", index: captures++, body: readChoice() };
    return leaf("character", readWhole(scanner.take(CHARACTER)));
  }

  function readTerm(): Expression {
    const body = readAtom();
    const quantifier = scanner.take(QUANTIFIER);
    if (!quantifier) return body;
    return { type: "repeat", body, ...boundsOf(quantifier), lazy: Boolean(scanner.take("?")) };
  }

  function readSequence(): Expression {
    const items: Expression[] = [];
    while (/^[^|)]/.test(scanner.rest())) items.push(readTerm());
    return { type: "sequence", items };
  }

  /** Reads to the end of a group, or of the source. */
  function readChoice(): Expression {
    const items = [readSequence()];
    while (scanner.take("|")) items.push(readSequence());
    scanner.take(")");
    return { type: "choice", items };
  }

  return readChoice();
}
