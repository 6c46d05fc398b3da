// What a schema says of each place in a form. Its shape gives the types, as the binder sees them, and its JSON Schema
// gives the rules.
import { unionOf } from "../schema/combine.ts";
import type { Components } from "../schema/description/components.ts";
import { anyOf, HINTS, type Hints, type Json } from "../schema/description/json.ts";
import type { Key } from "../schema/keys.ts";
import { shapeOf } from "../schema/read.ts";
import {
  isKeyed,
  isList,
  members,
  type ResolvedShape,
  resolveShape,
  type Schema,
  type Shape,
  UNKNOWN,
} from "../schema/shape.ts";
import { alternativesOf, flatten, jsonAt, readKeywords } from "./keywords.ts";

export interface Description {
  readonly shape: ResolvedShape;
  /** Its keywords, with references followed and `null` left out. */
  readonly json: Json;
  readonly hints: Hints;
  /** The schema may take a form in which it is blank, even if it has a rule against that. */
  readonly mayBeAbsent: boolean;
  /** The schema may take a form in which it breaks its rules. */
  readonly lenient: boolean;
  readonly components: Components;
  /** Those that have been asked for. They last as long as one form, since a client picks the keys. */
  readonly children: Map<Key, Description | undefined>;
}

type Inherited = Pick<Description, "mayBeAbsent" | "lenient" | "components">;

function create(shape: Shape, given: Json, outer: Inherited): Description {
  const own = resolveShape(shape);
  const json = flatten(given, outer.components);
  const hints = json[HINTS] ?? {};
  const lenient = outer.lenient || !!hints.lenient;
  const mayBeAbsent = [outer.mayBeAbsent, lenient, own.optional, own.undefinable, own.nullable].some(Boolean);
  return { shape: own, json, hints, mayBeAbsent, lenient, components: outer.components, children: new Map() };
}

/** The same for every app, and gone when its schema is. */
const DESCRIPTIONS = new WeakMap<Schema, Description>();

export function describeForm(schema: Schema): Description {
  if (!DESCRIPTIONS.has(schema)) {
    const { json, components } = readKeywords(schema);
    DESCRIPTIONS.set(schema, create(shapeOf(schema), json, { mayBeAbsent: false, lenient: false, components }));
  }
  return { ...DESCRIPTIONS.get(schema)!, children: new Map() };
}

function shapeAt(shape: ResolvedShape, key: Key): Shape | undefined {
  if (shape.type === "unknown") return UNKNOWN;
  if (isList(shape)) return typeof key === "number" ? shape.items[key] ?? shape.rest : undefined;
  if (shape.type === "object") return shape.fields.get(`${key}`) ?? shape.rest;
  return isKeyed(shape) ? shape.rest : undefined;
}

/** A field, an item or a record's value. Gives `undefined` where the schema has none by that key. */
export function describeChild(parent: Description, key: Key): Description | undefined {
  const { shape, children } = parent;
  // All the rows of a list are alike.
  const kind = isList(shape) && typeof key === "number" ? Math.min(key, shape.items.length) : key;
  if (!children.has(kind)) children.set(kind, createChild(parent, kind));
  return children.get(kind);
}

function createChild(parent: Description, key: Key): Description | undefined {
  const options = members(parent.shape);
  const shapes = options.flatMap((option) => shapeAt(option, key) ?? []);
  if (!shapes.length) return;
  const alternatives = alternativesOf(parent.json, parent.components);
  const jsons = alternatives.map((alternative) => jsonAt(alternative, key));
  // A member of a union that lacks the field ignores it.
  const isIgnorable = shapes.length < options.length || alternatives.some((it) => it[HINTS]?.lenient);
  // A blank item of a list drops out, unless it is text.
  const isDroppable = options.some(isList) && shapes.some((it) => !/^(string|object)$/.test(resolveShape(it).type));
  const shape = shapes.length > 1 ? commonShape(shapes) : shapes[0]!;
  const json = jsons.length > 1 ? anyOf(jsons) : jsons[0];
  return create(shape, json ?? {}, {
    components: parent.components,
    lenient: parent.lenient || isIgnorable,
    // Once a row is shown, its fields are sent, whether or not the list had to be.
    mayBeAbsent: options.some(isList) ? isDroppable : parent.mayBeAbsent,
  });
}

/** The shape of a field that several members of a union have. */
function commonShape(shapes: readonly Shape[]): Shape {
  const all = shapes.map(resolveShape);
  const { type } = all[0]!;
  const isAlike = /^(string|number|bigint|boolean|date|file)$/.test(type) && all.every((it) => it.type === type);
  const union = unionOf(all);
  return isAlike ? { ...all[0]!, nullable: union.nullable, undefinable: union.undefinable } : union;
}

/** What a blank form shows for it. */
export function defaultOf({ json, hints, shape }: Description): unknown {
  if (hints.default) return hints.default();
  // In JSON Schema a date is text.
  return shape.type === "date" && typeof json.default === "string" ? new Date(json.default) : json.default;
}
