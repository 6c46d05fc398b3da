import { HttpError, quote } from "./errors.ts";

/** Gives `undefined` for bytes that are invalid in the charset. */
export type Decode = (bytes: Uint8Array) => string | undefined;

const UTF8 = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

export function encode(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Text as UTF-8, and any view of bytes without a copy. */
export function toBytes(data: string | ArrayBuffer | ArrayBufferView): Uint8Array {
  if (typeof data === "string") return encode(data);
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

export function isUtf8(charset: string | undefined): boolean {
  return !charset || /^utf-?8$/i.test(charset);
}

export function decodeUtf8(bytes: Uint8Array): string | undefined {
  const text = UTF8.decode(bytes);
  // A fatal decoder is several times slower on Deno, so it only tells a replaced byte from a U+FFFD that was sent.
  return text.includes("\ufffd") ? strictDecoder("utf-8")(bytes) : text;
}

export function isCharset(label: string): boolean {
  try {
    new TextDecoder(label);
    return true;
  } catch {
    return false;
  }
}

/** An unknown charset is a 415. */
export function decoderFor(charset: string | undefined): Decode {
  if (!charset || isUtf8(charset)) return decodeUtf8;
  if (!isCharset(charset)) throw new HttpError(415, `The charset ${quote(charset)} is not supported: send UTF-8`);
  const decode = strictDecoder(charset);
  // TextDecoder reads ASCII as windows-1252, though what goes beyond ASCII under that label is mostly UTF-8.
  return /^(us-)?ascii$/i.test(charset) ? (bytes) => decodeUtf8(bytes) ?? decode(bytes) : decode;
}

function strictDecoder(charset: string): Decode {
  const create = (): TextDecoder => new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  let decoder = create();
  return (bytes) => {
    try {
      // Node 20 reads windows-1252 as ISO-8859-1 unless it streams.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      decoder = create();
    }
  };
}

/** UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
const BYTE_ORDER_MARKS: readonly { readonly charset: string; readonly mark: readonly number[] }[] = [
  { charset: "utf-8", mark: [0xef, 0xbb, 0xbf] },
  { charset: "utf-32le", mark: [0xff, 0xfe, 0, 0] },
  { charset: "utf-32be", mark: [0, 0, 0xfe, 0xff] },
  { charset: "utf-16le", mark: [0xff, 0xfe] },
  { charset: "utf-16be", mark: [0xfe, 0xff] },
];

const GZIP_MAGIC = [0x1f, 0x8b];
const LAST_ASCII = 0x7f;

function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, index) => bytes[index] === byte);
}

/** The charset that a byte order mark announces. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  const first = bytes[0];
  // Nearly every body starts with a printable ASCII character, and no mark does.
  if (first && first <= LAST_ASCII) return;
  return BYTE_ORDER_MARKS.find(({ mark }) => startsWith(bytes, mark))?.charset;
}

/** For JSON and XML, which begin in ASCII: the zeros around the first character show a wide charset with no mark. */
export function wideCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0) return bytes[1] === 0 ? "utf-32be" : "utf-16be";
  if (bytes[1] === 0) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
}

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, GZIP_MAGIC);
}

export function invalidText(what: string, charset: string | undefined): HttpError {
  const cause = charset ? charset : "UTF-8, and declares no other charset";
  return new HttpError(400, `${what} is not valid ${cause}`);
}

/** A byte order mark outranks the declared charset, and is not part of the text. Some tools add a second. */
export function decodeText(bytes: Uint8Array, declared: string | undefined, what = "The body"): string {
  const marked = markedCharset(bytes);
  const text = decoderFor(marked ?? declared)(bytes);
  if (text !== undefined) return marked ? text.replace(/^\ufeff+/, "") : text;
  if (!isGzip(bytes)) throw invalidText(what, marked ?? declared);
  throw new HttpError(415, `${what} is compressed with gzip, and the request's Content-Encoding does not say so`, {
    headers: { "accept-encoding": "identity" },
  });
}
