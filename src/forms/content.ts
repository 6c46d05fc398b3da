// What a place in a form holds: the fields that were sent for it, else a value, else its default.
import { childrenOf } from "../binding/children.ts";
import { groupItems } from "../binding/items.ts";
import { EMPTY, type Node, valuesOf } from "../binding/node.ts";
import { DEFAULT_LIMITS } from "../http/limits.ts";
import type { Key } from "../schema/keys.ts";
import {
  isKeyed,
  isList,
  isObject,
  type MapShape,
  members,
  objectOf,
  type ObjectShape,
  OPEN,
  type Shape,
} from "../schema/shape.ts";
import { defaultOf, type Description } from "./description.ts";

export interface Content {
  /** What was sent for it. Without this it was never on a page, and shows its default where it has no value. */
  readonly node?: Node;
  /** Shown where nothing was sent, as for a stored value, or for a field that `into` kept. */
  readonly value?: unknown;
  /** The value is the schema's output, and not its input. */
  readonly isOutput?: boolean;
}

export interface Item extends Content {
  /** The index that issues and buttons know it by, from before gaps closed or rows moved. */
  readonly sentAs?: number;
  /** It was sent under its list's own name, so the page has one control for all the items. */
  readonly isRepeated?: boolean;
}

/** The binder has already held the indices to the route's limit. */
const ANY_INDEX = { ...DEFAULT_LIMITS, index: Infinity };

/** Makes the value what the schema takes, and fills in its default. */
export function settle(content: Item, description: Description): Item {
  const { node, value, isOutput } = content;
  const { encode } = description.hints;
  if (value === undefined) return node ? content : { ...content, value: defaultOf(description), isOutput: false };
  if (!isOutput || !encode || value === null) return content;
  return { ...content, value: encode(value), isOutput: false };
}

/** One object with the fields of all of a union's members, since a page may show them all. */
function widen(shape: Shape): ObjectShape | MapShape {
  const options = members(shape);
  if (options.length === 1 && isKeyed(options[0]!)) return options[0];
  return objectOf(options.flatMap((option) => option.type === "object" ? [...option.fields] : []), OPEN);
}

function memberOf(value: unknown, key: Key): unknown {
  if (value instanceof Map) return [...value].find(([other]) => `${other}` === `${key}`)?.[1];
  // A stored instance may have its fields on its prototype, as getters.
  const isInherited = key in Object.prototype && !Object.hasOwn(Object(value), key);
  return isObject(value) && !isInherited ? value[key] : undefined;
}

export function fieldsIn({ node, value, isOutput }: Content, { shape }: Description): (key: Key) => Content {
  const children = node && childrenOf(node, widen(shape));
  return (key) => ({ node: children && (children.get(`${key}`) ?? EMPTY), value: memberOf(value, key), isOutput });
}

function sentItems(node: Node): Item[] {
  const below = node.below?.filter(({ name }) => /^(\[\d*\]|\d+($|[.[]))/.test(name));
  const { indexed, values, rows } = groupItems({ ...node, below }, ANY_INDEX);
  const numbered = [...indexed].sort(([a], [b]) => a - b).map(([sentAs, node]) => ({ node, sentAs }));
  // A lone blank is an empty list.
  const isEmpty = values.length === 1 && values[0]!.value === "";
  const repeated = (isEmpty ? [] : values).map((field) => ({ node: { values: [field] }, isRepeated: true }));
  const unnumbered = [...repeated, ...rows.map((node) => ({ node }))];
  return [...numbered, ...unnumbered.map((item, index) => ({ ...item, sentAs: numbered.length + index }))];
}

function isJsonText(node: Node, value: unknown): boolean {
  const [field, second] = valuesOf(node);
  if (!field || second || !Array.isArray(value)) return false;
  return /^\s*\[/.test(`${field.value}`) && value[0] !== field.value;
}

function givenItems({ node, value, isOutput }: Content, { json }: Description): Item[] {
  const sent = node && !isJsonText(node, value) ? sentItems(node) : [];
  if (sent.length) return sent;
  if (Array.isArray(value) || value instanceof Set) {
    return Array.from(value, (item: unknown, sentAs) => ({ node: node && EMPTY, value: item, isOutput, sentAs }));
  }
  const fewest = node ? 0 : Number(json.minItems ?? 0);
  return Array.from({ length: fewest }, () => ({}));
}

/** A list's items. Blank ones stay, though the binder drops them, since a visitor may yet fill them in. */
export function itemsIn(content: Content, description: Description): Item[] {
  const items = givenItems(content, description);
  const { shape } = description;
  if (!isList(shape) || !shape.items.length) return items;
  // A tuple's places have meaning, so its gaps stay.
  const fixed = shape.items.map((_, index) => items.find(({ sentAs }) => sentAs === index) ?? { sentAs: index });
  return [...fixed, ...items.filter(({ sentAs = 0 }) => sentAs >= fixed.length)];
}
