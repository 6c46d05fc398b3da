// Cuts a multipart body at its boundary, chunk by chunk.
import { concat } from "../body.ts";
import { encode } from "../charset.ts";
import { malformed, type PartHead } from "./head.ts";
import { searchFor } from "./search.ts";

const MAX_HEAD_BYTES = 16_384;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const DASH = 45;
const CRLF_LENGTH = 2;
const BLANK_LINE = "\r\n\r\n";
/** White space and a byte order mark, which an editor or a template leaves before the first boundary. */
const LEADING_BYTES = [TAB, LF, CR, SPACE, 0xef, 0xbb, 0xbf];

const findBlankLine = /* @__PURE__ */ searchFor(/* @__PURE__ */ encode(BLANK_LINE));

export type Event = PartHead | Uint8Array;

/** Takes the next chunk, or `undefined` at the end. Gives each part's head, then its content in pieces. */
export type Scanner = (chunk: Uint8Array | undefined) => Event[];

/** `opening` is the start of a part's content, where a delimiter may stand without a line break before it. */
type State = "start" | "opening" | "content" | "head" | "closed";

/** Whether the two bytes after a boundary make it a delimiter. Text that only starts like one is content. */
function endsDelimiter(first: number | undefined, second: number | undefined): boolean {
  if (first === DASH) return second === DASH;
  if (first === CR) return second === LF;
  return first === SPACE || first === TAB;
}

export function scannerFor(boundary: string | undefined, toHead: (bytes: Uint8Array) => PartHead): Scanner {
  if (!boundary || !/^[ -~]{1,200}$/.test(boundary)) malformed("the Content-Type has no valid boundary");
  const dashBoundary = encode(`--${boundary}`);
  const delimiterLength = CRLF_LENGTH + dashBoundary.length;
  const findLineStart = searchFor(encode(`\n--${boundary}`));
  let state: State = "start";
  let hasParts = false;
  let bytes: Uint8Array = new Uint8Array();
  let at = 0;
  /** How much of an unfinished head has been searched for its end. */
  let searched = 0;

  // Each step gives the next state, or nothing where it needs more bytes.

  function skipLeading(): State | undefined {
    while (LEADING_BYTES.includes(bytes[at]!)) at++;
    if (at < bytes.length) return "opening";
  }

  function passDelimiter(end: number): State {
    at = end;
    return bytes[end] === DASH ? "closed" : "head";
  }

  function readOpening(): State | undefined {
    const end = at + dashBoundary.length;
    if (end + 1 >= bytes.length) return;
    const isBoundary = dashBoundary.every((byte, index) => byte === bytes[at + index]);
    if (isBoundary && !hasParts && bytes[end] === LF) malformed("its lines must end in CRLF, and not in LF alone");
    return isBoundary && endsDelimiter(bytes[end], bytes[end + 1]) ? passDelimiter(end) : "content";
  }

  /** Where the next delimiter's boundary ends. A preamble may end in a bare line feed, and content may not. */
  function findDelimiterEnd(): number | undefined {
    for (let lf = findLineStart(bytes, at); lf >= 0; lf = findLineStart(bytes, lf + 1)) {
      const end = lf + 1 + dashBoundary.length;
      const followsCr = lf > at && bytes[lf - 1] === CR;
      const startsLine = followsCr || (!hasParts && bytes[end] !== DASH);
      if (startsLine && end + 1 < bytes.length && endsDelimiter(bytes[end], bytes[end + 1])) return end;
    }
  }

  function readContent(events: Event[]): State | undefined {
    const end = findDelimiterEnd();
    // The last bytes may be the start of a delimiter, and wait for the next chunk.
    const contentEnd = Math.max(at, (end ?? bytes.length - 1) - delimiterLength);
    if (hasParts && contentEnd > at) events.push(bytes.subarray(at, contentEnd));
    at = contentEnd;
    if (end !== undefined) return passDelimiter(end);
  }

  function readHead(events: Event[]): State | undefined {
    const end = findBlankLine(bytes, at + searched);
    const length = (end < 0 ? bytes.length : end) - at;
    if (length > MAX_HEAD_BYTES) malformed(`a part's headers are longer than ${MAX_HEAD_BYTES} bytes`);
    searched = end < 0 ? Math.max(0, length - BLANK_LINE.length) : 0;
    if (end < 0) return;
    hasParts = true;
    events.push(toHead(bytes.subarray(at, end)));
    at = end + BLANK_LINE.length;
    return "opening";
  }

  function checkEnd(): void {
    if (hasParts) malformed("it ends before its closing boundary");
    // No bytes at all are a form with no fields.
    if (bytes.length) malformed("no part follows the boundary that Content-Type names, on lines that end in CRLF");
  }

  const steps = { start: skipLeading, opening: readOpening, content: readContent, head: readHead };

  return (chunk) => {
    const events: Event[] = [];
    if (state === "closed") return events;
    if (!chunk) {
      checkEnd();
      return events;
    }
    bytes = at < bytes.length ? concat([bytes.subarray(at), chunk]) : chunk;
    at = 0;
    while (state !== "closed") {
      const next: State | undefined = steps[state](events);
      if (!next) break;
      state = next;
    }
    return events;
  };
}
