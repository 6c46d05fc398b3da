// A response as an answer. Its headers alone say how it is read.

/** Reads JSON of some dialect. */
export type Parse = (text: string) => unknown;

const STREAM_TYPE = /^[^;]*(ndjson|event-stream)/;
const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/;
const PARTIAL_CONTENT = 206;

async function readData(response: Response, type: string, parse: Parse): Promise<unknown> {
  // A file is a file, even if it holds JSON or text.
  if (response.headers.has("accept-ranges") || response.status === PARTIAL_CONTENT) return response.blob();
  if (STREAM_TYPE.test(type) && response.body) {
    return (await import("./stream.ts")).readStream(response.body, type, parse);
  }
  if (JSON_TYPE.test(type)) {
    const text = await response.text();
    return text ? parse(text) : undefined;
  }
  // The server names the charset of all that it writes as text.
  if (type.includes("charset=")) return response.text();
  const blob = await response.blob();
  return type || blob.size ? blob : undefined;
}

/** Whatever is no JSON object, such as a proxy's page, takes the form of problem details. */
async function readError(response: Response, type: string, parse: Parse): Promise<unknown> {
  const { status, statusText } = response;
  let detail = await response.text();
  try {
    const value = JSON_TYPE.test(type) ? parse(detail) : detail;
    if (typeof value === "string") detail = value;
    else if (value && typeof value === "object") return value;
  } catch {
    // The text is then all that there is to tell.
  }
  return { title: statusText || `HTTP ${status}`, status, detail };
}

export async function readAnswer(response: Response, type: string, parse: Parse): Promise<unknown> {
  const { ok, status } = response;
  if (ok) return { ok, status, data: await readData(response, type, parse), response };
  return { ok, status, error: await readError(response, type, parse), response };
}
