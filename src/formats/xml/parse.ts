// A strict parser for XML 1.0 without a DTD. Parsers that build a DOM take some 300 bytes for `<a/>`, which is more
// than a server has for the million of them that a body can hold.
import { HttpError, quote } from "../../http/errors.ts";
import { type Limits, pastLimit } from "../../http/limits.ts";
import { positionIn } from "../../http/position.ts";
import { type Element, Namespaces } from "./element.ts";
import { DECLARATION, FORBIDDEN_CHAR, NAME, REFERENCE, resolveReference, SPACE } from "./syntax.ts";

class Parser {
  readonly #text: string;
  readonly #limits: Limits;
  readonly #namespaces = new Namespaces();
  #at = 0;

  constructor(text: string, limits: Limits) {
    this.#text = text;
    this.#limits = limits;
  }

  document(): Element {
    const forbidden = this.#text.search(FORBIDDEN_CHAR);
    if (forbidden >= 0) this.#fail("a control character, which XML cannot hold", forbidden);
    // Templates often leave a blank line before the declaration.
    this.#match(SPACE);
    this.#match(DECLARATION);
    this.#skipMisc();
    if (!this.#skip("<")) this.#fail("expected the root element");
    const root = this.#element(1);
    this.#skipMisc();
    if (this.#at < this.#text.length) this.#fail("more follows the root element");
    return root;
  }

  #fail(cause: string, at = this.#at): never {
    throw new HttpError(400, `Malformed XML: ${cause} (${positionIn(this.#text, at)})`);
  }

  #skip(token: string): boolean {
    const found = this.#text.startsWith(token, this.#at);
    if (found) this.#at += token.length;
    return found;
  }

  /** Takes what a sticky pattern matches here, which may be nothing. */
  #match(pattern: RegExp): string {
    const start = this.#at;
    pattern.lastIndex = start;
    if (pattern.test(this.#text)) this.#at = pattern.lastIndex;
    return this.#text.slice(start, this.#at);
  }

  #until(close: string, what: string): string {
    const start = this.#at;
    const end = this.#text.indexOf(close, start);
    if (end < 0) this.#fail(`${what} is not closed`);
    this.#at = end + close.length;
    return this.#text.slice(start, end);
  }

  #skipMisc(): void {
    do this.#match(SPACE); while (this.#skipComment() || this.#skipInstruction());
    if (this.#text.slice(this.#at, this.#at + "<!DOCTYPE".length).toUpperCase() === "<!DOCTYPE") {
      throw new HttpError(400, "XML with a DOCTYPE is refused: send it without one");
    }
  }

  #skipComment(): boolean {
    if (!this.#skip("<!--")) return false;
    this.#until("--", "a comment");
    if (!this.#skip(">")) this.#fail('a comment holds "--"');
    return true;
  }

  #skipInstruction(): boolean {
    if (!this.#skip("<?")) return false;
    const target = this.#match(NAME);
    if (target.toLowerCase() === "xml") this.#fail("the XML declaration is invalid, or does not come first");
    if (target && this.#skip("?>")) return true;
    if (!target || !this.#match(SPACE)) this.#fail("a processing instruction has no valid name");
    this.#until("?>", "a processing instruction");
    return true;
  }

  /** Replaces the references in text that began at `start`. */
  #expand(raw: string, start: number): string {
    if (!raw.includes("&")) return raw;
    return raw.replace(REFERENCE, (reference, offset: number) => {
      const char = resolveReference(reference);
      if (char !== undefined) return char;
      if (reference === "&") this.#fail('a bare "&": write it as &amp;', start + offset);
      this.#fail(`${quote(reference)} means nothing in XML: write the character itself`, start + offset);
    });
  }

  #attributeValue(name: string): string {
    this.#match(SPACE);
    const hasValue = this.#skip("=");
    this.#match(SPACE);
    const mark = this.#match(/["']/y);
    if (!hasValue || !mark) this.#fail(`the attribute ${quote(name)} needs a value in quotes`);
    const start = this.#at;
    const raw = this.#until(mark, `the attribute ${quote(name)}`);
    if (raw.includes("<")) this.#fail('a "<" in an attribute: write it as &lt;', start + raw.indexOf("<"));
    return this.#expand(raw.replace(/[\t\n]/g, " "), start);
  }

  #attributes(): Map<string, string> | undefined {
    let attributes: Map<string, string> | undefined;
    while (this.#match(SPACE)) {
      const name = this.#match(NAME);
      if (!name) break;
      attributes ??= new Map();
      if (attributes.has(name)) this.#fail(`the attribute ${quote(name)} is repeated`);
      attributes.set(name, this.#attributeValue(name));
    }
    return attributes;
  }

  /** Reads on from just after a start tag's `<`. */
  #element(depth: number): Element {
    const name = this.#match(NAME);
    if (!name) this.#fail('a "<" that starts no element: write it as &lt;');
    if (depth > this.#limits.depth) throw pastLimit(400, "The nesting", "depth", this.#limits);
    const element = this.#namespaces.open(name, this.#attributes());
    if (this.#skip(">")) this.#content(element, depth);
    else if (!this.#skip("/>")) this.#fail(`the start tag of ${quote(name)} is not closed`);
    this.#namespaces.close();
    return element;
  }

  #characters(): string {
    const start = this.#at;
    const raw = this.#match(/[^<]*/y);
    if (raw.includes("]]>")) this.#fail('"]]>" in text: write it as ]]&gt;', start + raw.indexOf("]]>"));
    return this.#expand(raw, start);
  }

  #content(element: Element, depth: number): void {
    const children: Element[] = [];
    const texts = [this.#characters()];
    while (this.#at < this.#text.length && !this.#text.startsWith("</", this.#at)) {
      if (this.#skip("<![CDATA[")) texts.push(this.#until("]]>", "a CDATA section"));
      else if (!this.#skipComment() && !this.#skipInstruction()) {
        this.#skip("<");
        children.push(this.#element(depth + 1));
      }
      texts.push(this.#characters());
    }
    this.#endTag(element.name);
    element.value = texts.join("");
    // A copy has no room to spare, where a grown array has room for sixteen more.
    if (children.length) element.children = children.slice();
  }

  #endTag(name: string): void {
    const start = this.#at;
    const isOwn = this.#skip("</") && this.#match(NAME) === name;
    this.#match(SPACE);
    if (!isOwn || !this.#skip(">")) this.#fail(`expected the end tag of ${quote(name)}`, start);
  }
}

/** The root element. Line ends become line feeds, as XML prescribes. */
export function parseXml(text: string, limits: Limits): Element {
  return new Parser(text.replace(/\r\n?/g, "\n"), limits).document();
}
