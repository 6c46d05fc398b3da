// Binds a union. Its members are ranked by how they fit what was sent, and those that no tag tells apart are tried.
import { isKeyed, isObject, isScalar, members, type ResolvedShape, type UnionShape } from "../schema/shape.ts";
import { blank } from "./absent.ts";
import { childrenOf } from "./children.ts";
import { addError, adopt, type Bind, type Binder, trialOf, type ValidationContext } from "./context.ts";
import { compareFits, compareTags, failsByTags, type Fit, fitOf } from "./fit.ts";
import { hasKeys, isBlank, type Node, valuesOf } from "./node.ts";
import { builtInScalar } from "./scalars.ts";

/** Unions nested deeper than this take their likeliest member untried, which keeps recursive ones linear. */
const MAX_TRIALS = 3;

interface Candidate {
  readonly member: ResolvedShape;
  readonly bind: Bind;
  readonly fit: Fit;
}

/** What one member made of a node. Its errors are in `trial`. */
interface Attempt {
  readonly member: ResolvedShape;
  readonly value: unknown;
  readonly trial: ValidationContext;
}

function declares(member: ResolvedShape, key: string): boolean {
  return member.type === "object" && member.fields.has(key);
}

function hasSentField(member: ResolvedShape, node: Node): boolean {
  if (!isKeyed(member)) return false;
  return [...childrenOf(node, member)].some(([key]) => member.rest || declares(member, key));
}

function hasTagOf(member: ResolvedShape, existing: unknown): boolean {
  if (member.type !== "object" || !isObject(existing)) return false;
  return [...member.fields].some(([key, field]) => {
    return field.type === "literal" && field.values.length === 1 && field.values[0] === existing[key];
  });
}

/** Under `into`, a value that changes its member sheds the fields of the old one. */
function withoutOthersFields(member: ResolvedShape, all: readonly ResolvedShape[], bind: Bind): Bind {
  if (member.type !== "object") return bind;
  const stays = (key: string): boolean => declares(member, key) || !all.some((other) => declares(other, key));
  return (node, context, existing) => {
    if (!isObject(existing)) return bind(node, context, existing);
    return bind(node, context, Object.fromEntries(Object.entries(existing).filter(([key]) => stays(key))));
  };
}

function* attemptsOf(candidates: readonly Candidate[], node: Node, context: ValidationContext, existing: unknown) {
  for (const { member, bind } of candidates) {
    const trial = trialOf(context);
    const value = bind(node, trial, existing);
    if (value != null || trial.errors) yield { member, value, trial };
  }
}

/** The first attempt that its member's rules accept, else the first that converted, else the first. */
function choose(attempts: Iterable<Attempt>): Attempt | undefined {
  let firstConverted: Attempt | undefined;
  let first: Attempt | undefined;
  for (const attempt of attempts) {
    first ??= attempt;
    if (attempt.trial.errors) continue;
    if (attempt.member.accepts?.(attempt.value) ?? true) return attempt;
    firstConverted ??= attempt;
  }
  return firstConverted ?? first;
}

/** Asking a member runs the user's checks, so scalars are asked only where they convert the text differently. */
function chooseScalar(attempts: readonly Attempt[]): Attempt | undefined {
  const converted = attempts.filter(({ trial }) => !trial.errors);
  const values = new Set(converted.map(({ value }) => value));
  return values.size === 1 ? converted[0] : choose(attempts);
}

export function compileUnion(shape: UnionShape, name: string, binder: Binder): Bind {
  const all = members(shape);
  const binds = all.map((member) => withoutOthersFields(member, all, binder.compile(member, name)));
  const scalars = all.filter((member) => !("rest" in member));
  const expected = `Expected ${scalars.map((member) => builtInScalar(member).expected).join(" or ")}`;

  function rank(node: Node, existing: unknown): Candidate[] {
    const hasBoxes = !!binder.form && !existing;
    const candidates = all.flatMap((member, index) => {
      const fit = fitOf(member, node, hasBoxes);
      return fit ? [{ member, bind: binds[index]!, fit }] : [];
    });
    return candidates.sort((a, b) => compareFits(a.fit, b.fit));
  }

  function blankOrAbsent(node: Node): null | undefined {
    return valuesOf(node).length ? blank(shape) : undefined;
  }

  /** No member can be meant, so the schema is shown what was sent. */
  function bindUnfit(node: Node, context: ValidationContext): unknown {
    if (node.below) addError(context, "Expected a value or a list, not nested fields", true);
    const [field] = valuesOf(node);
    if (!field) return;
    return isBlank(field) ? blank(shape) : field.value;
  }

  function bindWithoutTag(ranked: readonly Candidate[], node: Node, context: ValidationContext, existing: unknown) {
    // A tag that is not sent keeps what `into` had.
    const stored = ranked.find(({ member }) => hasTagOf(member, existing));
    if (stored && !stored.fit.wrongTags) return stored.bind(node, context, existing);
    // The schema's own message lists the right tags, and errors in the fields of a guessed member would only mislead.
    const discarded: ValidationContext = { path: context.path, trials: MAX_TRIALS };
    return ranked[0]!.bind({ ...node, root: true }, discarded, existing);
  }

  function bindByTrial(candidates: readonly Candidate[], node: Node, context: ValidationContext, existing: unknown) {
    const attempts = attemptsOf(candidates, node, context, existing);
    const chosen = candidates.every(({ member }) => isScalar(member)) ? chooseScalar([...attempts]) : choose(attempts);
    if (!chosen) return blankOrAbsent(node);
    const { value, trial } = chosen;
    // Text that no member could convert is told all that would have done.
    if (typeof value === "string") {
      trial.errors = trial.errors?.map((error) => error.final ? error : { ...error, detail: expected });
    }
    adopt(context, trial);
    return value;
  }

  return (node, context, existing) => {
    const mayBeAbsent = node.root && shape.optional && !existing;
    if (mayBeAbsent && !all.some((member) => hasSentField(member, node))) return;

    const ranked = rank(node, existing);
    const [best] = ranked;
    if (!best) return bindUnfit(node, context);
    if (failsByTags(best.fit)) return bindWithoutTag(ranked, node, context, existing);

    const candidates = ranked.filter(({ fit }) => compareTags(fit, best.fit) === 0);
    const isTooDeep = (context.trials ?? 0) >= MAX_TRIALS && hasKeys(node);
    if (candidates.length > 1 && !isTooDeep) return bindByTrial(candidates, node, context, existing);
    return best.bind(node, context, existing) ?? blankOrAbsent(node);
  };
}
