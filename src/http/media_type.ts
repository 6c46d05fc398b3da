// Content-Type, an entry of Accept and Content-Disposition share one grammar: a token and its parameters.

export const JSON_TYPE = "application/json";
export const TEXT_TYPE = "text/plain";
export const BYTES_TYPE = "application/octet-stream";
export const FORM_TYPE = "application/x-www-form-urlencoded";
export const MULTIPART_TYPE = "multipart/form-data";

export interface MediaType {
  /** Lower case and without parameters. Empty where the header is missing or malformed. */
  readonly type: string;
  readonly parameters: Readonly<Record<string, string | undefined>>;
}

export function isToken(text: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(text);
}

/** By name in lower case. The first of a name counts. Without `escapes`, a backslash in quotes is itself. */
export function parseParameters(header: string, escapes = true): MediaType["parameters"] {
  const parameters: Record<string, string> = Object.create(null);
  const grammar = escapes ? /;([^;=]*)=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g : /;([^;=]*)=\s*(?:"([^"]*)"|([^;]*))/g;
  for (const [, name, quoted, bare] of header.matchAll(grammar)) {
    const unquoted = escapes ? quoted?.replace(/\\(.)/g, "$1") : quoted;
    parameters[name!.trim().toLowerCase()] ??= unquoted ?? bare!.trim();
  }
  return parameters;
}

export function parseMediaType(header: string): MediaType {
  const type = essence(header);
  const halves = type.split("/");
  return { type: halves.length === 2 && halves.every(isToken) ? type : "", parameters: parseParameters(header) };
}

/** A type without its parameters. */
export function essence(type: string): string {
  const end = type.indexOf(";");
  return (end < 0 ? type : type.slice(0, end).trim()).toLowerCase();
}

/** How closely a range covers a type: 4 exactly, 3 as `a/*+b`, 2 as `a/*`, 1 as anything, 0 not at all. */
export function coverage(range: string, type: string): number {
  if (range === type) return 4;
  if (range === "*/*") return 1;
  const star = range.indexOf("/*") + 1;
  if (!star || !type.startsWith(range.slice(0, star)) || !type.endsWith(range.slice(star + 1))) return 0;
  return star + 1 === range.length ? 2 : 3;
}

export function covers(ranges: readonly string[], type: string): boolean {
  return ranges.some((range) => coverage(range, type));
}

export function isJson(type: string): boolean {
  return type === JSON_TYPE || type.endsWith("+json");
}

export function isForm(type: string): boolean {
  return type === FORM_TYPE || type === MULTIPART_TYPE;
}

/** Splits a header's list at the commas that stand outside quotes. */
export function splitHeader(header: string): string[] {
  const items: string[] = [];
  let start = 0;
  let quoted = false;
  for (let index = 0; index < header.length; index++) {
    const char = header[index];
    if (char === '"') quoted = !quoted;
    else if (char === "\\" && quoted) index++;
    else if (char === "," && !quoted) {
      items.push(header.slice(start, index).trim());
      start = index + 1;
    }
  }
  return [...items, header.slice(start).trim()];
}
