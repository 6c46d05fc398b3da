// XML writes a list as repeated elements, or as one element around them. Only the schema tells which a lone one is.
import { isKeyed, isList, type ResolvedShape } from "../../schema/shape.ts";
import type { Element } from "./element.ts";
import { attributesOf, declares, isOpen, localName } from "./fields.ts";

function isDeclared(element: Element, options: readonly ResolvedShape[]): boolean {
  return declares(options, localName(element)) || declares(options, element.name);
}

function hasDeclaredField({ attributes, children }: Element, options: readonly ResolvedShape[]): boolean {
  return attributes.some((it) => isDeclared(it, options)) || children.some((it) => isDeclared(it, options));
}

function hasChildren({ children }: Element): boolean {
  return children.length > 0;
}

function wrapsObjects(element: Element, options: readonly ResolvedShape[], name: string | undefined): boolean {
  const { children } = element;
  const holdsItems = children.some((child) => hasDeclaredField(child, options));
  // `<item>` around objects that have a field called `item` holds elements, where the field itself would hold text.
  if (children.some((child) => isDeclared(child, options))) {
    return name === "item" && holdsItems && children.every(hasChildren);
  }
  if (name === undefined) return holdsItems && !isOpen(options);
  if (options.some((it) => it.type === "object" && it.fields.size)) return true;
  return children.every((child) => hasChildren(child) || (!child.value && attributesOf(child, options).length));
}

/** Whether a lone element holds a list's items, rather than being the only item. `options` are an item's shapes. */
export function isWrapper(element: Element, options: readonly ResolvedShape[]): boolean {
  const attributes = attributesOf(element, options);
  if (element.value.trim() || attributes.some((it) => isDeclared(it, options))) return false;
  const [first] = element.children;
  if (!first) return !(attributes.length && isOpen(options));
  // The name that all the children share, if they do.
  const firstName = localName(first);
  const name = element.children.every((it) => localName(it) === firstName) ? firstName : undefined;
  if (name !== undefined && options.some(isList)) return true;
  if (options.some(isKeyed)) return wrapsObjects(element, options, name);
  return name !== undefined || !isOpen(options);
}
