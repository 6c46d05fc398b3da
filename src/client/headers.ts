import { JSON_EVENTS } from "../formats/events.ts";
import { entriesOf, isList, refuse, toTexts } from "./values.ts";

/** Streams first, since only a result that is one is offered as one. The order decides, so it needs no weights. */
const ACCEPTED = "application/x-ndjson,text/event-stream,application/json,*/*";

/** HTTP trims a value, and a list is cut at commas outside quotes. */
function headerValue(value: unknown, name: string): string {
  const texts = toTexts(value, name);
  const unsafe = isList(value) ? /^\s|\s$|^$|[,"]/ : /^\s|\s$/;
  if (texts.some((text) => unsafe.test(text))) refuse(name, value);
  return texts.join(", ");
}

/** The client's own headers, then those of the call's input, then those of its `RequestInit`. The last one counts. */
export function writeHeaders(
  standing: HeadersInit | undefined,
  input: { readonly headers?: object; readonly cookies?: object },
  own: HeadersInit | undefined,
  preferred: string | undefined,
): Headers {
  const headers = new Headers(standing);
  for (const [name, value] of entriesOf(input.headers)) headers.set(name, headerValue(value, name));
  for (const [name, value] of new Headers(own)) headers.set(name, value);

  for (const [name, value] of entriesOf(input.cookies)) {
    const pairs = toTexts(value, name).map((text) => `${name}=${encodeURIComponent(text)}`);
    headers.set("cookie", [...pairs, headers.get("cookie")].filter(Boolean).join("; "));
  }
  const accept = headers.get("accept") ?? (preferred ? `${preferred},${ACCEPTED}` : ACCEPTED);
  headers.set("accept", accept.includes("event-stream") ? `${accept},${JSON_EVENTS}` : accept);
  return headers;
}
