// This folder gives parsed JSON the types that its schema declares and JSON lacks: dates, bigints, bytes, maps and sets.
// Nothing else is converted. This file walks a value by its shape, and only where something can change.
import type { Key } from "../../schema/keys.ts";
import {
  compiler,
  isList,
  isObject,
  type ListShape,
  type MapShape,
  members,
  type ObjectShape,
  type Shape,
  type UnionShape,
} from "../../schema/shape.ts";
import { NOT_AN_OBJECT } from "../../schema/libraries/valibot/validate.ts";
import { addError, refuseKey, type ValidationContext } from "../context.ts";
import { isUnsafeKey } from "../keys.ts";
import type { PassedOn } from "../passed_on.ts";
import { builtInScalar } from "../scalars.ts";
import { type Revive, scalarReviver } from "./scalars.ts";
import { unionReviver } from "./unions.ts";

/** Gives `undefined` where nothing can change. */
type Compile = (shape: Shape) => Revive | undefined;

function reviveAt(key: Key, revive: Revive, value: unknown, context: ValidationContext): unknown {
  context.path.push(key);
  const revived = revive(value, context);
  context.path.pop();
  return revived;
}

/** valibot takes an array for an object, so that is refused here. */
function refuseArray(value: unknown, context: ValidationContext): unknown {
  if (Array.isArray(value)) addError(context, NOT_AN_OBJECT, true);
  return value;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value) && !(value instanceof Map);
}

function compileObject(shape: ObjectShape, compile: Compile): Revive {
  const fields = [...shape.fields].flatMap(([key, field]) => {
    const revive = compile(field);
    return revive ? [{ key, revive }] : [];
  });
  const reviveRest = shape.rest && compile(shape.rest);
  // A schema would find `constructor` on an ordinary object's prototype, and take it for sent.
  const needsNoPrototype = [...shape.fields.keys()].some((key) => key in Object.prototype);
  if (!fields.length && !shape.rest && !needsNoPrototype) return refuseArray;

  return (value, context) => {
    if (!isRecord(value)) return refuseArray(value, context);
    let result = needsNoPrototype ? Object.assign(Object.create(null), value) as typeof value : value;
    const visit = (key: string, revive: Revive): void => {
      const sent = result[key];
      if (sent === undefined) return;
      const revived = reviveAt(key, revive, sent, context);
      if (revived === sent) return;
      if (result === value) result = { ...value };
      result[key] = revived;
    };
    for (const { key, revive } of fields) visit(key, revive);
    if (!shape.rest) return result;
    for (const key of Object.keys(value)) {
      if (shape.fields.has(key)) continue;
      if (isUnsafeKey(key)) refuseKey(context, key);
      else if (reviveRest) visit(key, reviveRest);
    }
    return result;
  };
}

function compileMap(shape: MapShape, compile: Compile): Revive {
  const reviveItem = compile(shape.rest);
  const keyTypes = members(shape.key).map(builtInScalar);

  function toKey(text: string): unknown {
    return keyTypes.map(({ parse }) => parse(text)).find((key) => key !== undefined) ?? text;
  }

  return (value, context) => {
    if (!isRecord(value)) return refuseArray(value, context);
    const map = new Map();
    for (const [key, item] of Object.entries(value)) {
      map.set(toKey(key), reviveItem ? reviveAt(key, reviveItem, item, context) : item);
    }
    return map;
  };
}

function compileList(shape: ListShape, compile: Compile): Revive | undefined {
  const places = shape.items.map((item) => compile(item));
  const rest = shape.rest && compile(shape.rest);
  if (shape.type === "list" && !rest && !places.some(Boolean)) return;
  return (value, context) => {
    if (!Array.isArray(value)) return value;
    let result = value;
    for (let index = 0; index < value.length; index++) {
      const revive = index < places.length ? places[index] : rest;
      const revived = revive ? reviveAt(index, revive, value[index], context) : value[index];
      if (revived === value[index]) continue;
      if (result === value) result = [...value];
      result[index] = revived;
    }
    return shape.type === "set" ? new Set(result) : result;
  };
}

function compileUnion(shape: UnionShape, compile: Compile): Revive | undefined {
  const options = members(shape);
  const revivers = options.map((option) => compile(option));
  return revivers.some(Boolean) ? unionReviver(options, revivers) : undefined;
}

/**
 * Gives `undefined` where no value of the shape can change. JSON reaches a user's preprocessing as it was sent, and
 * `passedOn` is given the means to revive what that passes on.
 */
export function compileRevive(root: Shape, passedOn?: PassedOn): Revive | undefined {
  const compile: Compile = compiler((shape): Revive | undefined => {
    if (shape.preprocess) {
      if (passedOn) passedOn.compile = compile;
      return;
    }
    if (shape.type === "object") return compileObject(shape, compile);
    if (shape.type === "map") return compileMap(shape, compile);
    if (shape.type === "union") return compileUnion(shape, compile);
    return isList(shape) ? compileList(shape, compile) : scalarReviver(shape);
  });
  return compile(root);
}
