// Reads the JSON text that a field of a query or a form may hold in place of nested keys.
import { HttpError } from "../../http/errors.ts";
import { parseJson } from "../../http/json.ts";
import type { Field } from "../../http/urlencoded.ts";
import { isKeyed, isList, isObject, members, type ResolvedShape, type Shape } from "../../schema/shape.ts";
import { addError, type Bind, type Binder, type ValidationContext } from "../context.ts";
import { lazyChildren, lazyItems } from "../lazy_nodes.ts";
import { takesText } from "../lists.ts";
import { EMPTY, type Node, valueOf } from "../node.ts";
import { compileRevive } from "./revive.ts";
import { roundingOf } from "./rounding.ts";

const CONVERTED_TYPES = ["number", "bigint", "boolean", "date"];

/** Objects and lists go through the binder, so that conversions, `into` and a form's absent boxes work in them too. */
function jsonNode(value: unknown): Node {
  const json = { value };
  if (Array.isArray(value)) return { values: EMPTY.values, json, items: () => lazyItems(value, jsonNode) };
  if (!isObject(value)) return { values: [{ name: "", value: String(value ?? "") }], json };
  const get = (key: string): Node | undefined => Object.hasOwn(value, key) ? jsonNode(value[key]) : undefined;
  return { values: EMPTY.values, json, root: true, children: lazyChildren(() => Object.keys(value), get) };
}

/** Whether the binder reads a JSON value without loss. It has no way to keep a scalar's type, or a list's null. */
function suitsBinder(value: unknown, shape: ResolvedShape): boolean {
  if (typeof value === "string") return shape.type === "string" || (!!value.trim() && isConverted(shape));
  if (Array.isArray(value)) return isList(shape) && !value.includes(null);
  return isObject(value) && members(shape).some(isKeyed);
}

function isConverted({ type }: ResolvedShape): boolean {
  return CONVERTED_TYPES.includes(type);
}

/** Whether JSON text is the whole of a list, and not its only item. */
function holdsItems(items: readonly unknown[], item: Shape | undefined, field: Field): boolean {
  if (!item || !items.length) return true;
  if (members(item).every(isList)) return items.every(Array.isArray);
  if (!takesText(item) || field.part?.isJson) return true;
  // What a person types into a text box stays text, unless it is just what a multipart client sends for a list.
  return !!field.part && items.every((it) => typeof it === "string");
}

/** The text of a field that may be JSON for this shape. */
function jsonTextOf(field: Field, options: readonly ResolvedShape[]): string | undefined {
  const { value, part } = field;
  if (typeof value !== "string" && options.some(takesFiles)) return;
  if (!part?.isJson && options.some(takesText)) return;
  const opener = part ? part.opener : /^\s*([[{])/.exec(value as string)?.[1];
  if (!opener || !options.some(opener === "{" ? isKeyed : isList)) return;
  return part ? part.jsonText() : valueOf(field) as string;
}

function takesFiles(shape: ResolvedShape): boolean {
  if (isList(shape)) return !!shape.rest && members(shape.rest).some((it) => isBinary(it) || it.type === "unknown");
  return isBinary(shape);
}

export function isBinary({ type }: ResolvedShape): boolean {
  return type === "file" || type === "bytes";
}

/** The one field that was sent for a node. Text within JSON or XML is not read as JSON again. */
function loneFieldOf(node: Node): Field | undefined {
  if (node.below || node.json || node.element) return;
  return node.values.length === 1 ? node.values[0] : undefined;
}

/** Reads a lone field of JSON text where an object or a list is declared. */
export function withJsonText(shape: ResolvedShape, bind: Bind, { limits }: Binder): Bind {
  const options = members(shape);
  if (!options.some((it) => isKeyed(it) || isList(it))) return bind;
  const list = options.find(isList);

  function bindMalformed(error: unknown, field: Field, node: Node, context: ValidationContext, existing: unknown) {
    if (!(error instanceof HttpError)) throw error;
    if (!field.part?.isJson && takesText(list?.rest)) return bind(node, context, existing);
    addError(context, error.message);
    return field.value;
  }

  return (node, context, existing) => {
    const field = loneFieldOf(node);
    if (!field) return bind(node, context, existing);
    const text = jsonTextOf(field, options);
    if (text === undefined) return bind(node, context, existing);
    let value: unknown;
    try {
      value = parseJson(text, limits);
    } catch (error) {
      return bindMalformed(error, field, node, context, existing);
    }
    const isItem = Array.isArray(value) && !list!.items.length && !holdsItems(value, list!.rest, field);
    if (isItem) return bind(node, context, existing);
    const outer = context.wasRounded;
    context.wasRounded = roundingOf(text);
    const bound = bind(jsonNode(value), context, existing);
    context.wasRounded = outer;
    return bound;
  };
}

/** What the binder cannot read of embedded JSON is read as in a JSON body. */
export function withJsonValues(shape: ResolvedShape, bind: Bind, suits = suitsBinder): Bind {
  let revive: ReturnType<typeof compileRevive>;
  return (node, context, existing) => {
    if (!node.json || suits(node.json.value, shape)) return bind(node, context, existing);
    revive ??= compileRevive(shape) ?? ((value) => value);
    return revive(node.json.value, context);
  };
}
