/** The offset at which malformed JSON goes wrong. Runtimes word this differently, and some do not say. */
export function findSyntaxError(text: string): number {
  let at = 0;

  function skip(token: RegExp): boolean {
    token.lastIndex = at;
    if (!token.test(text)) return false;
    at = token.lastIndex;
    return true;
  }

  function skipSpace(): void {
    skip(/[ \t\r\n]*/y);
  }

  function punctuation(char: string): boolean {
    skipSpace();
    if (text[at] !== char) return false;
    at++;
    return true;
  }

  function string(): boolean {
    if (!punctuation('"')) return false;
    while (skip(/[ !#-[\]-\uffff]+|\\(["\\/bfnrt]|u[\da-fA-F]{4})/y));
    return skip(/"/y);
  }

  function member(): boolean {
    return string() && punctuation(":") && value();
  }

  function list(item: () => boolean, close: string): boolean {
    if (punctuation(close)) return true;
    while (item()) {
      if (!punctuation(",")) return punctuation(close);
    }
    return false;
  }

  function value(): boolean {
    if (punctuation("{")) return list(member, "}");
    if (punctuation("[")) return list(value, "]");
    if (text[at] === '"') return string();
    return skip(/true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y);
  }

  if (value()) skipSpace();
  return at;
}
