// A request's body, and the Content-Type that goes with it.
import {
  entriesOf,
  type Field,
  fieldsOf,
  holds,
  isBinary,
  isNested,
  toFields,
  toJson,
  toText,
  urlencode,
} from "./values.ts";

/** The members of a call's input that make its body. */
export interface BodySources {
  readonly body?: unknown;
  readonly form?: object;
  readonly parts?: object;
}

type Part = [...Field, type?: string];

const JSON_TYPE = "application/json";
const BYTES_TYPE = "application/octet-stream";

function quote(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}

/** `FormData` would rewrite the line breaks in a text, and cannot give a type to a part that is no file. */
function multipart(parts: Part[], headers: Headers): Blob {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join("");
  headers.set("content-type", `multipart/form-data; boundary=${boundary}`);
  const pieces = parts.flatMap(([name, content, type]) => {
    let head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`;
    if (content instanceof Blob) {
      head += `; filename=${quote((content as File).name || "blob")}`;
      type = content.type || BYTES_TYPE;
    }
    if (type) head += `\r\nContent-Type: ${type}`;
    return [head, "\r\n\r\n", content, "\r\n"];
  });
  return new Blob([...pieces, `--${boundary}--\r\n`]);
}

function partsOf(values: object | undefined): Part[] {
  return entriesOf(values).flatMap(([name, value]): Part[] => {
    const isDocument = isNested(value) && !holds(value, isBinary);
    return isDocument ? [[name, toJson(value), JSON_TYPE]] : toFields(name, value);
  });
}

/** Sets the Content-Type, unless the call has named one. That then says how a value is written. */
export function writeBody({ body, form, parts }: BodySources, headers: Headers): BodyInit | undefined {
  const named = headers.get("content-type") ?? "";
  function labelled(content: unknown, type: string): BodyInit {
    headers.set("content-type", named || type);
    return content as BodyInit;
  }

  if (isBinary(body) || body instanceof ReadableStream) return labelled(body, (body as Blob).type || BYTES_TYPE);
  if (typeof body === "string" && !/json/.test(named)) return labelled(toText(body, "body"), "text/plain");
  if (body !== undefined && !/form-/.test(named)) return labelled(toJson(body), JSON_TYPE);
  const values = form ?? body as object | undefined;
  if (!values && !parts) return;
  const fields = fieldsOf(values);
  if (parts || holds(values, isBinary) || /form-data/.test(named)) {
    return multipart([...fields, ...partsOf(parts)], headers);
  }
  return labelled(urlencode(fields), "application/x-www-form-urlencoded");
}
