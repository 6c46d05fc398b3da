import { isObject, type ListShape, type MapShape } from "../shape.ts";
import { isAtom, passesPrimitives } from "./scalars.ts";
import { branch, type Compile, type Filter, isUnsettled, jsonForm, Misfit, mismatch, type Walk } from "./walk.ts";
import { whenKept, whenKeptAt, whenSettled, wrongType } from "./walk.ts";

type FilterItem = (item: unknown, walk: Walk, index: number) => unknown;

/** Filters the items after those that are already `kept`. */
export function filterItems(items: readonly unknown[], filter: FilterItem, walk: Walk, kept: unknown[] = []): unknown {
  for (let index = kept.length; index < items.length; index++) {
    const result = filter(items[index], walk, index);
    if (isUnsettled(result)) return resume(result, items, filter, walk, kept);
    kept.push(result);
  }
  return kept;
}

function resume(result: unknown, items: readonly unknown[], filter: FilterItem, walk: Walk, kept: unknown[]): unknown {
  return whenKeptAt(kept.length, result, (item) => {
    kept.push(item);
    return filterItems(items, filter, walk, kept);
  });
}

export function listFilter(shape: ListShape, compile: Compile): Filter {
  const fixed = shape.items.map(compile);
  const rest = shape.rest?.type === "never" ? undefined : shape.rest && compile(shape.rest);
  const required = shape.items.findLastIndex((item) => !item.optional) + 1;
  const filterByPlace: FilterItem = (item, walk, at) => (fixed[at] ?? rest!)(item, walk);
  const filterItem = rest && !fixed.length ? rest : filterByPlace;
  const holdsLeaves = !fixed.length && !!shape.rest && passesPrimitives(shape.rest);
  return (given, walk) => {
    const value = jsonForm(given, walk);
    const passesLeaves = holdsLeaves && walk.checks === "structure";
    if (passesLeaves && Array.isArray(value) && !value.some(isObject)) return value;
    if (!isObject(given)) return wrongType(given, "a list", walk);
    if (isAtom(value) || !(Symbol.iterator in (value as object))) return mismatch(given, "a list");
    const items = Array.isArray(value) ? value : Array.from(value as Iterable<unknown>);
    if (items.length < required && walk.checks !== "structure") return new Misfit("it has too few items");
    walk.score += Math.min(items.length, fixed.length);
    if (rest) walk.score += items.length;
    const kept = filterItems(rest ? items : items.slice(0, fixed.length), filterItem, walk);
    return value instanceof Set ? whenKept(kept, (list) => new Set(list as unknown[])) : kept;
  };
}

/** Leaves out the entries whose keys the shape does not admit. */
export function mapFilter(shape: MapShape, compile: Compile, filterAsRecord: Filter): Filter {
  const filterKey = compile(shape.key);
  const filterValue = compile(shape.rest);

  function filterEntry(entry: unknown, walk: Walk): unknown {
    const [key, value] = entry as [unknown, unknown];
    return whenSettled(filterKey(key, branch(walk, "rules")), (keptKey) => {
      if (keptKey instanceof Misfit) return;
      return whenKept(filterValue(value, walk), (kept) => [keptKey, kept]);
    });
  }

  return (given, walk) => {
    if (!(given instanceof Map)) return filterAsRecord(given, walk);
    const entries = filterItems([...given], filterEntry, walk);
    return whenKept(entries, (kept) => new Map((kept as [unknown, unknown][]).filter(Boolean)));
  };
}
