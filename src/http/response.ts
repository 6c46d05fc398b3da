/** Deno makes a Response several times faster if its headers are set afterwards. Node's adapter is slowed by any use of `headers`. */
const ADDS_LATER = /* @__PURE__ */ /^Deno\//.test(globalThis.navigator?.userAgent);

/** A Response with no other headers than its type and, where that was negotiated, `Vary`. */
export function typedResponse(body: BodyInit, status: number, type: string, negotiated?: boolean): Response {
  if (!ADDS_LATER) {
    return new Response(body, {
      status,
      headers: negotiated ? { "content-type": type, vary: "Accept" } : { "content-type": type },
    });
  }
  const response = new Response(body, { status });
  response.headers.set("content-type", type);
  if (negotiated) response.headers.set("vary", "Accept");
  return response;
}
