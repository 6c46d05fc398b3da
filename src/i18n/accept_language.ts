// Accept-Language (RFC 9110, 12.5.4), matched by lookup (RFC 4647, 3.4).

/** No browser sends more, and the rest of a longer header is not read. */
const MAX_HEADER_LENGTH = 1_000;
const ENTRY = /^(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8})*)\s*(?:;\s*q\s*=\s*(\d+(?:\.\d*)?|\.\d+))?$/;

interface LanguageRange {
  readonly range: string;
  readonly weight: number;
}

/** The offered tags by their lower case, in the order that they were offered. */
export type Offers = ReadonlyMap<string, string>;

/** An entry that breaks the grammar is left out. `de_DE` passes, as some clients send their system's spelling. */
function parseRanges(header: string): LanguageRange[] {
  const entries = header.slice(0, MAX_HEADER_LENGTH).toLowerCase().split(",");
  if (header.length > MAX_HEADER_LENGTH) entries.pop();
  return entries.flatMap((entry) => {
    const [, range, q = "1"] = ENTRY.exec(entry.trim()) ?? [];
    const weight = Number(q);
    return range && weight <= 1 ? [{ range: range.replaceAll("_", "-"), weight }] : [];
  });
}

/** A tag, and then ever shorter ones: `zh-hant-tw`, `zh-hant`, `zh`. A subtag of one letter never ends one. */
export function fallbacksOf(tag: string): string[] {
  const subtags = tag.toLowerCase().split("-");
  const prefixes = subtags.map((_, index) => subtags.slice(0, index + 1).join("-"));
  return prefixes.filter((_, index) => subtags[index]!.length > 1).reverse();
}

/** The offer that a header prefers. A single tag, as from a query or a cookie, is such a header too. */
export function lookUpLanguage(header: string, offers: Offers): string | undefined {
  const ranges = parseRanges(header).sort((a, b) => b.weight - a.weight);
  const refused = new Set(ranges.filter(({ weight }) => !weight).map(({ range }) => range));
  const wanted = ranges.filter(({ weight }) => weight).map(({ range }) => range);
  const candidates = wanted.flatMap(fallbacksOf);
  if (wanted.includes("*")) candidates.push(...offers.keys());
  const chosen = candidates.find((tag) => offers.has(tag) && !refused.has(tag));
  return chosen && offers.get(chosen);
}
