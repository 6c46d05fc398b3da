// Some libraries cannot be stopped at a flood of mistakes. A value that is large enough to hold one is first shown to
// them in excerpts, which finds a flood without paying for all of it. Only what has none is then validated whole.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { keysOf } from "../keys.ts";
import type { Result, Validate, ValidateOptions } from "../libraries/interface.ts";
import { collectionOf } from "./collections.ts";
import { entriesOf, Outline, weigh } from "./outline.ts";

type Entry = [key: unknown, member: unknown];

/** A value that could cause no more issues than this is safe to give to any library as it is. */
const AFFORDABLE_ISSUES = 100_000;
/** This many issues end the search. It is low, since the issue of a union may hold many others out of sight. */
const FLOOD = 2_000;
const EXCERPT_WEIGHT = 5_000;
/** How many values are kept of each neighbour of an excerpt. */
const NEIGHBOUR_SIZE = 64;

interface Excerpt {
  readonly value: unknown;
  /** Where a path in the excerpt leads in the whole, or `undefined` if the cutting may have caused its issue. */
  readonly locate: (path: readonly unknown[]) => unknown[] | undefined;
}

function assemble(like: unknown, entries: readonly Entry[]): unknown {
  const kind = collectionOf(like);
  if (kind === "map") return new Map(entries);
  if (kind === "record") return Object.fromEntries(entries);
  const items = entries.map(([, item]) => item);
  return kind === "set" ? new Set(items) : items;
}

function abridge(value: unknown, room: { left: number }): unknown {
  if (!collectionOf(value)) return value;
  const kept: Entry[] = [];
  for (const [key, member] of entriesOf(value)) {
    if (room.left-- <= 0) break;
    kept.push([key, abridge(member, room)]);
  }
  return assemble(value, kept);
}

/** What stands beside each excerpt, so that a union still finds its tag, and a tuple's items their places. */
function neighboursOf(value: unknown, outline: Outline): Entry[] {
  const kept: Entry[] = [];
  const isRecord = collectionOf(value) === "record";
  if (isRecord && outline.isCertain) return kept;
  const isNeeded = (key: unknown): boolean => {
    if (!isRecord) return kept.length < outline.positions;
    return outline.declared.size ? outline.declared.has(key as string) : kept.length < NEIGHBOUR_SIZE;
  };
  for (const [key, member] of entriesOf(value)) {
    if (isNeeded(key)) kept.push([key, abridge(member, { left: NEIGHBOUR_SIZE })]);
  }
  return kept;
}

function* excerptsOf(value: unknown, outline: Outline): Generator<Excerpt> {
  const kind = collectionOf(value);
  const neighbours = neighboursOf(value, outline);

  function excerpt(shown: readonly Entry[], locateWithin: Excerpt["locate"] = (path) => [...path]): Excerpt {
    const entries = [...new Map([...neighbours, ...shown])];
    const shownKeys = new Set(shown.map(([key]) => key));
    return {
      value: assemble(value, entries),
      locate([first, ...rest]) {
        // Libraries share no way to write a path into a set or a map.
        if (kind === "set" || kind === "map") return first === undefined ? undefined : [];
        const key = kind === "array" ? entries[first as number]?.[0] : first;
        const within = shownKeys.has(key) ? locateWithin(rest) : undefined;
        return within && [key, ...within];
      },
    };
  }

  let shown: Entry[] = [];
  let shownWeight = 0;
  for (const [key, member] of entriesOf(value)) {
    const weight = weigh(member, outline.child(key), EXCERPT_WEIGHT);
    if (weight > EXCERPT_WEIGHT) {
      for (const inner of excerptsOf(member, outline.child(key))) yield excerpt([[key, inner.value]], inner.locate);
      continue;
    }
    shown.push([key, member]);
    shownWeight += weight;
    if (shownWeight < EXCERPT_WEIGHT) continue;
    yield excerpt(shown);
    shown = [];
    shownWeight = 0;
  }
  if (shown.length) yield excerpt(shown);
}

async function screen(validate: Validate, value: unknown, outline: Outline): Promise<Result> {
  const found: StandardSchemaV1.Issue[] = [];
  for (const excerpt of excerptsOf(value, outline)) {
    const { issues = [] } = await validate(excerpt.value);
    for (const issue of issues) {
      const path = excerpt.locate(keysOf(issue)) as PropertyKey[] | undefined;
      if (path) found.push({ ...issue, message: issue.message, path });
    }
    if (found.length > FLOOD) return { issues: found };
  }
  return validate(value);
}

/** Guards a library's own validation against floods. `validateLarge` is for a library that has a way to stop at one. */
export function screened(validate: Validate, { readShape }: ValidateOptions, validateLarge?: Validate): Validate {
  if (!readShape) return validate;
  const shape = readShape();
  return (value) => {
    if (typeof value !== "object") return validate(value);
    const outline = new Outline([shape]);
    if (weigh(value, outline, AFFORDABLE_ISSUES) <= AFFORDABLE_ISSUES) return validate(value);
    return validateLarge ? validateLarge(value) : screen(validate, value, outline);
  };
}
