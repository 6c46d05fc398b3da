// No schema says what a transform gives, so the transform is run to see which fields its output has. A handler is
// typed to return that output, and its values go out unchanged: running a transform twice would falsify them.
import { isPromise } from "../../common/maybe.ts";
import { isObject, isScalar, REFUSED, type Transform } from "../shape.ts";
import { isAtom, unreadableFilter } from "./scalars.ts";
import { branch, type Compile, type Filter, jsonForm, Misfit, type Walk, whenKept, whenSettled } from "./walk.ts";

type Fields = Record<string, unknown>;

const UNLIKE = new Misfit("it is neither the input nor the output of its transform. Declare that output");

/** Keeps of a value what a sample of the transform's output has too. `input` is what the sample was made of. */
function keepLike(given: unknown, output: unknown, input: unknown, walk: Walk): unknown {
  if (isAtom(given)) return given;
  // The transform has handed on this part of the filtered value.
  if (isObject(input) && output === input) return input;
  const value = given instanceof Map ? Object.fromEntries(given) : jsonForm(given, walk);
  const sample = jsonForm(output, walk);
  if (isAtom(value)) return value;
  if (isAtom(sample) || sample instanceof Map || sample instanceof Set) return UNLIKE;
  const inputAt = (key: string | number): unknown => isObject(input) ? input[key] : undefined;
  if (Array.isArray(sample)) {
    if (!Array.isArray(value) || value.length !== sample.length) return UNLIKE;
    const items = value.map((item, index) => keepLike(item, sample[index], inputAt(index), walk));
    return items.includes(UNLIKE) ? UNLIKE : items;
  }
  const entries: [string, unknown][] = [];
  for (const [name, like] of Object.entries(sample as Fields)) {
    const field = (value as Fields)[name];
    // `undefined` removes a field, unless it only stands for a field that the transform was not given.
    if (like === undefined && (!walk.gaps || inputAt(name) !== undefined)) continue;
    const kept = keepLike(field, like, inputAt(name), walk);
    if (kept === UNLIKE || (field === undefined && like !== undefined)) return UNLIKE;
    entries.push([name, kept]);
  }
  return Object.fromEntries(entries);
}

/** A transform may change its argument. */
function shallowCopy(value: unknown): unknown {
  if (Array.isArray(value)) return [...value];
  return isObject(value) && value.constructor === Object ? { ...value } : value;
}

function applyTransform({ run }: Transform, given: unknown, input: unknown, walk: Walk): unknown {
  let output: unknown;
  try {
    output = run(shallowCopy(input));
  } catch {
    // A transform need not take its own output. If that has just the fields of the input, none was removed.
    return walk.gaps ? UNLIKE : input;
  }
  return whenSettled(isPromise(output) ? Promise.resolve(output) : output, (sample) => {
    if (sample === REFUSED) return UNLIKE;
    const kept = keepLike(given, sample, input, walk);
    // Unlike the output, yet a whole input: the handler has left the transform to the schema.
    return kept === UNLIKE && !walk.gaps ? sample : kept;
  });
}

/** Whether a tag is what the transform makes of one of its literals. */
function isTransformedTag({ input, run }: Transform, value: unknown): unknown {
  if (input.type !== "literal") return false;
  const outputs = input.values.map((literal) => run(literal));
  if (!outputs.some(isPromise)) return outputs.includes(value);
  return Promise.all(outputs).then((settled) => settled.includes(value));
}

export function transformFilter(transform: Transform, compile: Compile): Filter {
  const filterInput = compile(transform.input);

  return (given, walk) => {
    const inner = branch(walk, walk.checks, true);
    return whenSettled(filterInput(given, inner), (input) => {
      walk.score += inner.score;
      if (!(input instanceof Misfit)) {
        return isAtom(input) ? input : applyTransform(transform, given, input, inner);
      }
      if (!isScalar(transform.input)) return input;
      if (!isAtom(given)) return unreadableFilter(given, walk);
      return whenKept(isTransformedTag(transform, given), (isTag) => isTag ? given : input);
    });
  };
}
