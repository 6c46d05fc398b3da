import { wideCharset } from "../http/charset.ts";
import { parseJson } from "../http/json.ts";
import { JSON_TYPE } from "../http/media_type.ts";
import type { Converter } from "./converter.ts";

export function toJson(value: unknown): string {
  return JSON.stringify(value) ?? "null";
}

export const JSON_CONVERTER: Converter = {
  types: [JSON_TYPE, "application/*+json"],
  read: ({ bytes, limits, text }) => parseJson(text(wideCharset(bytes)), limits),
  write: toJson,
  sequence() {
    let count = 0;
    return { item: (value) => (count++ ? "," : "[") + toJson(value), end: () => count ? "]" : "[]" };
  },
};
