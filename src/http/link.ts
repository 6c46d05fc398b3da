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

function fill(path: string, values: NonNullable<LinkOptions["params"]>, strict: boolean): string {
  return path.replace(/(^|\/):([A-Za-z_$][\w$]*)([?*+]?)/g, (whole, slash: string, name: string, modifier: string) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    if (value == null) {
      if (modifier === "?" || modifier === "*") return "";
      if (strict) throw new TypeError(`The link "${path}" needs params.${name}`);
      return whole;
    }
    const segments = modifier === "*" || modifier === "+" ? text(value).split("/").filter(Boolean) : [text(value)];
    // No escape keeps a browser from resolving these, and an empty segment can make `//host`.
    if (segments.some((segment) => /^\.{0,2}$/.test(segment))) {
      throw new HttpError(400, `${quote(text(value))} cannot stand in a path as "${name}"`);
    }
    return segments.length ? slash + segments.map(percentEncode).join("/") : "";
  });
}

/** A path that starts with one slash is the app's own and gets its prefix. Anything else is left where it points. */
export function buildLink(to: string, options: LinkOptions, prefix: string, own: Record<string, string>): string {
  // A `?` straight after a variable, and before a slash or the end, marks it optional and starts no query.
  const [, path, search = "", hash = ""] = /^((?:\/:[\w$]+\?(?=[/?#]|$)|[^?#])*)(\?[^#]*)?(#.*)?$/s.exec(to)!;
  const local = /^\/(?![/\\])/.test(to);
  let link = fill(path!, { ...own, ...options.params }, local);
  if (local) link = (prefix + link).replace(/^[/\\]*/, "/");

  const pairs = search.length > 1 ? [search.slice(1)] : [];
  for (const [name, values] of Object.entries(options.query ?? {})) {
    for (const value of [values].flat()) {
      if (value != null) pairs.push(`${percentEncode(name)}=${percentEncode(text(value))}`);
    }
  }
  return (link + (pairs.length ? "?" + pairs.join("&") : "") + hash).replace(/[^!-~]+|["<>\\]/g, percentEncode);
}
