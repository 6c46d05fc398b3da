import { isKeyed, isList, isObject, members, type Solid, type UnionShape } from "../schema/shape.ts";
import { isBlank, type Node, valuesOf } from "./node.ts";
import { childrenOf } from "./objects.ts";
import { type Bind, type Binder, blank, type Run } from "./run.ts";
import { builtInScalar } from "./scalars.ts";

/** Unions nested deeper than this take their likeliest member untried, which keeps recursive ones linear. */
const MAX_TRIALS = 3;
const WRONG_TAG = -1e6;

function fieldOf(shape: Solid, key: string): unknown {
  return shape.type === "object" && shape.fields.get(key);
}

/** How likely a member is meant, from the keys at this level alone. `undefined` rules it out. */
function rate(shape: Solid, node: Node): number | undefined {
  const values = valuesOf(node);
  const nested = node.root || !!(node.below ?? node.children);
  if (isList(shape)) {
    if (node.below?.some(({ name }) => !/^\[?(\d|\])/.test(name))) return;
    return node.below || values.length > 1 || node.marked ? 1 : -1;
  }
  if (!isKeyed(shape)) return values.length || node.marked || shape.type === "unknown" ? 0 : undefined;
  if (!nested) return;
  if (shape.type === "map") return 0.5;
  const children = childrenOf(node, shape);
  let score = 0.5;
  for (const [key, field] of shape.fields) {
    const child = children.get(key);
    const text = child && valuesOf(child)[0]?.value;
    if (field.type === "literal" && typeof text === "string" && text) {
      score += builtInScalar(field).parse(text) === undefined ? WRONG_TAG : 1000;
    } else if (child) score++;
    else if (!field.optional) score -= field.type === "literal" ? 1000 : 0.001;
  }
  return score;
}

export function compileUnion(shape: UnionShape, name: string, binder: Binder): Bind {
  const all = members(shape);
  const options = all.map((member) => {
    const bindMember = binder.compile(member, name);
    // Under `into`, a value that changes its member sheds the fields of the old one.
    const stays = ([key]: [string, unknown]): boolean => !!fieldOf(member, key) || !all.some((it) => fieldOf(it, key));
    const bind: Bind = (node, run, existing) => {
      const sheds = member.type === "object" && isObject(existing);
      return bindMember(node, run, sheds ? Object.fromEntries(Object.entries(existing).filter(stays)) : existing);
    };
    return { member, bind };
  });
  const scalars = all.filter((member) => !("rest" in member));
  const expected = `Expected ${scalars.map((member) => builtInScalar(member).expected).join(" or ")}`;

  const mixed = [isKeyed, isList].every((is) => members(shape).some(is));

  return (node, run, existing) => {
    run.ambiguous ||= mixed;
    const values = valuesOf(node);
    const isSent = ({ member }: { member: Solid }): boolean =>
      isKeyed(member) && [...childrenOf(node, member).keys()].some((key) => member.rest || fieldOf(member, key));
    if (node.root && shape.optional && !existing && !options.some(isSent)) return;
    const ranked = options.map((option) => ({ ...option, score: rate(option.member, node)! }))
      .filter(({ score }) => score !== undefined)
      .sort((a, b) => b.score - a.score);
    // A tag that is not sent keeps what `into` had.
    const tagged = ranked[0] && ranked[0].score < -500 && ranked.find(({ member }) =>
      member.type === "object" &&
      [...member.fields].some(([key, field]) =>
        field.type === "literal" && field.values.length === 1 && field.values[0] === Object(existing)[key]
      )
    );
    if (tagged && tagged.score > WRONG_TAG / 2) return tagged.bind(node, run, existing);
    if (!ranked[0]) return values[0] && (isBlank(values[0]) ? blank(shape) : values[0].value);
    const best = ranked[0].score;
    // Without a matching tag, the schema's own message lists the right ones.
    if (best < -500) return ranked[0].bind({ ...node, root: true }, { path: run.path, trials: MAX_TRIALS }, existing);
    const trials = (run.trials ?? 0) + 1;
    const candidates = ranked.filter(({ score }) => best - score < 500);
    if (candidates.length === 1 || (trials > MAX_TRIALS && (node.below ?? node.children))) {
      return ranked[0].bind(node, run, existing) ?? (values.length ? blank(shape) : undefined);
    }

    let chosen: { value: unknown; trial: Run } | undefined;
    for (const { member, bind } of candidates) {
      const trial: Run = { path: run.path, trials };
      const value = bind(node, trial, existing);
      if (value == null) continue;
      const accepted = !trial.notes && (member.accepts?.(value) ?? true);
      if (accepted || !chosen || (chosen.trial.notes && !trial.notes)) chosen = { value, trial };
      if (accepted) break;
    }
    if (!chosen) return values.length ? blank(shape) : undefined;
    const { value, trial } = chosen;
    for (const found of trial.notes ?? []) {
      const own = typeof value === "string" && !found.firm;
      (run.notes ??= []).push(own ? { ...found, detail: expected } : found);
    }
    for (const [list, indices] of trial.indices ?? []) (run.indices ??= new Map()).set(list, indices);
    run.ambiguous ||= trial.ambiguous;
    for (const kept of trial.kept ?? []) (run.kept ??= []).push(kept);
    return value;
  };
}
