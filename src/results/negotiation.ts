import { concreteTypes, type Converter } from "../formats/converter.ts";
import { essence, TEXT_TYPE } from "../http/media_type.ts";
import type { FormatOf } from "../http/routing.ts";

/** Ways for a URL to name a format, which then outranks `Accept`. */
export interface Negotiation {
  /** The query parameter that names it: `format`, for `?format=csv`. */
  readonly parameter?: string;
  /** The path's extension names it, as in `/scores.csv`. */
  readonly extension?: boolean;
  /** Further names, such as `{ yml: "application/yaml" }`. By default a type goes by its subtype. */
  readonly formats?: Readonly<Record<string, string>>;
}

export interface NamedFormats {
  readonly extensions: readonly string[];
  readonly formatOf: FormatOf;
}

/** `application/x-ndjson` is `ndjson`, and `application/atom+xml` is `atom`. */
function nameOf(type: string): string {
  return type === TEXT_TYPE ? "txt" : type.replace(/^.*\/(x-|vnd\.)?|\+.*$/g, "");
}

export function nameFormats(
  { parameter, extension, formats = {} }: Negotiation,
  converters: readonly Converter[],
  produces: readonly string[] = [],
): NamedFormats {
  const accepts = new Map<string, string>();
  const writers = converters.filter((converter) => converter.write ?? converter.sequence);
  for (const type of new Set([...produces.map(essence), ...concreteTypes(writers), TEXT_TYPE])) {
    const name = nameOf(type);
    accepts.set(name, accepts.has(name) ? `${accepts.get(name)}, ${type}` : type);
  }
  for (const [name, type] of Object.entries(formats)) accepts.set(name.toLowerCase(), type);
  return {
    extensions: extension ? [...accepts.keys()] : [],
    formatOf(sentExtension, query) {
      const name = sentExtension ?? (parameter && query().find((field) => field.name === parameter)?.value);
      // A name that we do not know accepts nothing, which makes it a 406.
      return name ? accepts.get(`${name}`.toLowerCase()) ?? "none" : undefined;
    },
  };
}
