import { closest } from "../schema/closest.ts";
import type { Key } from "../schema/issues.ts";
import {
  compiler,
  isKeyed,
  isList,
  isObject,
  type MapShape,
  members,
  type ObjectShape,
  type Shape,
} from "../schema/shape.ts";
import { isUnsafeKey, note, refuseKey, type Run } from "./run.ts";
import { builtInScalar, SCALARS } from "./scalars.ts";
import { NOT_AN_OBJECT } from "./validate.ts";

/** Turns parsed JSON into the types that JSON lacks. It copies what it changes. `undefined` where nothing can change. */
export type Revive = ((value: unknown, run: Run) => unknown) | undefined;

function reviveAt(key: Key, revive: NonNullable<Revive>, value: unknown, run: Run): unknown {
  run.path.push(key);
  value = revive(value, run);
  run.path.pop();
  return value;
}

/** valibot takes an array for an object, so that is refused here. */
function isRecord(value: unknown, run: Run): value is Record<string, unknown> {
  if (!Array.isArray(value)) return isObject(value) && !(value instanceof Map);
  note(run, NOT_AN_OBJECT, true);
  return false;
}

/** `JSON.parse` makes Infinity of `1e999`. */
function refuseOverflow(value: unknown, run: Run): unknown {
  if (value === Infinity || value === -Infinity) note(run, "Expected a number", true);
  return value;
}

function compileObject(shape: ObjectShape, compile: (shape: Shape) => Revive): Revive {
  const fields = [...shape.fields].flatMap(([key, field]) => {
    const revive = compile(field);
    return revive ? [{ key, revive }] : [];
  });
  const rest = shape.rest && compile(shape.rest);
  // A schema would find `constructor` on an ordinary object's prototype, and take it for sent.
  const bare = [...shape.fields.keys()].some((key) => key in Object.prototype);
  if (!fields.length && !shape.rest && !bare) return (value, run) => (isRecord(value, run), value);

  return (value, run) => {
    if (!isRecord(value, run)) return value;
    let result = bare ? Object.assign(Object.create(null), value) as typeof value : value;
    const visit = (key: string, revive: NonNullable<Revive>): void => {
      const sent = result[key];
      const revived = sent === undefined ? sent : reviveAt(key, revive, sent, run);
      if (revived === sent) return;
      if (result === value) result = { ...value };
      result[key] = revived;
    };
    for (const { key, revive } of fields) visit(key, revive);
    for (const key of shape.rest ? Object.keys(value) : []) {
      if (shape.fields.has(key)) continue;
      if (isUnsafeKey(key)) refuseKey(run, key);
      else if (rest) visit(key, rest);
    }
    return result;
  };
}

function compileMap(shape: MapShape, rest: Revive): Revive {
  const keys = members(shape.key).map(builtInScalar);
  const toKey = (text: string): unknown =>
    keys.map(({ parse }) => parse(text)).find((key) => key !== undefined) ?? text;
  return (value, run) =>
    isRecord(value, run)
      ? new Map(Object.entries(value).map(([key, item]) => [toKey(key), rest ? reviveAt(key, rest, item, run) : item]))
      : value;
}

export function compileRevive(root: Shape): Revive {
  const compile: (shape: Shape) => Revive = compiler((shape): Revive => {
    if (shape.type === "date" || shape.type === "bigint") {
      const { parse, expected } = SCALARS[shape.type];
      const whole = shape.type === "bigint";
      return (value, run) => {
        if (typeof value !== "string" && typeof value !== "number") return value;
        const revived = typeof value === "string" || (whole && Number.isSafeInteger(value))
          ? parse(`${value}`)
          : undefined;
        if (revived === undefined) note(run, `Expected ${expected}${whole ? ", as a string if it is large" : ""}`);
        return revived ?? value;
      };
    }
    if (shape.type === "number") return refuseOverflow;
    if (shape.type === "object") return compileObject(shape, compile);
    if (shape.type === "map") return compileMap(shape, compile(shape.rest));
    if (shape.type === "union") {
      const options = members(shape);
      const revivers = options.map((option) => compile(option));
      if (!revivers.some(Boolean)) return;
      return (value, run) => {
        if (value == null) return value;
        run.ambiguous ||= Array.isArray(value) && options.some(isKeyed);
        const index = closest(options, value);
        if (isObject(value)) return revivers[index] ? revivers[index](value, run) : value;
        const nearest = options[index]!;
        if (nearest.type === "number") return refuseOverflow(value, run);
        if (!revivers[index] && (nearest.accepts?.(value) ?? true)) return value;
        // Only its text tells whether a string is a date or a bigint.
        for (const revive of revivers) {
          const revived: unknown = revive ? revive(value, { path: [] }) : value;
          if (revived !== value) return revived;
        }
        return revivers[index] ? revivers[index](value, run) : value;
      };
    }
    if (!isList(shape)) return;
    const items = shape.items.map((item) => compile(item));
    const rest = shape.rest && compile(shape.rest);
    if (shape.type === "list" && !rest && !items.some(Boolean)) return;
    return (value, run) => {
      if (!Array.isArray(value)) return value;
      let result = value;
      for (let index = 0; index < value.length; index++) {
        const revive = index < items.length ? items[index] : rest;
        const revived = revive ? reviveAt(index, revive, value[index], run) : value[index];
        if (revived === value[index]) continue;
        if (result === value) result = [...value];
        result[index] = revived;
      }
      return shape.type === "set" ? new Set(result) : result;
    };
  });
  return compile(root);
}
