// How likely it is that a client meant one member of a union, judged from the keys at one level alone.
import { isKeyed, isList, type ObjectShape, type ResolvedShape } from "../schema/shape.ts";
import { isUntickedBox } from "./absent.ts";
import { childrenOf } from "./children.ts";
import { hasKeys, type Node, valuesOf } from "./node.ts";
import { builtInScalar } from "./scalars.ts";

/** What speaks for a member and against it, the weightiest first. A tag is a field that is declared as a literal. */
export interface Fit {
  /** How many of its tags were sent with another value. */
  wrongTags: number;
  /** How many of its tags match, less the required ones that were not sent. */
  tagBalance: number;
  /** How well the form of what was sent suits it. */
  evidence: number;
  /** How many of its other required fields were not sent. */
  missingFields: number;
}

/** A lone value is sooner a scalar than a list. Several values are a list, unless an object has fields among them. */
const EVIDENCE = { loneItem: -1, scalar: 0, nestedKeys: 0.5, severalItems: 1, eachField: 1 };
/** How the key of an item goes on after the list's name. */
const ITEM_KEY = /^\[?(\d|\])/;

function fitWith(evidence: number): Fit {
  return { wrongTags: 0, tagBalance: 0, evidence, missingFields: 0 };
}

function fitOfList(node: Node): Fit | undefined {
  if (node.below?.some(({ name }) => !ITEM_KEY.test(name))) return;
  const isRepeated = valuesOf(node).length > 1 || node.element === "repeated";
  const looksLikeList = isRepeated || node.below || node.marked;
  return fitWith(looksLikeList ? EVIDENCE.severalItems : EVIDENCE.loneItem);
}

function fitOfScalar(shape: ResolvedShape, node: Node): Fit | undefined {
  const hasValue = valuesOf(node).length > 0 || node.marked;
  return hasValue || shape.type === "unknown" ? fitWith(EVIDENCE.scalar) : undefined;
}

function textOf(node: Node): string {
  const value = valuesOf(node)[0]?.value;
  return typeof value === "string" ? value : "";
}

function fitOfObject(shape: ObjectShape, node: Node, hasBoxes: boolean): Fit {
  const children = childrenOf(node, shape);
  const fit = fitWith(EVIDENCE.nestedKeys);
  for (const [key, field] of shape.fields) {
    const child = children.get(key);
    if (child) {
      if (field.type !== "literal" || !textOf(child)) fit.evidence += EVIDENCE.eachField;
      else if (builtInScalar(field).parse(textOf(child)) === undefined) fit.wrongTags++;
      else fit.tagBalance++;
    } else if (!field.optional) {
      const isSentByAbsence = hasBoxes && isUntickedBox(field);
      if (field.type === "literal" && !isSentByAbsence) fit.tagBalance--;
      else fit.missingFields++;
    }
  }
  return fit;
}

/** Gives `undefined` where the member cannot be meant. With `hasBoxes`, a field that is absent may mean `false`. */
export function fitOf(member: ResolvedShape, node: Node, hasBoxes: boolean): Fit | undefined {
  if (isList(member)) return fitOfList(node);
  if (!isKeyed(member)) return fitOfScalar(member, node);
  if (!node.root && !hasKeys(node)) return;
  return member.type === "map" ? fitWith(EVIDENCE.nestedKeys) : fitOfObject(member, node, hasBoxes);
}

/** Orders by tags alone, the better first. */
export function compareTags(a: Fit, b: Fit): number {
  return a.wrongTags - b.wrongTags || b.tagBalance - a.tagBalance;
}

/** Orders the better first. */
export function compareFits(a: Fit, b: Fit): number {
  return compareTags(a, b) || b.evidence - a.evidence || a.missingFields - b.missingFields;
}

/** Whether the tags that were sent, or left out, speak against a member. */
export function failsByTags({ wrongTags, tagBalance }: Fit): boolean {
  return wrongTags > 0 || tagBalance < 0;
}
