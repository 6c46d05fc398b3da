// One push parser serves buffered forms and `partStream`, so both read alike on every runtime.
import { type Bytes, concat } from "./body.ts";
import { decodeText, decodeUtf8, encode } from "./charset.ts";
import { HttpError } from "./errors.ts";
import { type Limits, pastLimit } from "./limits.ts";
import { type MediaType, parseParameters } from "./media_type.ts";
import { toField } from "./urlencoded.ts";

const MAX_HEAD_BYTES = 16_384;
const CR = 13;
const LF = 10;
const DASH = 45;

export interface PartHead {
  readonly name: string;
  /** Without any folders. `undefined` for a part that is no file. */
  readonly filename: string | undefined;
  /** The part's Content-Type as it was sent, or empty. */
  readonly type: string;
}

export interface Part extends PartHead {
  readonly bytes: Bytes;
}

/** Takes the next chunk, or `undefined` at the end. Gives each part's head, then its content in pieces. */
export type Scanner = (chunk: Uint8Array | undefined) => (PartHead | Uint8Array)[];

function malformed(cause: string): never {
  throw new HttpError(400, `Malformed multipart body: ${cause}`);
}

function pairAt(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 5) ^ bytes[at + 1]!;
}

/** Looks at one pair of bytes in each stretch of the needle's length, and closer only where `pairs` has it. */
function search(needle: Uint8Array, pairs: Uint8Array, bytes: Uint8Array, from: number): number {
  const last = needle.length - 1;
  const size = bytes.length;
  for (let probe = from + last - 1; probe + 1 < size; probe += last) {
    if (!pairs[pairAt(bytes, probe)]) continue;
    for (let start = probe - last + 1; start <= probe && start + last < size; start++) {
      let at = 0;
      while (at <= last && bytes[start + at] === needle[at]) at++;
      if (at > last) return start;
    }
  }
  return -1;
}

function searchFor(needle: Uint8Array): (bytes: Uint8Array, from: number) => number {
  const pairs = new Uint8Array(8192);
  for (let at = 0; at + 1 < needle.length; at++) pairs[pairAt(needle, at)] = 1;
  return (bytes, from) => search(needle, pairs, bytes, from);
}

function parseHead(bytes: Uint8Array, charset: string | undefined): PartHead {
  const head = decodeUtf8(bytes) ?? decodeText(bytes, charset, "A part's name or file name");
  const lines = head.replace(/\r\n[ \t]/g, " ").split("\r\n");
  const header = (name: string): string =>
    lines.find((line) => line.toLowerCase().startsWith(name))?.slice(name.length).trim() ?? "";
  const disposition = header("content-disposition:");
  // Browsers escape a quote as %22 and leave backslashes alone; other clients write \".
  const parameters = parseParameters(disposition, /\\"[^;]/.test(disposition));
  const [name, plain] = [parameters.name, parameters.filename].map((text) =>
    text?.replace(/%(22|0D|0A)/g, decodeURIComponent)
  );
  if (name === undefined) malformed("a part has no name");
  const encoding = header("content-transfer-encoding:");
  if (/^(base64|quoted-printable)$/i.test(encoding)) malformed(`a part is in ${encoding}: send its bytes as they are`);
  // RFC 8187, which .NET and others send.
  const extended = /^utf-8'[^']*'(.*)/i.exec(parameters["filename*"] ?? "")?.[1];
  const filename = extended ? toField("", extended).value as string : plain;
  return { name, filename: filename?.split(/[/\\]/).pop(), type: header("content-type:") };
}

export function createScanner({ parameters: { boundary, charset } }: MediaType, limits: Limits): Scanner {
  if (!boundary || !/^[ -~]{1,200}$/.test(boundary)) malformed("the Content-Type has no valid boundary");
  const delimiter = encode(`\r\n--${boundary}`);
  const findDelimiter = searchFor(delimiter);
  const findBlankLine = searchFor(encode("\r\n\r\n"));
  let state: "content" | "head" | "closed" = "content";
  let count = 0;
  let pending: Uint8Array = new Uint8Array();
  /** Where a delimiter may stand without the line break before it: at the very start, and straight after a head. */
  let fresh = true;
  let searched = 0;

  return (chunk) => {
    const events: (PartHead | Uint8Array)[] = [];
    if (state === "closed") return events;
    if (!chunk) {
      if (count) malformed("it ends before its closing boundary");
      // No bytes at all are a form with no fields.
      if (pending.length || !fresh) {
        malformed("no part follows the boundary that Content-Type names, on lines that end in CRLF");
      }
      return events;
    }
    const bytes = pending.length ? concat([pending, chunk]) : chunk;
    let at = 0;
    const emit = (end: number): void => {
      if (count && end > at) events.push(bytes.subarray(at, end));
      at = Math.max(at, end);
    };

    while (state !== "closed") {
      if (state === "content") {
        if (fresh && bytes.length - at < delimiter.length) break;
        const bare = fresh && delimiter.every((byte, index) => index < 2 || byte === bytes[at + index - 2]);
        fresh = false;
        let found = bare ? at - 2 : findDelimiter(bytes, at);
        let after: number | undefined;
        // Text that only starts like the delimiter is content.
        while (found !== -1 && (after = bytes[found + delimiter.length + 1]) !== undefined) {
          const next = bytes[found + delimiter.length];
          if (next === DASH ? after === DASH : next === CR ? after === LF : next === 32 || next === 9) break;
          found = findDelimiter(bytes, found + 2);
        }
        emit(found === -1 ? bytes.length - delimiter.length : found);
        if (found === -1 || after === undefined) break;
        at = found + delimiter.length;
        state = bytes[at] === DASH ? "closed" : "head";
      } else {
        const end = findBlankLine(bytes, at + searched);
        if ((end < 0 ? bytes.length : end) - at > MAX_HEAD_BYTES) {
          malformed(`a part's headers are longer than ${MAX_HEAD_BYTES} bytes`);
        }
        searched = end < 0 ? Math.max(0, bytes.length - at - 3) : 0;
        if (end < 0) break;
        if (++count > limits.fields) throw pastLimit(413, "The number of parts", "fields", limits);
        events.push(parseHead(bytes.subarray(at, end), charset));
        at = end + 4;
        state = "content";
        fresh = true;
      }
    }
    pending = bytes.subarray(at);
    return events;
  };
}

export function parseMultipart(bytes: Bytes, type: MediaType, limits: Limits): Part[] {
  const scan = createScanner(type, limits);
  const events = [...scan(bytes), ...scan(undefined)];
  return events.flatMap((head, index) => {
    if (head instanceof Uint8Array) return [];
    const next = events[index + 1];
    const content = next instanceof Uint8Array ? next as Bytes : new Uint8Array();
    // A browser sends a file input that was left empty as a file with no name and no content.
    return head.filename === "" && !content.length ? [] : [{ ...head, bytes: content }];
  });
}
