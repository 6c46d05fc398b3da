function isPrimitive(value: unknown): boolean {
  return typeof value !== "object" && typeof value !== "bigint" && typeof value !== "function";
}

/**
 * A value as JSON would see it, so that every format writes the same data: each Date, bigint, Map and Set is in its
 * JSON form, and a function is left out. What holds none of them is not copied.
 */
export function toWire(value: unknown): unknown {
  const toJSON = (value as { toJSON?: unknown } | undefined)?.toJSON;
  const own = typeof toJSON === "function" && typeof value === "object" && !ArrayBuffer.isView(value);
  return wireContent(own ? toJSON.call(value) : value);
}

function wireContent(value: unknown): unknown {
  if (typeof value === "bigint") return value.toString();
  if (typeof value === "function") return;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    let list = value;
    for (let index = 0; index < value.length; index++) {
      const item = value[index];
      if (isPrimitive(item)) continue;
      const wired = toWire(item);
      if (wired === item) continue;
      if (list === value) list = [...value];
      list[index] = wired;
    }
    return list;
  }
  if (value.constructor !== Object) {
    if (value instanceof Set) return Array.from(value, toWire);
    if (value instanceof Map) return Object.fromEntries(Array.from(value, toWire) as [string, unknown][]);
    if (value instanceof String) return `${value}`;
    if (ArrayBuffer.isView(value)) return value;
  }
  let object = value as Record<string, unknown>;
  for (const key in object) {
    const field = object[key];
    if (isPrimitive(field)) continue;
    const wired = toWire(field);
    if (wired === field) continue;
    if (object === value) object = { ...object };
    object[key] = wired;
  }
  return object;
}
