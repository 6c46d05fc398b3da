import { textual } from "../../common/wire.ts";
import { isObject } from "../../schema/shape.ts";
import { escapeName } from "./names.ts";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };

/** XML 1.0 has no way to write most control characters or a lone surrogate, so they become U+FFFD. */
function escapeText(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>\r]/g, (char) => ESCAPES[char]!);
}

function element(key: string, wire: unknown): string {
  const value = textual(wire);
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
