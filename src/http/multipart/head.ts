// The headers of one part of a multipart body, as real clients write them.
import { decodeText, decodeUtf8 } from "../charset.ts";
import { HttpError } from "../errors.ts";
import { unescapeIn } from "../urlencoded.ts";

export interface PartHead {
  readonly name: string;
  /** Without any folders. `undefined` for a part that is no file. */
  readonly filename: string | undefined;
  /** The part's Content-Type as it was sent, or empty. */
  readonly type: string;
}

/** Some clients do not escape a quote at all, so one closes a value only before the next parameter or the end. */
const PARAMETER = /;([^;=]*)=\s*(?:"([^]*?)(?:"(?=\s*(?:;[^;="]*(?:[;=]|$)|$))|$)|([^;]*))/g;
const ESCAPED_PARAMETER = /;([^;=]*)=\s*(?:"((?:[^"\\]|\\[^])*)"|([^;]*))/g;

export function malformed(cause: string): never {
  throw new HttpError(400, `Malformed multipart body: ${cause}`);
}

/** Browsers escape a quote as %22 and leave backslashes alone. Other clients write \". */
function parseDisposition(header: string): Map<string, string> {
  const hasEscapes = /\\"[^;]/.test(header);
  const parameters = new Map<string, string>();
  for (const [, name, quoted = "", bare] of header.matchAll(hasEscapes ? ESCAPED_PARAMETER : PARAMETER)) {
    const key = name!.trim().toLowerCase();
    const value = bare?.trim() ?? (hasEscapes ? quoted.replace(/\\(.)/g, "$1") : quoted);
    if (!parameters.has(key)) parameters.set(key, value);
  }
  return parameters;
}

/** A name, in its RFC 8187 form where .NET, Python and others send that. */
function nameIn(parameters: ReadonlyMap<string, string>, key: string): string | undefined {
  const [, charset, escaped] = /^(utf-8|iso-8859-1)'[^']*'(.+)/i.exec(parameters.get(`${key}*`) ?? "") ?? [];
  if (escaped) return unescapeIn(escaped, charset!) ?? escaped;
  return parameters.get(key)?.replace(/%(22|0D|0A)/g, decodeURIComponent);
}

/** A part within a part goes by `outerName`. */
export function parseHead(bytes: Uint8Array, charset: string | undefined, outerName?: string): PartHead {
  const head = decodeUtf8(bytes) ?? decodeText(bytes, charset, "A part's name or file name");
  const lines = head.replace(/\r\n[ \t]/g, " ").split("\r\n");
  const header = (name: string): string =>
    lines.find((line) => line.toLowerCase().startsWith(name))?.slice(name.length).trim() ?? "";
  const parameters = parseDisposition(header("content-disposition:"));
  const name = outerName ?? nameIn(parameters, "name");
  if (name === undefined) malformed("a part has no name");
  const encoding = header("content-transfer-encoding:");
  if (/^(base64|quoted-printable)$/i.test(encoding)) malformed(`a part is in ${encoding}: send its bytes as they are`);
  const path = nameIn(parameters, "filename");
  // axios ends the name of a field with {} where it has written the value as JSON.
  return { name: name.replace(/\{\}$/, ""), filename: path?.split(/[/\\]/).pop(), type: header("content-type:") };
}
