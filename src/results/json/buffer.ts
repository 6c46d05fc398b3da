// JSON text as it grows. Storing its bytes is much faster than joining short strings, which then have to be copied again.

const ENCODER = /* @__PURE__ */ new TextEncoder();
const DECODER = /* @__PURE__ */ new TextDecoder();

const SPACE = 0x20;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const FIRST_OF_TWO_BYTES = 0x80;
const FIRST_OF_THREE_BYTES = 0x800;
const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;

const FIRST_CAPACITY = 1024;
const WORD_BYTES = 4;
const MAX_BYTES_PER_UNIT = 3;

/** JSON that is known beforehand, such as a key. It is copied four bytes at a time. */
export interface Snippet {
  readonly words: Int32Array;
  readonly byteLength: number;
}

export function toSnippet(json: string): Snippet {
  const bytes = ENCODER.encode(json);
  const padded = new Uint8Array(bytes.length + WORD_BYTES);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  const count = Math.ceil(bytes.length / WORD_BYTES);
  const words = Int32Array.from({ length: count }, (_, index) => view.getInt32(index * WORD_BYTES, true));
  return { words, byteLength: bytes.length };
}

/** JSON escapes these, or they are half of a character. */
function needsCare(code: number): boolean {
  if (code < SPACE) return true;
  if (code >= FIRST_SURROGATE) return code <= LAST_SURROGATE;
  return code === QUOTE || code === BACKSLASH;
}

/** Stores a character of two or three bytes, by the table in RFC 3629, and gives the offset after it. */
function storeUtf8(code: number, bytes: Uint8Array, offset: number): number {
  if (code < FIRST_OF_THREE_BYTES) {
    bytes[offset++] = 0b110_00000 | code >> 6;
  } else {
    bytes[offset++] = 0b1110_0000 | code >> 12;
    bytes[offset++] = 0b10_000000 | code >> 6 & 0b111111;
  }
  bytes[offset++] = 0b10_000000 | code & 0b111111;
  return offset;
}

export class JsonBuffer {
  #bytes = new Uint8Array(FIRST_CAPACITY);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  get capacity(): number {
    return this.#bytes.length;
  }

  clear(): void {
    this.#length = 0;
  }

  /** Makes room for `count` more bytes. */
  #reserve(count: number): Uint8Array {
    if (this.#length + count > this.#bytes.length) this.#grow(count);
    return this.#bytes;
  }

  #grow(count: number): void {
    const larger = new Uint8Array(2 * this.#bytes.length + count);
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }

  addByte(byte: number): void {
    this.#reserve(1)[this.#length++] = byte;
  }

  addSnippet({ words, byteLength }: Snippet): void {
    this.#reserve(words.length * WORD_BYTES);
    const view = this.#view;
    const start = this.#length;
    for (let index = 0; index < words.length; index++) view.setInt32(start + index * WORD_BYTES, words[index]!, true);
    this.#length = start + byteLength;
  }

  addNumber(number: number): void {
    const text = Number.isFinite(number) ? `${number}` : "null";
    const bytes = this.#reserve(text.length);
    const start = this.#length;
    for (let index = 0; index < text.length; index++) bytes[start + index] = text.charCodeAt(index);
    this.#length = start + text.length;
  }

  addString(text: string): void {
    const bytes = this.#reserve(text.length * MAX_BYTES_PER_UNIT + '""'.length);
    let end = this.#length;
    bytes[end++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (needsCare(code)) return this.#addEscaped(text);
      if (code < FIRST_OF_TWO_BYTES) bytes[end++] = code;
      else end = storeUtf8(code, bytes, end);
    }
    bytes[end++] = QUOTE;
    this.#length = end;
  }

  #addEscaped(text: string): void {
    const json = JSON.stringify(text);
    const room = this.#reserve(json.length * MAX_BYTES_PER_UNIT).subarray(this.#length);
    this.#length += ENCODER.encodeInto(json, room).written;
  }

  toString(): string {
    return DECODER.decode(this.#bytes.subarray(0, this.#length));
  }
}
