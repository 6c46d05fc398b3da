// What the CORS tests share.
export const PAGE = "https://app.example";
export const OTHER = "https://other.example";

const PREFIX = "access-control-";

/** A response's CORS headers, without their common prefix. */
export function corsHeadersOf({ headers }) {
  const own = [...headers].filter(([name]) => name.startsWith(PREFIX));
  return Object.fromEntries(own.map(([name, value]) => [name.slice(PREFIX.length), value]));
}

export function varyOf({ headers }) {
  return (headers.get("vary") ?? "").toLowerCase().split(", ").sort();
}

export function preflight(method, headers) {
  return { method: "OPTIONS", headers: { origin: PAGE, "access-control-request-method": method, ...headers } };
}
