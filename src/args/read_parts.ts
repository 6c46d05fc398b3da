// Reads the parts that share a name, by the declared shape.
import { createBinder } from "../binding/binder.ts";
import { createPassedOn, passedOnConverter, type RootContext } from "../binding/passed_on.ts";
import { asBytes } from "../binding/scalars.ts";
import { attempt, chain, each } from "../common/maybe.ts";
import { converterFor } from "../formats/converter.ts";
import { HttpError, quote } from "../http/errors.ts";
import { parseJson } from "../http/json.ts";
import { JSON_TYPE, parseMediaType } from "../http/media_type.ts";
import { checkMarkup, hasDefaultType, jsonOpener, partField, partText } from "../http/multipart/fields.ts";
import type { Part } from "../http/multipart/parse.ts";
import { isList, members, resolveShape, type Shape, UNKNOWN } from "../schema/shape.ts";
import { createDocumentReader } from "./document.ts";
import type { ArgSettings } from "./site.ts";

/** This text is the empty list, even among strings, since a blank would give the default. */
const EMPTY_LIST = "[]";

type Read<T> = (sent: T, charset: string | undefined, context: RootContext) => unknown;

function isStructured(shape: Shape): boolean {
  return members(shape).some((member) => "rest" in member);
}

function takes(shape: Shape, ...types: Shape["type"][]): boolean {
  return members(shape).some(({ type }) => types.includes(type));
}

function saysJson(part: Part): boolean {
  return /json/i.test(part.type);
}

/** Whether a part goes through the converters, and is neither a file nor plain text. */
function isDocument(part: Part, shape: Shape): boolean {
  // Where the schema leaves it open, the part's own label says what it is.
  if (resolveShape(shape).type === "unknown") return saysJson(part);
  if (part.filename !== undefined && takes(shape, "file", "unknown")) return false;
  // A user's preprocessing gets text that has no label as text.
  if (shape.preprocess && hasDefaultType(part)) return false;
  if (takes(shape, "string") && isStructured(shape) && hasDefaultType(part)) return !!jsonOpener(part);
  if (isStructured(shape)) return true;
  // A date or a choice that a client has written as a JSON string.
  return saysJson(part) && part.bytes[0] === '"'.charCodeAt(0) && !takes(shape, "string", "file", "bytes");
}

function compileDocument(shape: Shape, name: string, settings: ArgSettings): Read<Part> {
  const reader = createDocumentReader(shape, settings);
  const isReadable = (type: string): boolean => !!type && !!converterFor(settings.converters, type, (it) => it.read);
  const locate = (error: unknown): never => {
    if (!(error instanceof HttpError)) throw error;
    throw new HttpError(error.status, `In the part ${quote(name)}: ${error.detail}`, { cause: error });
  };
  return (part, charset, context) => {
    if (!part.bytes.length) return;
    const label = parseMediaType(part.type);
    // FormData cannot give a string a type, and other clients give every string or file the same one.
    const type = hasDefaultType(part) && !isReadable(label.type) ? JSON_TYPE : label.type;
    const parameters = { charset, ...label.parameters };
    const parsed = attempt(() => reader.parse(part.bytes, { type, parameters }, () => part.type), locate);
    return chain(parsed, (value) => reader.convert(value, context));
  };
}

function compileOne(shape: Shape, name: string, settings: ArgSettings): Read<Part> {
  if (resolveShape(shape).type === "bytes") return ({ bytes }) => asBytes(shape, bytes);
  const takesFile = takes(shape, "file", "unknown");
  const passedOn = createPassedOn();
  const bind = createBinder(settings, passedOn).compile(shape, name);
  const readDocument = compileDocument(shape, name, settings);
  return (part, charset, context) => {
    if (isDocument(part, shape)) return readDocument(part, charset, context);
    const field = takesFile ? partField(part, charset) : { name, value: partText(part, charset) };
    const value = bind({ values: [field] }, context);
    context.passedOn = passedOnConverter(passedOn, context);
    return value;
  };
}

/** JSON is the only way to send a list of no files. */
function isEmptyList(part: Part): boolean {
  if (part.filename !== undefined || !saysJson(part)) return false;
  return part.bytes.length === EMPTY_LIST.length && String.fromCharCode(...part.bytes) === EMPTY_LIST;
}

/** Whether a lone part holds all of a list's items. Text that only begins with a bracket is one item. */
function holdsAll(part: Part, item: Shape, charset: string | undefined, { limits }: ArgSettings): boolean {
  if (takes(item, "file", "bytes")) return isEmptyList(part);
  if (jsonOpener(saysJson(part) ? { ...part, type: JSON_TYPE } : part) !== "[") return false;
  if (saysJson(part) || isStructured(item)) return true;
  if (part.name.endsWith("]") || (part.filename !== undefined && takes(item, "unknown"))) return false;
  if (!takes(item, "string", "unknown")) return true;
  checkMarkup([part], limits);
  try {
    const items = parseJson(partText(part, charset), limits) as unknown[];
    return items.every((it) => typeof it === "string");
  } catch {
    return false;
  }
}

/** A list is one part for each item, or one document that holds them all. */
export function compileParts(shape: Shape, name: string, settings: ArgSettings): Read<readonly Part[]> {
  const list = resolveShape(shape);
  const readWhole = compileOne(shape, name, settings);
  const readFirst: Read<readonly Part[]> = ([part], charset, context) => {
    if (isDocument(part!, shape)) checkMarkup([part!], settings.limits);
    return readWhole(part!, charset, context);
  };
  if (!isList(list) || list.items.length) return readFirst;
  const item = list.rest ?? UNKNOWN;
  const readItem = compileOne(item, name, settings);

  return (parts, charset, context) => {
    const isWhole = parts.length === 1 && (!!list.preprocess || holdsAll(parts[0]!, item, charset, settings));
    if (isWhole) return readFirst(parts, charset, context);
    checkMarkup(parts.filter((part) => isDocument(part, item)), settings.limits);
    const values: unknown[] = [];
    const done = each(parts, (part) => {
      context.path.push(values.length);
      const lastError = context.errors?.at(-1);
      return chain(readItem(part, charset, context), (value) => {
        context.path.pop();
        // A blank item drops out. One that was refused keeps its place, so that its issue names it.
        if (value != null || context.errors?.at(-1) !== lastError) values.push(value);
      });
    });
    return chain(done, () => list.type === "set" ? new Set(values) : values);
  };
}
