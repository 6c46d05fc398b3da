// The answers in `cases.json` were recorded from Spring MVC 4.3.30. A `departure` says why ours differs.
import assert from "node:assert/strict";

function toRequest({ method, url, headers, body, bodyBase64 }, origin, jar) {
  const sent = new Headers(headers);
  for (const [name, value] of jar) {
    sent.set("cookie", [sent.get("cookie"), `${name}=${value}`].filter(Boolean).join("; "));
  }
  // As bytes, since a string would bring a Content-Type of its own.
  let bytes = body === undefined ? undefined : new TextEncoder().encode(body);
  if (bodyBase64 !== undefined) bytes = Uint8Array.from(atob(bodyBase64), (char) => char.charCodeAt(0));
  return new Request(origin + url, { redirect: "manual", method, headers: sent, body: bytes });
}

function keepCookies(response, jar) {
  for (const line of response.headers.getSetCookie()) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
    if (/max-age=0\b/i.test(line)) jar.delete(name);
    else jar.set(name, value);
  }
}

async function check(response, { status, json, text, mediaType, headers = {}, allow, xmlHas = [] }) {
  const body = await response.text();
  assert.equal(response.status, status, body);
  if (json !== undefined) assert.deepEqual(JSON.parse(body), json);
  if (text !== undefined) assert.equal(body, text);
  if (mediaType) assert.equal(response.headers.get("content-type").split(";")[0], mediaType);
  for (const [name, value] of Object.entries(headers)) assert.equal(response.headers.get(name), value, name);
  if (allow) assert.deepEqual(response.headers.get("allow").split(/,\s*/).sort(), allow.toSorted());
  for (const piece of xmlHas) assert.ok(body.includes(piece), `${piece} in ${body}`);
}

export async function replay({ id, steps }, origin, fetch) {
  const jar = new Map();
  for (const step of steps) {
    const response = await fetch(toRequest(step.request, origin, jar));
    keepCookies(response, jar);
    await check(response, step.expect).catch((cause) => {
      throw new Error(`${id}: ${cause.message}`, { cause });
    });
  }
}
