// The grammar of a pattern, which is that of URLPattern's pathname: https://urlpattern.spec.whatwg.org/#parsing-patterns
import { createScanner, type Scanner } from "./scanner.ts";

/** Fixed text, or a variable with the text that comes and goes with it. */
export interface Part {
  /** Without a variable, this is all of the part's text. */
  readonly prefix: string;
  readonly variable?: PartVariable | undefined;
  readonly suffix: string;
  /** `?`, `*`, `+` or nothing. */
  readonly modifier: string;
  /** The part as it was written, with its variable's name left out. */
  readonly outline: string;
}

export interface PartVariable {
  /** Unnamed variables are numbered. */
  readonly name: string;
  /** The user's regular expression, or that of a wildcard. Without one, it takes any text within a segment. */
  readonly expression: string | undefined;
  readonly outline: string;
}

const NAME = /^[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*/u;
const MODIFIER = /^[?*+]/;
const SEGMENT_TEXT = /^(?:\\.|[^\\:(*{}?+/])+/s;
const GROUP_TEXT = /^(?:\\.|[^\\:(*{}?+])+/s;

function unescape(text: string): string {
  return text.replace(/\\(.)/gs, "$1");
}

/** Reads a regular expression in parentheses, if one comes next. */
function readExpression(scanner: Scanner): string | undefined {
  if (!scanner.take("(")) return;
  let expression = "";
  for (let depth = 1;;) {
    const token = scanner.take(/^\\?./s);
    if (!token) throw new SyntaxError('a "(" is not closed');
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (!depth) break;
    if (token === "(" && !scanner.rest().startsWith("?")) throw new SyntaxError('write an inner group as "(?:…)"');
    expression += token;
  }
  if (!expression || expression.startsWith("?")) throw new SyntaxError(`"(${expression})" captures nothing`);
  if (/[\u0080-\uffff]/.test(expression)) throw new SyntaxError("a regular expression must be ASCII");
  return expression;
}

/** Throws a `SyntaxError` that says what is wrong. */
export function parseParts(source: string): Part[] {
  const scanner = createScanner(source);
  let unnamed = 0;

  function readVariable(): PartVariable | undefined {
    const colon = scanner.take(":");
    const name = colon && scanner.take(NAME);
    if (colon && !name) throw new SyntaxError('a ":" has no name. Write a plain colon as "\\\\:"');
    const expression = readExpression(scanner);
    if (expression) return { name: name || `${unnamed++}`, expression, outline: `${colon}(${expression})` };
    if (name) return { name, expression, outline: colon };
    if (scanner.take("*")) return { name: `${unnamed++}`, expression: ".*", outline: "*" };
  }

  function readGroup(): Part {
    const prefix = scanner.take(GROUP_TEXT);
    const variable = readVariable();
    const suffix = scanner.take(GROUP_TEXT);
    if (!scanner.take("}")) throw new SyntaxError('a "{" must close after text and at most one variable');
    const modifier = scanner.take(MODIFIER);
    const outline = `{${prefix}${variable?.outline ?? ""}${suffix}}${modifier}`;
    return { prefix: unescape(prefix), variable, suffix: unescape(suffix), modifier, outline };
  }

  function readPart(): Part {
    if (scanner.take("{")) return readGroup();
    const slash = scanner.take("/");
    const variable = readVariable();
    if (variable) {
      const modifier = scanner.take(MODIFIER);
      return { prefix: slash, variable, suffix: "", modifier, outline: slash + variable.outline + modifier };
    }
    const text = slash + scanner.take(SEGMENT_TEXT);
    if (!text) throw new SyntaxError(`"${scanner.rest()[0]}" is out of place`);
    return { prefix: unescape(text), suffix: "", modifier: "", outline: text };
  }

  const parts: Part[] = [];
  while (scanner.rest()) parts.push(readPart());
  return parts;
}
