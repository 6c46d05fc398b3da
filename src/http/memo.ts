const MAX_ENTRIES = 256;
const MAX_KEY_LENGTH = 256;

/** Remembers what a header value parsed to. Clients choose the keys, so their count and length are bounded. */
export function memo<T>(parse: (header: string) => T): (header: string) => T {
  const cache = new Map<string, T>();
  return (header) => {
    let value = cache.get(header);
    if (value === undefined) {
      value = parse(header);
      if (cache.size >= MAX_ENTRIES) cache.clear();
      if (header.length <= MAX_KEY_LENGTH) cache.set(header, value);
    }
    return value;
  };
}
