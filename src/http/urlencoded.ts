import {
  type Decode,
  decoderFor,
  decodeText,
  decodeUtf8,
  encode,
  invalidText,
  isUtf8,
  markedCharset,
} from "./charset.ts";
import { quote } from "./errors.ts";
import { type Limits, pastLimit } from "./limits.ts";
import { indexOrEnd } from "./target.ts";

/** A name and a value from a query, a form, a header or any other source of text. */
export interface Field {
  readonly name: string;
  readonly value: string | File;
  /** A file's content. */
  readonly bytes?: Uint8Array<ArrayBuffer>;
  /** Cuts the value at its real separators, into at most so many, where it also holds commas that are data. */
  readonly pieces?: (most?: number) => readonly string[];
  /** Why it could not be decoded. It is refused only if an argument reads it. */
  readonly fault?: () => Error;
  readonly part?: FieldPart;
  /** It is meant for us, as `_method` is, and binds only where a schema declares its very name. */
  readonly reserved?: boolean;
}

/** The other ways to read a field that is a part of a multipart body. */
export interface FieldPart {
  /** Its type says that it is JSON. */
  readonly isJson: boolean;
  /** Its first character, where it may be a JSON object or array. */
  readonly opener: "{" | "[" | undefined;
  readonly jsonText: () => string;
  /** The field as a file, where it may be one that has no name. */
  readonly asFile: () => Field | undefined;
}

/** Undoes percent-escapes. Gives `undefined` where the bytes are invalid. */
type Unescape = (text: string) => string | undefined;

/** Far fewer than any engine takes in one call. */
const MAX_ARGUMENTS = 8192;

/** Text with one byte in each character. */
function binary(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += MAX_ARGUMENTS) {
    text += String.fromCharCode(...bytes.subarray(at, at + MAX_ARGUMENTS));
  }
  return text;
}

/** For text that holds one byte in each character. A `%` that starts no escape is itself, as in browsers. */
function unescapeBytes(text: string, decode: Decode): string | undefined {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const hex = text[at] === "%" && text.slice(at + 1, at + 3);
    const escaped = hex && /[\da-f]{2}/i.test(hex);
    bytes[size++] = escaped ? parseInt(hex, 16) : text.charCodeAt(at);
    if (escaped) at += 2;
  }
  return decode(bytes.subarray(0, size));
}

function unescapeUtf8(text: string): string | undefined {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return unescapeBytes(binary(encode(text)), decodeUtf8);
  }
}

export function unescapeIn(text: string, charset: string): string | undefined {
  return isUtf8(charset) ? unescapeUtf8(text) : unescapeBytes(text, decoderFor(charset));
}

export function toField(rawName: string, raw: string, unescape: Unescape = unescapeUtf8, charset?: string): Field {
  const name = unescape(rawName);
  const value = unescape(raw);
  if (name === undefined || value === undefined) {
    const fault = (): Error => invalidText(`The field ${quote(name ?? rawName)}`, charset);
    return { name: name ?? rawName, value: raw, fault };
  }
  if (value === raw || !/%2c/i.test(raw)) return { name, value };
  return { name, value, pieces: (most) => raw.split(",", most).map((piece) => unescape(piece)!) };
}

function parse(text: string, limits: Limits, status: number, unescape?: Unescape, charset?: string): Field[] {
  if (text.includes("+")) text = text.replaceAll("+", " ");
  const plain = !unescape && !text.includes("%");
  const fields: Field[] = [];
  // The next `=` is remembered, so that many names without one are still read in linear time.
  for (let start = 0, equals = -1; start < text.length;) {
    const end = indexOrEnd(text, "&", start);
    if (end > start) {
      if (fields.length >= limits.fields) throw pastLimit(status, "The number of fields", "fields", limits);
      if (equals < start) equals = indexOrEnd(text, "=", start);
      const name = text.slice(start, Math.min(equals, end));
      const value = equals < end ? text.slice(equals + 1, end) : "";
      fields.push(plain ? { name, value } : toField(name, value, unescape, charset));
    }
    start = end + 1;
  }
  return fields;
}

export function parseQuery(query: string, limits: Limits): Field[] {
  return parse(query, limits, 400);
}

/** Percent-escapes stand for bytes of the form's charset. */
export function parseForm(bytes: Uint8Array, charset: string | undefined, limits: Limits): Field[] {
  let fields: Field[];
  if (isUtf8(charset) || markedCharset(bytes) || /^utf-16/i.test(charset!)) {
    fields = parse(decodeText(bytes, charset), limits, 413);
  } else {
    const decode = decoderFor(charset);
    fields = parse(binary(bytes), limits, 413, (text) => unescapeBytes(text, decode), charset);
  }
  for (const { fault } of fields) if (fault) throw fault();
  return fields;
}
