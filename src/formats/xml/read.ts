import { Tree } from "../../binding/sources.ts";
import { wideCharset } from "../../http/charset.ts";
import type { Payload } from "../converter.ts";
import { rootNode } from "./nodes.ts";
import { parseXml } from "./parse.ts";

const DECLARATION_BYTES = 200;

/** The encoding that the document's own declaration names, which is legible as ASCII in all but UTF-16. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES));
  const name = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)["']/.exec(head)?.[1];
  // .NET declares UTF-16 on text that it then sends as UTF-8, and this text was legible.
  return name && /^utf-?16/i.test(name) ? undefined : name;
}

export function readXml({ bytes, limits, text }: Payload): Tree {
  const root = parseXml(text(wideCharset(bytes) ?? declaredEncoding(bytes)), limits);
  return new Tree((shape) => rootNode(root, shape));
}
