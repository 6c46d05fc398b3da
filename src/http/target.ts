// The request target: a URL's path and query as they arrived, and the path's segments.
import { HttpError } from "./errors.ts";

/** What `URL` would change in a path: backslashes and dot segments, escaped or not. */
const UNNORMAL = /\\|\/(?:\.|%2e){1,2}(?:\/|$)/i;

export function indexOrEnd(text: string, sought: string, from?: number): number {
  const index = text.indexOf(sought, from);
  return index < 0 ? text.length : index;
}

/** The path as it arrived. Slicing is several times faster than `new URL`. */
export function rawPath(url: string): string {
  const start = url.indexOf("/", url.indexOf(":") + 3);
  const end = Math.min(indexOrEnd(url, "?"), indexOrEnd(url, "#"));
  return start < 0 || start > end ? "/" : url.slice(start, end);
}

/** The path, normalised as `URL` does it. Deno hands over `request.url` as it was sent. */
export function pathOf(url: string): string {
  const path = rawPath(url);
  return UNNORMAL.test(path) ? new URL(`http://h${path}`).pathname : path;
}

export function queryOf(url: string): string {
  const start = url.indexOf("?") + 1;
  return start ? url.slice(start, indexOrEnd(url, "#")) : "";
}

export function splitPath(path: string): string[] {
  const segments: string[] = [];
  for (let start = 1; start <= path.length;) {
    const end = indexOrEnd(path, "/", start);
    segments.push(path.slice(start, end));
    start = end + 1;
  }
  return segments;
}

export function decodeSegment(segment: string): string {
  try {
    return segment.includes("%") ? decodeURIComponent(segment) : segment;
  } catch {
    throw new HttpError(400, "The path has a percent-escape that is not valid UTF-8");
  }
}

/** For a path that is only compared: a segment with a bad escape stays as it is. */
export function decodeLeniently(segment: string): string {
  try {
    return decodeSegment(segment);
  } catch {
    return segment;
  }
}

export function segmentsOf(path: string): string[] {
  return splitPath(path).map(decodeLeniently);
}

/** What follows some decoded segments in a path, or `undefined` where it does not start with them. */
export function afterSegments(path: string, prefix: readonly string[]): string | undefined {
  let start = 0;
  for (const segment of prefix) {
    const end = indexOrEnd(path, "/", start + 1);
    if (decodeLeniently(path.slice(start + 1, end)) !== segment) return;
    start = end;
  }
  return path.slice(start) || "/";
}

/** Lone surrogates make `encodeURIComponent` throw. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd"));
}
