// What a converter's type means for a schema.
import { type Converter, converterFor } from "../formats/converter.ts";

/** The root element, where a type is written as `handspring/xml` writes. Only its output tells. */
export function xmlRootOf(converters: readonly Converter[], type: string): string | undefined {
  const converter = /[/+]xml$/.test(type) && converterFor(converters, type, (it) => it.write && !it.supports);
  try {
    const written = converter && converter.write!([0], type);
    if (typeof written === "string") return /<([^\s>]+)><item>0<\/item>/.exec(written)?.[1];
    Promise.resolve(written).catch(() => {});
  } catch {
    // A converter for values of its own kind.
  }
}
