// Which attributes and child elements of an element answer to which field.
import { clip } from "../../common/messages.ts";
import type { ResolvedShape, Shape } from "../../schema/shape.ts";
import { type Element, prefixOf } from "./element.ts";
import { unescapeName } from "./names.ts";

/** The field for an element's own text. */
export const TEXT_KEY = "#text";

/** A lone element stands without an array, which would take as much memory again. */
export type Group = Element | Element[];

export function localName({ name }: Element): string {
  const local = name.slice(name.indexOf(":") + 1);
  return local.includes("_x") ? unescapeName(local) : local;
}

export function declares(options: readonly ResolvedShape[], key: string): boolean {
  return options.some((it) => it.type === "object" && it.fields.has(key));
}

/** Whether one of the alternatives takes fields of any name. */
export function isOpen(options: readonly ResolvedShape[]): boolean {
  return options.some((it) => it.type === "object" ? !!it.rest : it.type === "unknown" || it.type === "map");
}

function shapeAt(option: ResolvedShape, key: string): Shape | undefined {
  if (option.type === "unknown") return option;
  if (option.type === "object") return option.fields.get(key) ?? option.rest;
  if (option.type === "map") return option.rest;
}

/** What the alternatives declare for a key. */
export function shapesAt(options: readonly ResolvedShape[], key: string): Shape[] {
  return options.map((it) => shapeAt(it, key)).filter((it) => !!it);
}

export function isNil({ name }: Element): boolean {
  return name.endsWith(":nil");
}

/** The attributes that hold data. Those of XML itself, such as `xml:lang`, count only where they are declared. */
export function attributesOf({ attributes }: Element, options: readonly ResolvedShape[]): readonly Element[] {
  if (!attributes.length) return attributes;
  return attributes.filter((it) => {
    if (declares(options, it.name)) return true;
    if (it.name.startsWith("xml:")) return declares(options, localName(it));
    return !isNil(it) && !it.name.startsWith("xsi:");
  });
}

/** A plain name beats a prefix, and then the parent's namespace beats another. */
const CLAIM = { plainNative: 3, plainForeign: 2, prefixedNative: 1, prefixedForeign: 0 };

/** How strong a claim an element has to its local name. */
function claimOf(element: Element, parent: Element): number {
  const isPlain = !prefixOf(element.name);
  const isNative = element.namespace === parent.namespace;
  if (isPlain) return isNative ? CLAIM.plainNative : CLAIM.plainForeign;
  return isNative ? CLAIM.prefixedNative : CLAIM.prefixedForeign;
}

function firstOf(group: Group): Element {
  return Array.isArray(group) ? group[0]! : group;
}

function append(groups: Map<string, Group>, key: string, element: Element): void {
  const group = groups.get(key);
  if (Array.isArray(group)) group.push(element);
  else groups.set(key, group ? [group, element] : element);
}

/** For each local name, the child whose namespace gets it. */
function ownersOf(parent: Element, options: readonly ResolvedShape[]): Map<string, Element> {
  const owners = new Map<string, Element>();
  for (const child of parent.children) {
    if (prefixOf(child.name) && declares(options, child.name)) continue;
    const owner = owners.get(localName(child));
    if (!owner || claimOf(child, parent) > claimOf(owner, parent)) owners.set(localName(child), child);
  }
  return owners;
}

/** The key of a child that has lost its local name to another namespace. */
function qualifiedName({ name, namespace }: Element): string {
  return prefixOf(name) ? name : `{${clip(namespace.uri)}}${name}`;
}

function groupChildren(parent: Element, options: readonly ResolvedShape[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  const { children } = parent;
  const isMixed = children.some(({ namespace }) => namespace !== children[0]!.namespace);
  const owners = isMixed ? ownersOf(parent, options) : undefined;
  for (const child of children) {
    const local = localName(child);
    const owner = owners?.get(local) ?? child;
    if (declares(options, child.name) && prefixOf(child.name)) append(groups, child.name, child);
    else append(groups, owner.namespace === child.namespace ? local : qualifiedName(child), child);
  }
  return groups;
}

function addAttribute(
  groups: Map<string, Group>,
  attribute: Element,
  parent: Element,
  options: readonly ResolvedShape[],
) {
  const { name } = attribute;
  const local = localName(attribute);
  const rival = groups.get(local);
  if (declares(options, `@${name}`)) groups.set(`@${name}`, attribute);
  else if (prefixOf(name)) groups.set(rival || declares(options, name) ? name : local, attribute);
  else if (!rival) groups.set(local, attribute);
  else if (claimOf(firstOf(rival), parent) > CLAIM.prefixedForeign) groups.set(`@${name}`, attribute);
  else groups.set(firstOf(rival).name, rival).set(local, attribute);
}

/**
 * An element's attributes and children by their keys. The key is the local name, unless the schema declares the name
 * as it was written, or something else has a better claim to it.
 */
export function fieldsOf(parent: Element, options: readonly ResolvedShape[]): Map<string, Group> {
  const groups = groupChildren(parent, options);
  const attributes = attributesOf(parent, options);
  if (!attributes.length) return groups;
  for (const it of attributes) if (!prefixOf(it.name)) addAttribute(groups, it, parent, options);
  for (const it of attributes) if (prefixOf(it.name)) addAttribute(groups, it, parent, options);
  return groups;
}
