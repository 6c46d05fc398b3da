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

/** An unknown charset is a 415. */
export function decoderFor(charset: string | undefined): Decode {
  return isUtf8(charset) ? decodeUtf8 : strictDecoder(charset!);
}

function strictDecoder(charset: string): Decode {
  const create = (): TextDecoder => new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  let decoder: TextDecoder;
  try {
    decoder = create();
  } catch {
    throw new HttpError(415, `The charset ${quote(charset)} is not supported: send UTF-8`);
  }
  return (bytes) => {
    try {
      // Node 20 reads windows-1252 as ISO-8859-1 unless it streams.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      decoder = create();
    }
  };
}

/** The charset that a byte order mark announces. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  const mark = bytes[0]! << 8 | bytes[1]!;
  if (mark === 0xefbb && bytes[2] === 0xbf) return "utf-8";
  if (mark === 0xfffe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (mark === 0xfeff) return "utf-16be";
  if (mark === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return "utf-32be";
}

export function invalidText(what: string, charset: string | undefined): HttpError {
  const cause = charset ? charset : "UTF-8, and declares no other charset";
  return new HttpError(400, `${what} is not valid ${cause}`);
}

/** A byte order mark outranks the declared charset, and is not part of the text. */
export function decodeText(bytes: Uint8Array, declared: string | undefined, what = "The body"): string {
  const marked = markedCharset(bytes);
  const text = decoderFor(marked ?? declared)(bytes);
  if (text !== undefined) return marked ? text.slice(1) : text;
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) throw invalidText(what, marked ?? declared);
  throw new HttpError(415, `${what} is compressed with gzip: send it as it is`, {
    headers: { "accept-encoding": "identity" },
  });
}
