import { isObject } from "../../schema/shape.ts";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };

/** XML 1.0 has no way to write most control characters or a lone surrogate, so they become U+FFFD. */
function escapeText(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>\r]/g, (char) => ESCAPES[char]!);
}

/** A key as an element's name. What a name cannot hold is written `_xHHHH_`, as SQL/XML and .NET do. */
function escapeName(key: string): string {
  const unfit =
    /^[-.\d]|^_(?=x_$)|_(?=x[\da-fA-F]{4}[^a-zA-Z\d])|[^\w.\-\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff]/g;
  return key.replace(unfit, (char) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`) || "_x_";
}

export function unescapeName(name: string): string {
  if (name === "_x_") return "";
  return name.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function element(key: string, value: unknown): string {
  const name = escapeName(key);
  if (value == null) return `<${name} xmlns:xsi="${XSI}" xsi:nil="true"/>`;
  let content: string;
  if (Array.isArray(value)) content = value.map((item) => element("item", item)).join("");
  else if (!isObject(value)) content = escapeText(String(value));
  else {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    content = fields.map(([key, field]) => element(key, field)).join("");
  }
  return `<${name}>${content}</${name}>`;
}

export function writeXml(root: string, value: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, value)}`;
}
