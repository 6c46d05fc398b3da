// Finds a multipart delimiter in megabytes of content without looking at most of the bytes.

/** The offset of the next match at or after `from`, or -1. */
export type Search = (bytes: Uint8Array, from: number) => number;

const PAIR_SHIFT = 5;

function hashPair(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << PAIR_SHIFT) ^ bytes[at + 1]!;
}

/** Looks at one pair of bytes in each stretch of the needle's length, and closer only where `pairs` has it. */
function search(needle: Uint8Array, pairs: Uint8Array, bytes: Uint8Array, from: number): number {
  const last = needle.length - 1;
  const size = bytes.length;
  for (let probe = from + last - 1; probe + 1 < size; probe += last) {
    if (!pairs[hashPair(bytes, probe)]) continue;
    for (let start = probe - last + 1; start <= probe && start + last < size; start++) {
      let at = 0;
      while (at <= last && bytes[start + at] === needle[at]) at++;
      if (at > last) return start;
    }
  }
  return -1;
}

export function searchFor(needle: Uint8Array): Search {
  const pairs = new Uint8Array(256 << PAIR_SHIFT);
  for (let at = 0; at + 1 < needle.length; at++) pairs[hashPair(needle, at)] = 1;
  return (bytes, from) => search(needle, pairs, bytes, from);
}
