// JSON.parse, within the depth limit and with a message that is the same on every runtime.
import { HttpError } from "./errors.ts";
import { findSyntaxError } from "./syntax_error.ts";
import { type Limits, pastLimit } from "./limits.ts";
import { positionIn } from "./position.ts";

/** Most documents have fewer brackets in all than the limit, and counting them is much faster than following them. */
function hasMoreBrackets(text: string, limit: number): boolean {
  let count = 0;
  for (const bracket of ["{", "["]) {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) {
      if (++count > limit) return true;
    }
  }
  return false;
}

function nestsDeeper(text: string, limit: number): boolean {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      while (++at < text.length && text[at] !== '"') if (text[at] === "\\") at++;
    } else if (char === "{" || char === "[") {
      if (++depth > limit) return true;
    } else if (char === "}" || char === "]") depth--;
  }
  return false;
}

/** A character that cannot be seen, such as a no-break space, is told by its code. */
function describeAt(text: string, at: number): string {
  const code = text.codePointAt(at);
  if (code === undefined) return "end";
  const char = String.fromCodePoint(code);
  const isInvisible = char > "~" && /[\p{C}\p{Z}]/u.test(char);
  return isInvisible ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}` : JSON.stringify(char);
}

export function parseJson(text: string, limits: Limits): unknown {
  if (hasMoreBrackets(text, limits.depth) && nestsDeeper(text, limits.depth)) {
    throw pastLimit(400, "The nesting", "depth", limits);
  }
  try {
    return JSON.parse(text);
  } catch {
    const at = findSyntaxError(text);
    throw new HttpError(400, `Malformed JSON: unexpected ${describeAt(text, at)} at ${positionIn(text, at)}`);
  }
}
