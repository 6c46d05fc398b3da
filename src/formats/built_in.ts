import type { Converter } from "./converter.ts";
import { EVENTS_CONVERTER, NDJSON_CONVERTER } from "./events.ts";
import { FORM_CONVERTER } from "./form.ts";
import { JSON_CONVERTER } from "./json.ts";

/** Text and bytes need no converter: they are read and written as they are, under any type. */
export const BUILT_IN_CONVERTERS: readonly Converter[] = [
  JSON_CONVERTER,
  NDJSON_CONVERTER,
  EVENTS_CONVERTER,
  FORM_CONVERTER,
];
