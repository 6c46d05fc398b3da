import { decodeText } from "./charset.ts";
import { quote } from "./errors.ts";
import { BYTES_TYPE, parseMediaType } from "./media_type.ts";
import type { Part } from "./multipart.ts";
import type { Field } from "./urlencoded.ts";

/** Marks a file whose `type` a client chose. */
export const UPLOADED = Symbol.for("handspring.uploaded");

export function partFile({ bytes, filename = "", type }: Part): File {
  // Some clients add the charset that a File is read in anyway, which would fail a check of its type.
  const label = parseMediaType(type).type ? type.toLowerCase().replace(/ ?; ?charset="?utf-8"?$/, "") : BYTES_TYPE;
  // Runtimes rewrite a File's type in different ways: Bun adds a charset.
  return Object.defineProperties(new File([bytes], filename, { type: label }), {
    type: { value: label },
    [UPLOADED]: { value: true },
  });
}

/** A part's own charset outranks the form's. */
export function partText({ bytes, name, type }: Part, charset: string | undefined): string {
  return decodeText(bytes, parseMediaType(type).parameters.charset ?? charset, `The part ${quote(name)}`);
}

export function partField(part: Part, charset: string | undefined): Field {
  const { name, bytes } = part;
  if (part.filename !== undefined) return { name, value: partFile(part), bytes };
  try {
    return { name, value: partText(part, charset) };
  } catch (error) {
    return { name, value: "", fault: () => error as Error };
  }
}
