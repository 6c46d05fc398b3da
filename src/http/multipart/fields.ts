// A multipart body's parts as files, text and fields.
import { decodeText } from "../charset.ts";
import { quote } from "../errors.ts";
import { type Limits, pastLimit } from "../limits.ts";
import { BYTES_TYPE, essence, isJson, parseMediaType, TEXT_TYPE } from "../media_type.ts";
import type { Part } from "./parse.ts";
import type { Field, FieldPart } from "../urlencoded.ts";

/** Marks a file whose `type` a client chose. */
export const UPLOADED = Symbol.for("handspring.uploaded");

/** What may stand before a document's first character: white space, a byte order mark, and the zeros of UTF-16. */
const LEADING_BYTES = [0, 0x09, 0x0a, 0x0d, 0x20, 0xef, 0xbb, 0xbf, 0xfe, 0xff];

/** About how many bytes of the densest JSON or XML take as much memory as what each of these characters starts. */
const MARKUP_WEIGHTS = { "{": 2, "[": 2, ":": 2, ",": 1, '"': 0.5, "<": 4, "=": 3 };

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

/** Whether a part has no type, or one that clients give to any text or any file. */
export function hasDefaultType({ type }: Part): boolean {
  return ["", TEXT_TYPE, BYTES_TYPE].includes(essence(type));
}

/** The bracket with which a part begins, if it may be a JSON object or array. */
export function jsonOpener(part: Part): "{" | "[" | undefined {
  const first = String.fromCharCode(part.bytes.find((byte) => !LEADING_BYTES.includes(byte)) ?? 0);
  if (first !== "{" && first !== "[") return;
  if (hasDefaultType(part) || isJson(essence(part.type))) return first;
}

/**
 * Parsed documents take up to forty times their size in memory, which the `upload` limit is too high for. So their
 * markup, though not their text, is held to the `body` limit.
 */
export function checkMarkup(documents: readonly Part[], limits: Limits): void {
  if (documents.reduce((size, { bytes }) => size + bytes.length, 0) <= limits.body) return;
  const weights = new Float32Array(256);
  for (const [char, weight] of Object.entries(MARKUP_WEIGHTS)) weights[char.charCodeAt(0)] = weight;
  let markup = 0;
  for (const { bytes } of documents) {
    for (let at = 0; at < bytes.length; at++) markup += weights[bytes[at]!]!;
  }
  if (markup > limits.body) throw pastLimit(413, "The markup of the documents in the parts", "body", limits);
}

function fileField(part: Part): Field {
  return { name: part.name, value: partFile(part), bytes: part.bytes };
}

function plainField(part: Part, charset: string | undefined): Field {
  if (part.filename !== undefined) return fileField(part);
  try {
    return { name: part.name, value: partText(part, charset) };
  } catch (error) {
    return { name: part.name, value: "", fault: () => error as Error };
  }
}

/** `beforeParse` runs before the part is read as JSON. */
export function partField(part: Part, charset: string | undefined, beforeParse?: () => void): Field {
  const field = plainField(part, charset);
  // Plain text with no type may be a file's name, which some forms send in place of the file.
  const looksLikeFile = part.bytes.length > 0 && !!(part.type || field.fault);
  const isNameless = part.filename === undefined && looksLikeFile;
  const extras: FieldPart = {
    isJson: isJson(essence(part.type)),
    opener: jsonOpener(part),
    asFile: () => isNameless ? fileField(part) : undefined,
    jsonText() {
      beforeParse?.();
      return partText(part, charset);
    },
  };
  return { ...field, part: extras };
}

export function partFields(parts: readonly Part[], charset: string | undefined, limits: Limits): Field[] {
  let checked = false;
  const check = (): void => {
    if (!checked) checkMarkup(parts.filter(jsonOpener), limits);
    checked = true;
  };
  return parts.map((part) => partField(part, charset, check));
}
