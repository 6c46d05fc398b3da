import { HttpError, quote } from "./errors.ts";
import { percentEncode } from "./url.ts";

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

/** A variable as patterns write it: a name, then perhaps a regular expression and a modifier. */
const VARIABLE = /(^|\/|):([A-Za-z_$][\w$]*)(?:\([^/]*?\))?([?*+]?)/g;

function fill(path: string, values: NonNullable<LinkOptions["params"]>, local: boolean, strict: boolean): string {
  return path.replace(VARIABLE, (whole, slash: string, name: string, modifier: string, at: number) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    // Inside a segment a colon may be only a colon, and in a full URL it may be part of the host.
    if (at && !slash && (!local || value == null)) return whole;
    const optional = modifier === "?" || modifier === "*";
    if (value == null && !optional) {
      // With no params at all, the target may be a path that a client sent.
      if (local && strict) throw new TypeError(`The link "${path}" needs params.${name}`);
      return whole;
    }
    const given = text(value ?? "");
    const segments = (modifier === "*" || modifier === "+" ? given.split("/") : [given]).filter(Boolean);
    // No escape keeps a browser from resolving dots, and an empty segment can make `//host`.
    if (!(segments.length || optional) || segments.some((segment) => /^\.\.?$/.test(segment))) {
      throw new HttpError(400, `${quote(given)} cannot stand in a path as "${name}"`);
    }
    const alone = (path[at + whole.length] ?? "/") === "/";
    return segments.length || !alone ? slash + segments.map(percentEncode).join("/") : "";
  });
}

/** A path that starts with one slash is the app's own and gets its prefix. Anything else is left where it points. */
export function buildLink(to: string, options: LinkOptions, prefix: string, own: Record<string, string>): string {
  // A `?` straight after a variable, and before a slash or the end, marks it optional and starts no query.
  const [, path, search = "", hash = ""] = /^((?:\/:[\w$]+\?(?=[/?#]|$)|[^?#])*)(\?[^#]*)?(#.*)?$/s.exec(to)!;
  const local = /^\/(?![/\\])/.test(to);
  let link = fill(path!, { ...own, ...options.params }, local, !!options.params);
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
