// A transformation such as `fromJsonString` can make a flood of mistakes out of one string, where no excerpt reaches.
// Effect stops at the first mistake only if its options say so, and `~standard` offers no way to pass any. So the
// parser of such a schema gets a hook, which changes the options for a large value and leaves all others alone.
import { AFFORDABLE_TEXT, entriesOf } from "../../supervision/outline.ts";
import type { Ast } from "./shape.ts";

type Parser = (input: unknown, options: object) => unknown;

interface ParsingAst extends Ast {
  getParser(...compilers: unknown[]): Parser;
}

/** A function that builds a recursive schema anew at each level makes a tree without end. */
const MAX_NODES = 2_000;

function childrenOf(node: Partial<Ast>): Ast[] {
  const { elements = [], rest = [], types = [], typeParameters = [] } = node;
  const members = [...node.propertySignatures ?? [], ...node.indexSignatures ?? []].map(({ type }) => type);
  const suspended = node.thunk ? [node.thunk()] : [];
  return [...elements, ...rest, ...types, ...typeParameters, ...members, ...suspended, ...sourcesOf(node)];
}

/** What a node is decoded from, the nearest step first. */
function sourcesOf({ encoding = [] }: Partial<Ast>): Ast[] {
  return encoding.map(({ to }) => to);
}

function someNode(root: Ast, test: (node: Ast) => boolean): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (test(node)) return true;
    if (nodes.size < MAX_NODES) childrenOf(node).forEach((child) => nodes.add(child));
  }
  return false;
}

function holdsCollection(root: Ast): boolean {
  return someNode(root, ({ _tag }) => _tag === "Arrays" || _tag === "Objects");
}

function parsesText(node: Ast): boolean {
  const sent = sourcesOf(node).at(-1);
  return !!sent && !holdsCollection(sent) && holdsCollection(node);
}

/** Counts characters and members alike, since a parser meets the text or what was made of it. */
function sizeOf(value: unknown, limit: number): number {
  let size = typeof value === "string" ? value.length + 1 : 1;
  for (const [, member] of entriesOf(value)) {
    if (size > limit) break;
    size += sizeOf(member, limit - size);
  }
  return size;
}

function addHook(node: Ast): void {
  if (Object.hasOwn(node, "getParser")) return;
  const { getParser } = node as ParsingAst;
  Reflect.set(node, "getParser", function (this: ParsingAst, ...compilers: unknown[]): Parser {
    const parse = getParser.apply(this, compilers);
    return (input, options) => {
      const isLarge = sizeOf(input, AFFORDABLE_TEXT) > AFFORDABLE_TEXT;
      return parse(input, isLarge ? { ...options, errors: "first" } : options);
    };
  });
  // The steps before a node are parsed outside its own parser.
  sourcesOf(node).forEach(addHook);
}

/** Makes a schema that parses text into a list or an object stop at the first mistake of a large value. */
export function boundParsedText(root: Ast): void {
  if (someNode(root, parsesText)) addHook(root);
}
