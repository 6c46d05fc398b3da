import { HttpError, quote } from "./errors.ts";
import { percentEncode } from "./target.ts";

type LinkValue = string | number | bigint | boolean | Date | null | undefined;

/** The values that fill a link. */
export interface LinkOptions {
  /** Fill `:name` in the path, before this request's own path variables do. */
  readonly params?: Readonly<Record<string, LinkValue>>;
  /** Added to the query. A list repeats its name; `null` and `undefined` are left out. */
  readonly query?: Readonly<Record<string, LinkValue | readonly LinkValue[]>>;
}

function text(value: LinkValue): string {
  return value instanceof Date ? value.toISOString() : String(value);
}

/**
 * A variable as patterns write it: a name, then perhaps a regular expression and a modifier. A link may hold a client's
 * text, so the search for the expression's end gives up at the next open parenthesis, which keeps it linear.
 */
const VARIABLE = /(\/?):([A-Za-z_$][\w$]*)(?:\((?:[^()\\]|\\.)*\))?([?*+]?)/g;

/** A `?` straight after a variable, and before a slash or the end, marks it optional and starts no query. */
const PATH_END = /#|\?(?![/?#]|$)|\?(?<!\/:[\w$]+\?)/;

function splitAt(text: string, separator: RegExp): [before: string, rest: string] {
  const index = text.search(separator);
  return index < 0 ? [text, ""] : [text.slice(0, index), text.slice(index)];
}

const DOT_SEGMENT = /^\.\.?$/;

/** A value as escaped segments. With `*` or `+`, its slashes separate them. */
function toSegments(name: string, value: string, modifier: string): string[] {
  const spans = modifier === "*" || modifier === "+";
  const segments = (spans ? value.split("/") : [value]).filter(Boolean);
  // An empty segment can make `//host`, and no escape keeps a browser from resolving dots.
  const isMissing = !segments.length && !isOptional(modifier);
  if (isMissing || segments.some((segment) => DOT_SEGMENT.test(segment))) {
    throw new HttpError(400, `${quote(value)} cannot stand in a path as "${name}"`);
  }
  return segments.map(percentEncode);
}

function isOptional(modifier: string): boolean {
  return modifier === "?" || modifier === "*";
}

/** `local` says that the path is the app's own. With `strict`, such a path must get all its variables. */
function fill(path: string, values: NonNullable<LinkOptions["params"]>, local: boolean, strict: boolean): string {
  return path.replace(VARIABLE, (whole, slash: string, name: string, modifier: string, at: number) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    // Inside a segment a colon may be only a colon, and in a full URL it may be part of the host.
    const isInsideSegment = at > 0 && !slash;
    if (isInsideSegment && (!local || value == null)) return whole;
    if (value == null && !isOptional(modifier)) {
      // With no params at all, the target may be a path that a client sent.
      if (local && strict) throw new TypeError(`The link "${path}" needs params.${name}`);
      return whole;
    }
    const segments = toSegments(name, text(value ?? ""), modifier);
    const endsSegment = (path[at + whole.length] ?? "/") === "/";
    if (!segments.length && endsSegment) return "";
    return slash + segments.join("/");
  });
}

/** A path that starts with one slash is the app's own and gets its prefix. Anything else is left where it points. */
export function buildLink(to: string, options: LinkOptions, prefix: string, own: Record<string, string>): string {
  const [path, rest] = splitAt(to, PATH_END);
  const [search, hash] = splitAt(rest, /#/);
  const local = /^\/(?![/\\])/.test(to);
  let link = fill(path, { ...own, ...options.params }, local, !!options.params);
  if (local) link = (prefix + link).replace(/^[/\\]*/, "/");

  const added = new URLSearchParams();
  for (const [name, values] of Object.entries(options.query ?? {})) {
    for (const value of [values].flat()) if (value != null) added.append(name, text(value));
  }
  const query = [search.slice(1), `${added}`].filter(Boolean).join("&");
  return escapeUrl(link + (query && `?${query}`) + hash);
}

/** Encodes what neither a URL nor a header can hold. */
export function escapeUrl(url: string): string {
  return url.replace(/[^!-~]+|["<>\\]/g, percentEncode);
}
