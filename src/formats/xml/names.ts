// What an element's name cannot hold of a key is written `_xHHHH_`, as SQL/XML and .NET do.

const EMPTY_KEY = "_x_";
const CODE_DIGITS = 4;

const BAD_START = /^[-.\d]/;
/** An underscore that would be read as the start of an escape. */
const FALSE_ESCAPE = /^_(?=x_$)|_(?=x[\da-fA-F]{4}[^a-zA-Z\d])/;
const BAD_CHARACTER = /[^\w.\-\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff]/;
const UNFIT = new RegExp([BAD_START, FALSE_ESCAPE, BAD_CHARACTER].map(({ source }) => source).join("|"), "g");

function escapeCharacter(char: string): string {
  const code = char.charCodeAt(0).toString(16).toUpperCase();
  return `_x${code.padStart(CODE_DIGITS, "0")}_`;
}

export function escapeName(key: string): string {
  return key ? key.replace(UNFIT, escapeCharacter) : EMPTY_KEY;
}

export function unescapeName(name: string): string {
  if (name === EMPTY_KEY) return "";
  return name.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
