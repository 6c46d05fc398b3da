/** A value with each Date, bigint, Map and Set in its JSON form. What holds none of them is not copied. */
export function toWire(value: unknown): unknown {
  if (typeof value !== "object") return typeof value === "bigint" ? value.toString() : value;
  if (value === null) return value;
  if (Array.isArray(value)) {
    let result = value;
    for (let index = 0; index < value.length; index++) {
      const item = value[index];
      if (typeof item !== "object" && typeof item !== "bigint") continue;
      const wired = toWire(item);
      if (wired === item) continue;
      if (result === value) result = [...value];
      result[index] = wired;
    }
    return result;
  }
  let object = value as Record<string, unknown>;
  if (typeof object.toJSON === "function" && !ArrayBuffer.isView(value)) {
    const own = object.toJSON();
    if (own !== value) return toWire(own);
  }
  if (object.constructor !== Object) {
    if (value instanceof Set) return Array.from(value, toWire);
    if (value instanceof Map) return Object.fromEntries(Array.from(value, toWire) as [string, unknown][]);
    if (ArrayBuffer.isView(value)) return value;
  }
  for (const key in object) {
    const field = object[key];
    if (typeof field !== "object" && typeof field !== "bigint") continue;
    const wired = toWire(field);
    if (wired === field) continue;
    if (object === value) object = { ...object };
    object[key] = wired;
  }
  return object;
}
