// Shows elements to the binder as the declared shapes ask for them. Nothing is made before the binder comes to it.
import { lazyChildren, lazyItems } from "../../binding/lazy_nodes.ts";
import type { Children, Node } from "../../binding/node.ts";
import { HttpError, quote } from "../../http/errors.ts";
import type { Field } from "../../http/urlencoded.ts";
import { isKeyed, members, type ResolvedShape, resolveShape, type Shape, UNKNOWN } from "../../schema/shape.ts";
import type { Element } from "./element.ts";
import {
  attributesOf,
  declares,
  fieldsOf,
  type Group,
  isNil,
  isOpen,
  localName,
  shapesAt,
  TEXT_KEY,
} from "./fields.ts";
import { isWrapper } from "./lists.ts";

/** In a recursive union, the shapes that a key may have would otherwise multiply at each level. */
const MAX_SHAPES = 64;

/** Text with markup in it, such as unescaped HTML, would lose its tags. It is refused where a schema asks for it. */
function mixedText({ name }: Element): Field {
  const fault = (): Error => new HttpError(400, `The text of ${quote(name)} holds elements: escape them, or use CDATA`);
  return { name, value: "", fault };
}

function hasText({ value }: Element): boolean {
  return !!value.trim();
}

/** What an element gives where text is declared. One that holds only elements gives nothing. */
function textOf(element: Element, options: readonly ResolvedShape[]): Field[] {
  if (!element.children.length) return [element];
  const takesText = options.some((it) => !isKeyed(it) && it.type !== "unknown");
  return hasText(element) && takesText ? [mixedText(element)] : [];
}

/** The node of the field `#text`, if the element has one. */
function ownText(element: Element, options: readonly ResolvedShape[]): Node | undefined {
  const isDeclared = declares(options, TEXT_KEY);
  if (!hasText(element)) {
    const isRequired = isDeclared && shapesAt(options, TEXT_KEY).every((it) => !it.optional);
    return isRequired && !element.children.length ? { values: [element], element: "one" } : undefined;
  }
  if (isOpen(options)) return { values: [element], element: "one" };
  if (!isDeclared && element.children.length) return;
  const losesMarkup = element.children.some((it) => !declares(options, localName(it)) && !declares(options, it.name));
  return { values: [losesMarkup ? mixedText(element) : element], element: "one" };
}

function childrenOf(element: Element, options: readonly ResolvedShape[]): Children {
  let fields: Map<string, Group> | undefined;
  function groups(): Map<string, Group> {
    fields ??= fieldsOf(element, options);
    return fields;
  }
  function keys(): Iterable<string> {
    const names = groups().keys();
    return !groups().has(TEXT_KEY) && ownText(element, options) ? [...names, TEXT_KEY] : names;
  }
  return lazyChildren(keys, (key) => {
    const group = groups().get(key);
    if (group) return groupNode(group, shapesAt(options, key));
    if (key === TEXT_KEY) return ownText(element, options);
  });
}

/** Whether an element is read by its fields. Where only text is declared, its attributes are passed over. */
function hasFields(element: Element, options: readonly ResolvedShape[], required: boolean): boolean {
  if (element.children.length) return true;
  if (!options.some((it) => isKeyed(it) || it.type === "unknown")) return false;
  if (attributesOf(element, options).length) return true;
  const takesOwnText = options.every(isKeyed) && declares(options, TEXT_KEY);
  return takesOwnText && (required || hasText(element));
}

/** Whether an element holds a value and declared child elements at once. */
function hasStrayText(element: Element, options: readonly ResolvedShape[]): boolean {
  if (!element.children.length || !hasText(element)) return false;
  if (isOpen(options) || declares(options, TEXT_KEY)) return false;
  return element.children.some((child) => declares(options, localName(child)));
}

/** A `required` element is an object even where it is empty. Any other is then absent, like a blank field. */
function elementNode(element: Element, options: readonly ResolvedShape[], required: boolean): Node {
  return {
    element: "one",
    values: textOf(element, options),
    nil: element.attributes.some((it) => isNil(it) && /^\s*(true|1)\s*$/.test(it.value)),
    children: hasFields(element, options, required) ? childrenOf(element, options) : undefined,
    root: required && !hasText(element),
    strayText: hasStrayText(element, options),
    items(item = UNKNOWN, places) {
      if (isWrapper(element, members(item))) return itemNodes(element.children, item, places);
      return [{ ...itemNode(element, members(places?.[0] ?? item)), items: undefined }];
    },
  };
}

/** An empty element in a list of objects is an object with no fields, where a form's blank row would be dropped. */
function itemNode(element: Element, options: readonly ResolvedShape[]): Node {
  const node = elementNode(element, options, options.every(isKeyed));
  if (node.children || hasText(element) || !attributesOf(element, options).length) return node;
  // It holds nothing but attributes. As a blank it would drop out of a list of numbers unnoticed.
  return options.some(({ type }) => type === "string")
    ? node
    : { ...node, values: [], children: childrenOf(element, options) };
}

function itemNodes(elements: readonly Element[], item: Shape = UNKNOWN, places: readonly Shape[] = []): Iterable<Node> {
  const options = members(item);
  const placed = places.map(members);
  return lazyItems(elements, (element, index) => itemNode(element, placed[index] ?? options));
}

function optionsOf(shapes: readonly Shape[]): ResolvedShape[] {
  if (shapes.length === 1) return members(shapes[0]!);
  return [...new Set(shapes)].slice(0, MAX_SHAPES).flatMap(members);
}

function isRequiredObject(shape: Shape): boolean {
  const found = resolveShape(shape);
  return isKeyed(found) && !found.optional && !found.nullable;
}

/** The elements that share a name under one parent. Where no list is declared, the first counts. */
function groupNode(group: Group, shapes: readonly Shape[]): Node {
  const isObject = shapes.length > 0 && shapes.every(isRequiredObject);
  const options = optionsOf(shapes);
  if (!Array.isArray(group)) return elementNode(group, options, isObject);
  const first = elementNode(group[0]!, options, isObject);
  return { ...first, element: "repeated", nil: false, items: (item, places) => itemNodes(group, item, places) };
}

/** The root is never the only item of a list, unless it holds text. */
export function rootNode(root: Element, shape: Shape): Node {
  const node = elementNode(root, members(shape), true);
  return hasText(root)
    ? { ...node, strayText: false }
    : { ...node, items: (item, places) => itemNodes(root.children, item, places) };
}
