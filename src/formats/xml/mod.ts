/**
 * Reads and writes XML.
 *
 * @module
 */
import type { Converter } from "../converter.ts";
import { readXml } from "./read.ts";
import { writeXml } from "./write.ts";

/** How {@linkcode xml} writes. */
export interface XmlOptions {
  /** The name of the root element. Default `response`. */
  readonly root?: string;
}

/**
 * A converter for `application/xml` and `text/xml`. It reads by the argument's schema, and refuses a DOCTYPE.
 *
 * @example
 * ```ts
 * import { get } from "handspring";
 * import { xml } from "handspring/xml";
 *
 * get("/ada", { converters: [xml({ root: "person" })] }, () => ({ name: "Ada" }));
 * ```
 */
export function xml({ root = "response" }: XmlOptions = {}): Converter {
  return {
    types: ["application/xml", "text/xml", "application/*+xml"],
    read: readXml,
    write: (value) => writeXml(root, value),
  };
}
