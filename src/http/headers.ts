/** `HeadersInit`, which Node's own types lack. */
export type HeadersLike = ConstructorParameters<typeof Headers>[0];

/** For a request's headers. On Deno, `has` first copies them all out of the server, and `get` does not. */
export function hasHeader(headers: Headers, name: string): boolean {
  return headers.get(name) !== null;
}

export function addVary(headers: Headers, names: string): void {
  const all = new Map<string, string>();
  for (const item of `${headers.get("vary") ?? ""},${names}`.split(",")) {
    const name = item.trim();
    if (name && !all.has(name.toLowerCase())) all.set(name.toLowerCase(), name);
  }
  headers.set("vary", all.has("*") ? "*" : [...all.values()].join(", "));
}

/** Set-Cookie lines and Vary values add up. For any other name, what `target` has stays. */
export function mergeHeaders(target: Headers, extra: Headers): void {
  const cookies = extra.getSetCookie();
  if (cookies.length) {
    // The later line for a cookie wins, so the target's own go last.
    const own = target.getSetCookie();
    target.delete("set-cookie");
    for (const line of [...cookies, ...own]) target.append("set-cookie", line);
  }
  extra.forEach((value, name) => {
    if (name === "vary") addVary(target, value);
    else if (!target.has(name)) target.set(name, value);
  });
}
