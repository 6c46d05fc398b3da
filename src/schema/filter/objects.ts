import { patternsOf } from "../combine.ts";
import { isObject, type ObjectShape, resolveShape, type Shape } from "../shape.ts";
import { filterItems } from "./lists.ts";
import { isAtom, passesPrimitives } from "./scalars.ts";
import { branch, type Compile, type Filter, isUnsettled, jsonForm, Misfit, mismatch, type Walk } from "./walk.ts";
import { whenKept, whenKeptAt, whenSettled, wrongType } from "./walk.ts";

type Fields = Record<string, unknown>;

function isRequired(field: Shape): boolean {
  const { type, optional, undefinable, transform } = resolveShape(field);
  if (optional || undefinable || transform) return false;
  return type !== "unknown" && type !== "never";
}

function setOwn(object: Fields, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Filters the value of a key that no field names. It gives `undefined` where no pattern admits the key. */
function restFilter(shape: ObjectShape, compile: Compile): (key: string, value: unknown, walk: Walk) => unknown {
  if (!shape.patterns) {
    const filter = compile(shape.rest!);
    return (_key, value, walk) => filter(value, walk);
  }
  const patterns = patternsOf(shape).map(({ key, value }) => ({ key: compile(key), value: compile(value) }));

  /** An object's keys are text, also where they are declared as numbers. */
  function filterKey(filter: Filter, key: string, walk: Walk): unknown {
    const attempt = (spelling: unknown): unknown => filter(spelling, branch(walk, "rules", false));
    return whenSettled(attempt(key), (kept) => kept instanceof Misfit && `${+key}` === key ? attempt(+key) : kept);
  }

  return function filterRest(key, value, walk, index = 0): unknown {
    const pattern = patterns[index];
    return pattern && whenSettled(
      filterKey(pattern.key, key, walk),
      (kept) => kept instanceof Misfit ? filterRest(key, value, walk, index + 1) : pattern.value(value, walk),
    );
  };
}

export function objectFilter(shape: ObjectShape, compile: Compile): Filter {
  const fields = Array.from(shape.fields, ([name, field]) => ({
    name,
    filter: compile(field),
    optional: !!field.optional,
    isLeaf: passesPrimitives(field),
  }));
  const filterRest = shape.rest && restFilter(shape, compile);
  // A lazy field may not be defined yet.
  let required: string[] | undefined;

  /** A field that the handler never had is for `validateResults` to find. One that went missing on the way is not. */
  function checkRequired(given: unknown, value: Fields, kept: Fields, walk: Walk): unknown {
    required ??= [...shape.fields.keys()].filter((name) => isRequired(shape.fields.get(name)!));
    const missing = required.find((name) => !Object.hasOwn(kept, name));
    if (missing === undefined) return kept;
    if (walk.partial) {
      walk.gaps++;
      return kept;
    }
    const wasLost = value !== given || typeof value[missing] === "function" || !Object.keys(kept).length;
    return wasLost || walk.checks !== "structure" ? new Misfit("this required field is missing").under(missing) : kept;
  }

  function addRest(value: Fields, kept: Fields, walk: Walk): unknown {
    const keys = Object.keys(value).filter((key) => !shape.fields.has(key) && typeof value[key] !== "function");
    const filterAt = (key: unknown): unknown => filterRest!(key as string, value[key as string], walk);
    return whenSettled(filterItems(keys, filterAt, walk), (results) => {
      if (results instanceof Misfit) return results.below!.under(keys[results.key as number]!);
      (results as unknown[]).forEach((field, index) => {
        if (field !== undefined) setOwn(kept, keys[index]!, field);
      });
      return kept;
    });
  }

  function finish(given: unknown, value: Fields, kept: Fields, walk: Walk): unknown {
    if (!filterRest) return checkRequired(given, value, kept, walk);
    return whenKept(checkRequired(given, value, kept, walk), () => addRest(value, kept, walk));
  }

  function addFields(given: unknown, value: Fields, kept: Fields, walk: Walk, from: number): unknown {
    const isLenient = walk.checks === "structure";
    let isComplete = from === 0;
    for (let index = from; index < fields.length; index++) {
      const { name, filter, optional, isLeaf } = fields[index]!;
      // A class's getters count, so what is inherited does. Methods such as `toString` are no data.
      const field = value[name];
      if (field === undefined || typeof field === "function") {
        isComplete &&= optional;
        continue;
      }
      // This is the commonest case by far, and a call would double its cost.
      if (isLeaf && isLenient && typeof field !== "object") {
        kept[name] = field;
        continue;
      }
      walk.score++;
      const result = filter(field, walk);
      if (isUnsettled(result)) return resume(result, given, value, kept, walk, index);
      if (result !== undefined) kept[name] = result;
    }
    return isComplete && !filterRest ? kept : finish(given, value, kept, walk);
  }

  function resume(result: unknown, given: unknown, value: Fields, kept: Fields, walk: Walk, index: number): unknown {
    const { name } = fields[index]!;
    return whenKeptAt(name, result, (field) => {
      if (field !== undefined) kept[name] = field;
      return addFields(given, value, kept, walk, index + 1);
    });
  }

  function filterOther(given: unknown, walk: Walk): unknown {
    if (!isObject(given)) return wrongType(given, "an object", walk);
    const value = given instanceof Map ? Object.fromEntries(given) : jsonForm(given, walk);
    if (isAtom(value)) return mismatch(given, "an object");
    if (value instanceof Promise) return new Misfit("it is a promise. Await it");
    if (!Array.isArray(value) && !(value instanceof Set)) return addFields(given, value as Fields, {}, walk, 0);
    // An item's schema also serves for a list of such items.
    return walk.checks === "structure" ? filterItems([...value], filterObject, walk) : mismatch(value, "an object");
  }

  function filterObject(given: unknown, walk: Walk): unknown {
    const value = given as Fields | undefined;
    const isPlain = value?.constructor === Object && typeof value.toJSON !== "function";
    return isPlain ? addFields(value, value, {}, walk, 0) : filterOther(given, walk);
  }

  return filterObject;
}
