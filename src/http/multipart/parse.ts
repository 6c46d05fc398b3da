// This folder reads multipart bodies.
// One push parser serves buffered forms and `partStream`, so both read alike on every runtime.
import type { Bytes } from "../body.ts";
import { type Limits, pastLimit } from "../limits.ts";
import { essence, type MediaType, parseParameters } from "../media_type.ts";
import { parseHead, type PartHead } from "./head.ts";
import { type Event, type Scanner, scannerFor } from "./scanner.ts";

export type { PartHead, Scanner };

export interface Part extends PartHead {
  readonly bytes: Bytes;
}

/** `curl -F a=@one,two` sends several files as one part, which is itself multipart (RFC 7578, 4.3). */
function holdsFiles({ filename, type }: PartHead): boolean {
  return filename === undefined && essence(type) === "multipart/mixed";
}

export function createScanner({ parameters: { boundary, charset } }: MediaType, limits: Limits): Scanner {
  let count = 0;
  let scanFiles: Scanner | undefined;

  function toHead(bytes: Uint8Array, outerName?: string): PartHead {
    if (++count > limits.fields) throw pastLimit(413, "The number of parts", "fields", limits);
    return parseHead(bytes, charset, outerName);
  }

  function flatten(event: Event): Event[] {
    if (event instanceof Uint8Array) return scanFiles ? scanFiles(event) : [event];
    scanFiles?.(undefined);
    scanFiles = undefined;
    if (!holdsFiles(event)) return [event];
    scanFiles = scannerFor(parseParameters(event.type).boundary, (bytes) => toHead(bytes, event.name));
    return [];
  }

  const scan = scannerFor(boundary, toHead);
  return (chunk) => {
    const events = scan(chunk).flatMap(flatten);
    if (!chunk) scanFiles?.(undefined);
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
