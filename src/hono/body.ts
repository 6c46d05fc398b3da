// Hono keeps a body that its middleware has read, but often only as text or as a parsed form.
import type { HonoRequest } from "hono/request";
import { type Fidelity, markAltered } from "../http/altered.ts";
import { bufferedBody, mayHaveBody } from "../http/body.ts";
import { isJson, MULTIPART_TYPE, parseMediaType } from "../http/media_type.ts";

/** What can be had of the body again. */
interface Recovered {
  readonly body: BodyInit;
  readonly keeps: Fidelity;
  /** A new Content-Type, where the old one no longer fits. */
  readonly type?: string;
}

const REPLACEMENT = "\ufffd";
const TEXT_TYPES = /^text\/|json$|xml$|urlencoded$/;

/** Hono decodes everything as UTF-8. */
function isUtf8Text(headers: Headers): boolean {
  const { type, parameters: { charset = "utf-8" } } = parseMediaType(headers.get("content-type") ?? "");
  return TEXT_TYPES.test(type) && /^utf-?8$/i.test(charset) && !headers.has("content-encoding");
}

/** Decoding replaces what is not UTF-8, and drops a byte order mark, which only the length can then reveal. */
function fromText(text: string, headers: Headers): Recovered {
  const body = new TextEncoder().encode(text);
  if (text.includes(REPLACEMENT)) return { body, keeps: isUtf8Text(headers) ? "text" : "nothing" };
  const length = headers.get("content-length");
  if (length !== null) return { body, keeps: Number(length) === body.length ? "bytes" : "text" };
  // A request that was made in code has no length, and JSON must be sent without the mark (RFC 8259, 8.1).
  const madeInCode = !headers.has("host") && !headers.has("transfer-encoding");
  const unmarked = madeInCode && isJson(parseMediaType(headers.get("content-type") ?? "").type);
  return { body, keeps: unmarked ? "bytes" : "text" };
}

/** A runtime's own encoder would change the line breaks in every value. */
function toMultipart(form: FormData): Pick<Recovered, "body" | "type"> {
  const boundary = crypto.randomUUID();
  const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces = [...form].flatMap(([name, value]) => {
    const file = typeof value === "string"
      ? ""
      : `; filename=${quote(value.name ?? "")}\r\nContent-Type: ${value.type}`;
    return [`--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}${file}\r\n\r\n`, value, "\r\n"];
  });
  return { body: new Blob([...pieces, `--${boundary}--\r\n`]), type: `${MULTIPART_TYPE}; boundary=${boundary}` };
}

function fromForm(form: FormData, headers: Headers): Recovered {
  const isGarbled = [...form].flat().some((text) => typeof text === "string" && text.includes(REPLACEMENT));
  const { type } = parseMediaType(headers.get("content-type") ?? "");
  if (type === MULTIPART_TYPE) return { ...toMultipart(form), keeps: isGarbled ? "nothing" : "fields" };
  const body = new URLSearchParams([...form] as string[][]).toString();
  return { body, keeps: isUtf8Text(headers) && !isGarbled ? "fields" : "nothing" };
}

async function recover(request: HonoRequest, reader: string): Promise<Recovered> {
  const { headers } = request.raw;
  if (reader === "arrayBuffer" || reader === "blob") return { body: await request[reader](), keeps: "bytes" };
  if (reader === "formData") return fromForm(await request.formData(), headers);
  return fromText(await request.text(), headers);
}

/** The same request for another URL, or with another body. */
function copy(raw: Request, url: string, body: BodyInit | null, headers = raw.headers): Request {
  return new Request(url, { method: raw.method, headers, signal: raw.signal, body, duplex: "half" } as RequestInit);
}

/** The request for `url`, with a body that can be read whatever Hono's middleware did with it. */
export async function readableRequest(request: HonoRequest, url: string): Promise<Request> {
  const { raw } = request;
  if (!mayHaveBody(raw)) return copy(raw, url, null);
  const buffered = bufferedBody(raw);
  if (buffered) return url === raw.url ? raw : copy(raw, url, await buffered);
  if (!raw.bodyUsed) return copy(raw, url, raw.body);

  // The first entry was read from the request, and the others were made from it.
  const reader = Object.keys(request.bodyCache).find((key) => key !== "parsedBody");
  const recovered = reader ? await recover(request, reader).catch(() => undefined) : undefined;
  const { body, keeps, type }: Recovered = recovered ?? { body: "", keeps: "nothing" };
  const headers = new Headers(raw.headers);
  if (type) headers.set("content-type", type);
  if (keeps === "bytes") return copy(raw, url, body, headers);

  headers.delete("content-length");
  const how = reader ? `as ${reader}` : "from c.req.raw";
  const message = `Hono's middleware has read the body ${how}, so the bytes that were sent are gone. ` +
    "Have it call c.req.arrayBuffer() first";
  return markAltered(copy(raw, url, body, headers), { message, keeps });
}
