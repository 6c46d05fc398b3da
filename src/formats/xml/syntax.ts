// The tokens of XML 1.0, fifth edition.

const NAME_START = ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c\\u200d" +
  "\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\ud800-\\udb7f";
const NAME_REST = "\\u0300-\\u036f\\d.\\xb7\\u203f\\u2040\\udc00-\\udfff-";

/** By code units, so that a long name takes no room on the stack. */
export const NAME: RegExp = new RegExp(`[${NAME_START}][${NAME_START}${NAME_REST}]*`, "y");
export const SPACE = /[ \t\n]+/y;
/** Decoded text has no lone surrogate. */
export const FORBIDDEN_CHAR = /[^\t\n\r -\ufffd]/;
export const DECLARATION = /<\?xml\s+version\s*=\s*(["'])1\.\d+\1[\s\w.="'-]*\?>/y;
export const REFERENCE = /&(?:#?\w+;)?/g;

const MAX_CODE_POINT = 0x10ffff;
const ENTITIES: Readonly<Record<string, string>> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&apos;": "'",
};

/** The character that a reference such as `&lt;` or `&#xe9;` stands for, if XML has it. */
export function resolveReference(reference: string): string | undefined {
  const digits = /^&#(\d+|x[\da-fA-F]+);$/.exec(reference)?.[1];
  if (!digits) return ENTITIES[reference];
  const code = Number(`0${digits}`);
  if (code > MAX_CODE_POINT) return;
  const char = String.fromCodePoint(code);
  if (!/\p{Surrogate}/u.test(char) && !FORBIDDEN_CHAR.test(char)) return char;
}
