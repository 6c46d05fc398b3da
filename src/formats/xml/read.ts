import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { type Node, Tree } from "../../binding/node.ts";
import { HttpError, quote } from "../../http/errors.ts";
import { type Limits, pastLimit } from "../../http/limits.ts";
import type { Field } from "../../http/urlencoded.ts";
import { isKeyed, isList, members, type Shape } from "../../schema/shape.ts";
import type { Payload } from "../converter.ts";
import { unescapeName } from "./write.ts";

/** The encoding that the document's own declaration names, which is legible as ASCII in all but UTF-16. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0x3c && bytes[1] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] === 0x3c) return "utf-16be";
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)["']/.exec(head)?.[1];
  // .NET declares UTF-16 on text that it then sends as UTF-8, and this text was legible.
  return name && /^utf-?16/i.test(name) ? undefined : name;
}

/** Runs before the parser, which recurses and would read a DOCTYPE. */
function inspect(text: string, limits: Limits): void {
  const skip = (at: number, end: string): number => text.indexOf(end, at) + 1 || text.length;
  const tagEnd = /"[^"<]*"|'[^'<]*'|[<>]/g;
  for (let at = 0, depth = 0; (at = text.indexOf("<", at) + 1);) {
    if (text.startsWith("!--", at)) at = skip(at + 3, "-->");
    else if (text.startsWith("![CDATA[", at)) at = skip(at, "]]>");
    else if (text[at] === "?") at = skip(at, "?>");
    else if (text[at] === "!") throw new HttpError(400, "XML with a DOCTYPE is refused: send it without one");
    else if (text[at] === "/") depth--;
    else {
      if (++depth > limits.depth) throw pastLimit(400, "The nesting", "depth", limits);
      tagEnd.lastIndex = at;
      let token: RegExpExecArray | null;
      while ((token = tagEnd.exec(text)) && token[0].length > 1);
      if (token && text[token.index - 1] === "/") depth--;
    }
  }
}

function localName(name: string): string {
  return unescapeName(name.slice(name.indexOf(":") + 1));
}

function textNode(name: string, value: string): Node {
  return { values: [{ name, value }] };
}

function childElements({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => child instanceof XmlElement);
}

/** Whether a lone element holds a list's items, rather than being the only item. */
function isWrapper(element: XmlElement, item: Shape | undefined): boolean {
  const names = new Set(childElements(element).map(({ name }) => localName(name)));
  const options = item ? members(item) : [];
  const declares = (name: string): boolean => options.some((it) => it.type === "object" && it.fields.has(name));
  if (Object.keys(element.attributes).map(localName).some(declares)) return false;
  if (!names.size) return !element.text.trim();
  const [name] = names;
  if (names.size > 1) return !options.some(isKeyed);
  if (options.some(isList) || !options.some(isKeyed)) return true;
  // `<item>` around objects that have a field called `item` holds elements, where the field itself would hold text.
  const holdsElements = childElements(element).every((child) => childElements(child).length);
  if (name === "item" && holdsElements) return true;
  return !declares(name!) && (holdsElements || options.some((it) => it.type === "object" && it.fields.size));
}

/** Text with markup in it, such as unescaped HTML, would lose its tags. It is refused where a schema asks for it. */
function mixedText({ name, children }: XmlElement): Field[] {
  if (!children.some((child) => child instanceof XmlText && child.text.trim())) return [];
  const fault = (): Error => new HttpError(400, `The text of ${quote(name)} holds elements: escape them, or use CDATA`);
  return [{ name, value: "", fault }];
}

/** The elements that share a name under one parent. Attributes and child elements are both fields. */
function toNode(elements: readonly XmlElement[], root?: boolean): Node {
  const element = elements[0]!;
  const children = new Map<string, Node>();
  let nil = false;
  for (const [name, value] of Object.entries(element.attributes)) {
    if (/^(?!xmlns:)[^:]+:nil$/.test(name)) nil = value === "true" || value === "1";
    else if (!/^(xmlns($|:)|xml:|xsi:)/.test(name)) children.set(localName(name), textNode(name, value));
  }
  const groups = new Map<string, XmlElement[]>();
  for (const child of childElements(element)) {
    const name = localName(child.name);
    if (!groups.get(name)?.push(child)) groups.set(name, [child]);
  }
  const text = groups.size ? undefined : element.text;
  if (children.size && text?.trim()) children.set("#text", textNode("#text", text));
  for (const [name, group] of groups) children.set(name, toNode(group));

  const first: Node = {
    values: text === undefined ? mixedText(element) : [{ name: element.name, value: text }],
    nil,
    children: children.size ? children : undefined,
    root: root && !text?.trim(),
    items(item) {
      if (!root && !isWrapper(element, item)) return [{ ...toItem(element, item), items: undefined }];
      return childElements(element).map((child) => toItem(child, item));
    },
  };
  if (elements.length === 1) return first;
  return { ...first, nil: false, items: (item) => elements.map((each) => toItem(each, item)) };
}

/** An empty element in a list of objects is an object with no fields, where a form's blank row would be dropped. */
function toItem(element: XmlElement, shape: Shape | undefined): Node {
  return toNode([element], !!shape && members(shape).every(isKeyed));
}

export function readXml(payload: Payload): Tree {
  const text = payload.text(declaredEncoding(payload.bytes));
  inspect(text, payload.limits);
  try {
    return new Tree(toNode([parseXml(text).root!], true));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new HttpError(400, `Malformed XML: ${error.message.split("\n")[0]!.slice(-200)}`);
  }
}
