/** The longest name or detail of an issue in an answer. */
const MAX_LENGTH = 200;

/** Cuts text for an answer, never inside a surrogate pair. */
export function clip(text: string, length = MAX_LENGTH): string {
  return text.length > length ? text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "") + "…" : text;
}

/** A mistake in a declaration, found while the app is built. */
export function misdeclared(where: string, problem: string): never {
  throw new TypeError(`${where}: ${problem}`);
}
