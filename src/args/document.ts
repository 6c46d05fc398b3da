import { createBinder } from "../binding/binder.ts";
import type { Bind } from "../binding/context.ts";
import { compileRevive } from "../binding/json/revive.ts";
import { createPassedOn, passedOnConverter, type RootContext } from "../binding/passed_on.ts";
import { Tree } from "../binding/sources.ts";
import { attempt } from "../common/maybe.ts";
import { clip } from "../common/messages.ts";
import { BUILT_IN_CONVERTERS } from "../formats/built_in.ts";
import { concreteTypes, converterFor } from "../formats/converter.ts";
import type { Bytes } from "../http/body.ts";
import { decodeText } from "../http/charset.ts";
import { HttpError, unsupportedType } from "../http/errors.ts";
import type { MediaType } from "../http/media_type.ts";
import { resolveShape, type Shape } from "../schema/shape.ts";
import type { ArgSettings } from "./site.ts";

/** String, byte and file schemas take a body of any type. */
export function isOpaque(shape: Shape): boolean {
  const { type } = resolveShape(shape);
  return type === "string" || type === "bytes" || type === "file";
}

/** With no shape to go by, or preprocessing before it, a schema may make sense of text that no converter reads. */
export function takesAnyText(shape: Shape): boolean {
  return shape.type === "unknown" || !!shape.preprocess;
}

/** Reads a body or a part through the converters. */
export interface DocumentReader {
  /** Gives a parsed value or a {@linkcode Tree}, or a promise. `header` is the Content-Type as it was sent. */
  readonly parse: (bytes: Bytes, type: MediaType, header: () => string | null) => unknown;
  /** Gives what was parsed the schema's own types. */
  readonly convert: (parsed: unknown, context: RootContext) => unknown;
}

export function createDocumentReader(shape: Shape, settings: ArgSettings, form?: boolean): DocumentReader {
  const { converters, limits, conversions } = settings;
  const passedOnJson = createPassedOn();
  const passedOnText = createPassedOn();
  const reviveJson = compileRevive(shape, passedOnJson) ?? ((parsed) => parsed);
  let bind: Bind | undefined;

  function bindTree(tree: Tree, context: RootContext): unknown {
    bind ??= createBinder({ limits, conversions, form }, passedOnText).compile(shape, "");
    const node = tree.nodeFor(shape);
    return node.nil ? null : bind(node, context);
  }

  return {
    parse(bytes, { type, parameters }, header) {
      const text = (charset?: string): string => decodeText(bytes, parameters.charset ?? charset);
      const converter = !type.includes("*") && converterFor(converters, type, (it) => it.read);
      if (!converter) {
        if (takesAnyText(shape) && type.startsWith("text/")) return text();
        throw unsupportedType(header(), concreteTypes(converters.filter((it) => it.read)));
      }
      const read = (): unknown => converter.read!({ type, parameters, bytes, limits, text });
      if (converter === BUILT_IN_CONVERTERS[0]) return read();
      return attempt(read, (cause) => {
        if (cause instanceof HttpError) throw cause;
        throw new HttpError(400, clip(`Malformed ${type}: ${(cause as Error | undefined)?.message}`), { cause });
      });
    },
    convert(parsed, context) {
      const isTree = parsed instanceof Tree;
      const value = isTree ? bindTree(parsed, context) : reviveJson(parsed, context);
      context.passedOn = passedOnConverter(isTree ? passedOnText : passedOnJson, context);
      return value;
    },
  };
}
