// Each member that could be meant filters the value, and the one that declares the most of it wins.
import { isKeyed, isList, isObject, members, type ResolvedShape, type Shape, type UnionShape } from "../shape.ts";
import { filterItems } from "./lists.ts";
import { isAtom } from "./scalars.ts";
import { branch, type Compile, type Filter, jsonForm, Misfit, type Walk, whenKept, whenSettled } from "./walk.ts";

interface Member {
  readonly filter: Filter;
  /** False where the kind of a value or one of its tags rules the member out. */
  readonly admits: (value: unknown) => boolean;
}

/** What one member makes of a value. */
interface Trial {
  readonly result: unknown;
  readonly walk: Walk;
}

function admission(shape: ResolvedShape): Member["admits"] {
  if (shape.transform || shape.type === "unknown") return () => true;
  if (isList(shape)) return (value) => isObject(value) && Symbol.iterator in value;
  if (!isKeyed(shape)) return (value) => !isObject(value) || (value.constructor !== Object && !Array.isArray(value));
  const fields = shape.type === "object" ? [...shape.fields] : [];
  const tags = fields.flatMap(([name, field]) =>
    field.type === "literal" && !field.transform ? [{ name, values: new Set<unknown>(field.values) }] : []
  );
  return (value) => {
    if (isAtom(value) || Array.isArray(value)) return false;
    return tags.every(({ name, values }) => {
      const tag = (value as Record<string, unknown>)[name];
      return typeof tag === "object" || tag === undefined || values.has(tag);
    });
  };
}

function toMember(option: Shape, compile: Compile): Member {
  const admissions = members(option).map(admission);
  const admits = (value: unknown): boolean => !!option.transform || admissions.some((it) => it(value));
  return { filter: compile(option), admits };
}

/** Of two members that fit equally well, the first stays. */
function better(best: Trial, next: Trial): Trial {
  if (next.result instanceof Misfit) return best;
  if (best.result instanceof Misfit) return next;
  if (next.walk.gaps !== best.walk.gaps) return next.walk.gaps < best.walk.gaps ? next : best;
  return next.walk.score > best.walk.score ? next : best;
}

function attempt({ filter }: Member, value: unknown, walk: Walk): unknown {
  return whenSettled(filter(value, walk), (result): Trial => ({ result, walk }));
}

/** Gives the best {@linkcode Trial}, or a promise of it. */
function choose(all: readonly Member[], value: unknown, walk: Walk): unknown {
  const form = jsonForm(value, walk);
  const candidates = all.filter(({ admits }) => admits(form) || (form !== value && admits(value)));
  if (candidates.length === 1) {
    return attempt(candidates[0]!, value, branch(walk, walk.checks === "rules" ? "rules" : "types"));
  }
  const parent = branch(walk, "rules");
  const none: Trial = { result: new Misfit("it fits no member of the union"), walk: parent };
  const trials = filterItems(candidates, (member) => attempt(member as Member, value, branch(parent, "rules")), walk);
  return whenKept(trials, (list) => (list as Trial[]).reduce(better, none));
}

export function unionFilter(shape: UnionShape, compile: Compile): Filter {
  // A lazy member may not be defined yet.
  let all: Member[] | undefined;
  const keys = { whole: {}, partial: {} };

  /** The members of an outer union all lead here with the same value. */
  function recall(all: readonly Member[], value: unknown, walk: Walk): unknown {
    if (walk.checks !== "rules" || !isObject(value)) return choose(all, value, walk);
    const { choices } = walk.memory!;
    const key = walk.partial ? keys.partial : keys.whole;
    if (!choices.has(key)) choices.set(key, new Map());
    const known = choices.get(key)!;
    if (!known.has(value)) known.set(value, choose(all, value, walk));
    return known.get(value);
  }

  return function filterUnion(value, walk): unknown {
    all ??= shape.options.map((option) => toMember(option, compile));
    // An item's schema also serves for a list of such items.
    const isListOfItems = Array.isArray(value) && walk.checks === "structure" && members(shape).every(isKeyed);
    if (isListOfItems) return filterItems(value, filterUnion, walk);
    return whenSettled(recall(all, value, walk), (chosen) => {
      const trial = chosen as Trial;
      walk.score += trial.walk.score;
      walk.gaps += trial.walk.gaps;
      return trial.result;
    });
  };
}
