import { createBinder } from "../binding/binder.ts";
import { Tree } from "../binding/node.ts";
import { compileRevive } from "../binding/revive.ts";
import type { Bind, Run } from "../binding/run.ts";
import { BUILT_IN_CONVERTERS } from "../formats/built_in.ts";
import { concreteTypes, converterFor } from "../formats/converter.ts";
import type { Bytes } from "../http/body.ts";
import { decodeText } from "../http/charset.ts";
import { clip, HttpError, unsupportedType } from "../http/errors.ts";
import { attempt } from "../http/maybe.ts";
import type { MediaType } from "../http/media_type.ts";
import { type Shape, solid } from "../schema/shape.ts";
import type { ArgSettings } from "./site.ts";

/** String, byte and file schemas take a body of any type. */
export function isOpaque(shape: Shape): boolean {
  const { type } = solid(shape);
  return type === "string" || type === "bytes" || type === "file";
}

/** Reads a body or a part through the converters. */
export interface DocumentReader {
  /** Gives a parsed value or a {@linkcode Tree}, or a promise. `header` is the Content-Type as it was sent. */
  readonly parse: (bytes: Bytes, type: MediaType, header: () => string | null) => unknown;
  /** Gives what was parsed the schema's own types. */
  readonly convert: (parsed: unknown, run: Run) => unknown;
}

export function createDocumentReader(shape: Shape, settings: ArgSettings, form?: boolean): DocumentReader {
  const { converters, limits, conversions } = settings;
  const revive = compileRevive(shape);
  let bind: Bind | undefined;
  return {
    parse(bytes, { type, parameters }, header) {
      const text = (charset?: string): string => decodeText(bytes, parameters.charset ?? charset);
      const converter = !type.includes("*") && converterFor(converters, type, (it) => it.read);
      if (!converter) {
        if (shape.type === "unknown" && type.startsWith("text/")) return text();
        throw unsupportedType(header(), concreteTypes(converters.filter((it) => it.read)));
      }
      const read = (): unknown => converter.read!({ type, parameters, bytes, limits, text });
      if (converter === BUILT_IN_CONVERTERS[0]) return read();
      return attempt(read, (cause) => {
        if (cause instanceof HttpError) throw cause;
        throw new HttpError(400, clip(`Malformed ${type}: ${(cause as Error | undefined)?.message}`), { cause });
      });
    },
    convert(parsed, run) {
      if (!(parsed instanceof Tree)) return revive ? revive(parsed, run) : parsed;
      bind ??= createBinder({ limits, conversions, form }).compile(shape, "");
      return parsed.node.nil ? null : bind(parsed.node, run);
    },
  };
}
