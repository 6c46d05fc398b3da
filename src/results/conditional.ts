// Conditional requests, by RFC 9110 section 13.
import { mayHaveBody } from "../http/body.ts";
import { HttpError } from "../http/errors.ts";
import { percentEncode } from "../http/target.ts";

/** What tells one state of a resource from another. */
export interface Validators {
  /** `v1`, `"v1"` or, for a weak one, `W/"v1"`. */
  readonly etag?: string | undefined;
  readonly lastModified?: Date | undefined;
}

export function setValidators(headers: Headers, { etag, lastModified }: Validators): Headers {
  if (etag !== undefined) {
    const [, weak = "", opaque = `${etag}`] = /^(W\/)?"([^"]*)"$/.exec(etag) ?? [];
    headers.set("etag", `${weak}"${opaque.replace(/[^!#-~]+/g, percentEncode)}"`);
  }
  if (lastModified) {
    if (Number.isNaN(+lastModified)) throw new RangeError("lastModified is an invalid Date");
    headers.set("last-modified", lastModified.toUTCString());
  }
  return headers;
}

/** `NaN` for anything but HTTP's three date forms, so that every comparison with it fails. */
function toTime(date: string | null): number {
  const [, text] = /^([A-Z][a-z]+,? [-\w ]+ \d\d:\d\d:\d\d(?: \d{4})?)(?: GMT)?$/.exec(date ?? "") ?? [];
  return text ? Date.parse(`${text} GMT`) : NaN;
}

function lists(header: string, current: Headers | undefined, weak: boolean): boolean {
  if (header === "*") return !!current;
  const etag = current?.get("etag");
  if (!etag) return false;
  const tags: string[] = header.match(/(W\/)?"[^"]*"/g) ?? [];
  if (!weak) return etag[0] === '"' && tags.includes(etag);
  return tags.some((tag) => tag.replace(/^W\//, "") === etag.replace(/^W\//, ""));
}

function failed(header: string): never {
  throw new HttpError(412, `The resource does not meet ${header}`);
}

/** Whether the answer is a 304. Throws the 412. `current` has the validators, and is absent if the resource is. */
export function isUnmodified(request: Request, current: Headers | undefined): boolean {
  const { headers } = request;
  const modified = toTime(current?.get("last-modified") ?? null);
  const match = headers.get("if-match");
  if (match !== null) {
    if (!lists(match, current, false)) failed("If-Match");
  } else if (modified > toTime(headers.get("if-unmodified-since"))) failed("If-Unmodified-Since");

  const noneMatch = headers.get("if-none-match");
  if (noneMatch === null) return !mayHaveBody(request) && modified <= toTime(headers.get("if-modified-since"));
  if (!lists(noneMatch, current, true)) return false;
  return mayHaveBody(request) ? failed("If-None-Match") : true;
}

/** Whether a `Range` still applies: the client's part must be of the same bytes as ours. */
export function meetsIfRange({ headers }: Request, current: Headers): boolean {
  const condition = headers.get("if-range");
  if (condition === null) return true;
  if (condition.includes('"')) return condition[0] === '"' && condition === current.get("etag");
  return toTime(condition) === toTime(current.get("last-modified"));
}
