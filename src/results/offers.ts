import { BUILT_IN_CONVERTERS } from "../formats/built_in.ts";
import { concreteTypes, type Converter, converterFor } from "../formats/converter.ts";
import { EVENTS_TYPE, NDJSON_TYPE } from "../formats/events.ts";
import { BYTES_TYPE, essence, JSON_TYPE, TEXT_TYPE } from "../http/media_type.ts";

/** What kind of thing a result is, as far as formats care. */
export type Form = "bytes" | "text" | "scalar" | "object" | "list" | "stream";

export function formOf(value: unknown): Form {
  if (typeof value === "string") return "text";
  if (typeof value !== "object" || value === null) return value === null ? "object" : "scalar";
  if (Array.isArray(value) || value instanceof Set) return "list";
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer ? "bytes" : "object";
}

export function writerFor(
  converters: readonly Converter[],
  type: string,
  form: Form,
  value?: unknown,
): Converter | undefined {
  return converterFor(converters, essence(type), (converter) => {
    if (form === "stream") return converter.sequence;
    const hasItems = form === "list" || form === "object";
    const writesItems = hasItems && converter.sequence;
    if (!converter.write && !writesItems) return false;
    if (value === undefined) return true;
    return converter.supports?.(value) ?? true;
  });
}

/** The types that a result can go out as, in the order that we prefer. With no `value`, `supports` is not asked. */
export function offersFor(
  form: Form,
  converters: readonly Converter[],
  produces: readonly string[] | undefined,
  value?: unknown,
): readonly string[] {
  const writable = (type: string): unknown => writerFor(converters, type, form, value);
  if (produces) return form === "object" || form === "list" ? produces.filter(writable) : produces;
  if (form === "bytes") return [BYTES_TYPE];
  if (form === "text") return [TEXT_TYPE, ...[JSON_TYPE].filter(writable)];
  const added = converters.filter((it) => !BUILT_IN_CONVERTERS.includes(it) && (it.write || form !== "object"));
  const streamed = form === "stream" ? [NDJSON_TYPE, "application/ndjson", EVENTS_TYPE] : [];
  return [...new Set([JSON_TYPE, ...streamed, ...concreteTypes(added)])].filter(writable);
}
