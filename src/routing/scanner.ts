/** Reads a text from left to right. */
export interface Scanner {
  /** What has not been read. */
  rest(): string;
  /** Reads what is expected, if that comes next. A regular expression must start with `^`. */
  take(expected: string | RegExp): string;
}

export function createScanner(text: string): Scanner {
  let rest = text;
  return {
    rest: () => rest,
    take(expected) {
      const found = typeof expected === "string" ? expected : expected.exec(rest)?.[0];
      if (!found || !rest.startsWith(found)) return "";
      rest = rest.slice(found.length);
      return found;
    },
  };
}
