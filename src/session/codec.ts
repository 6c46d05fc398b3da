// JSON, plus the types that it lacks. What this writes is stored, so a tag's meaning never changes.

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** A value as data that JSON can hold. `name` is for the error where it cannot be stored. */
export function encode(value: unknown, name: string, ancestors: readonly unknown[] = []): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return { $undefined: true };
  if (typeof value === "number") return Number.isFinite(value) ? value : { $number: `${value}` };
  if (typeof value === "bigint") return { $bigint: `${value}` };
  if (value instanceof Date) return { $date: value.toJSON() };
  if (value instanceof Uint8Array) return { $bytes: toBase64(value) };
  if (ancestors.includes(value)) throw new TypeError(`Cannot store "${name}", which holds itself. Break the cycle`);

  const path = [...ancestors, value];
  const inner = (item: unknown): unknown => encode(item, name, path);
  if (Array.isArray(value)) return Array.from(value, inner);
  if (value instanceof Set) return { $set: Array.from(value, inner) };
  if (value instanceof Map) return { $map: Array.from(value, inner) };
  if (typeof value !== "object" || !isPlain(value)) {
    const type = typeof value === "object" ? value.constructor?.name : typeof value;
    throw new TypeError(`Cannot store "${name}", which holds a value of type "${type}". Store plain data, or an id`);
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  // A second `$` keeps a user's key from being read as a tag.
  return Object.fromEntries(fields.map(([key, field]) => [key[0] === "$" ? `$${key}` : key, inner(field)]));
}

export function decode(data: unknown): unknown {
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(decode);
  const fields = Object.entries(data);
  const [tag, content] = fields[0] ?? [];
  switch (tag) {
    case "$undefined":
      return undefined;
    case "$number":
      return Number(content);
    case "$bigint":
      return BigInt(content);
    case "$date":
      return new Date(content ?? NaN);
    case "$bytes":
      return Uint8Array.from(atob(content), (char) => char.charCodeAt(0));
    case "$set":
      return new Set(content.map(decode));
    case "$map":
      return new Map(content.map(decode));
  }
  return Object.fromEntries(fields.map(([key, field]) => [key[0] === "$" ? key.slice(1) : key, decode(field)]));
}

/** Named values as a JSON object, whose own keys need no escape. */
export function encodeAll(values: Iterable<readonly [string, unknown]>): object {
  return Object.fromEntries(Array.from(values, ([name, value]) => [name, encode(value, name)]));
}

export function decodeAll(data: object): Map<string, unknown> {
  return new Map(Object.entries(data).map(([name, value]) => [name, decode(value)]));
}
