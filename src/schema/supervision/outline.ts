// How many issues a value could cause, judged from its size and the schema's shape, with none of the schema's code.
import { members, type ResolvedShape, type Shape } from "../shape.ts";
import { collectionOf } from "./collections.ts";

/** How many fields an object is taken to declare where the shape does not tell. */
const ASSUMED_WIDTH = 8;
/** Text that is no longer than this cannot be parsed into more mistakes than memory holds. */
export const AFFORDABLE_TEXT = 20_000;

/** What the alternatives at one place in a shape have between them. */
export class Outline {
  readonly #options: readonly ResolvedShape[];
  readonly #children = new Map<unknown, Outline>();
  readonly declared: ReadonlySet<string>;
  /** How many fields could be reported missing. */
  readonly width: number;
  /** How many items have a meaning by their position. */
  readonly positions: number;
  /** No alternatives lead here, so what one member means depends on no other. */
  readonly isCertain: boolean;

  constructor(shapes: readonly Shape[], isCertain = true) {
    const options = [...new Set(shapes)].flatMap(members);
    const names = options.flatMap((option) => option.type === "object" ? [...option.fields.keys()] : []);
    const isOpen = options.some(({ type }) => type === "unknown");
    this.#options = options;
    this.declared = new Set(names);
    this.width = names.length + (isOpen ? ASSUMED_WIDTH : 0);
    this.positions = Math.max(0, ...options.map((option) => "items" in option ? option.items.length : 0));
    this.isCertain = isCertain && !isOpen && options.length === 1;
  }

  child(key: unknown): Outline {
    const isOwn = typeof key === "number" ? key < this.positions : this.declared.has(key as string);
    const name = isOwn ? key : undefined;
    if (!this.#children.has(name)) {
      const shapes = this.#options.flatMap((option) => shapeAt(option, name) ?? []);
      this.#children.set(name, new Outline(shapes, this.isCertain));
    }
    return this.#children.get(name)!;
  }
}

function shapeAt(option: ResolvedShape, key: unknown): Shape | undefined {
  if (option.type === "unknown") return option;
  if (option.type === "object") return option.fields.get(key as string) ?? option.rest;
  if ("items" in option) return option.items[key as number] ?? option.rest;
  return "rest" in option ? option.rest : undefined;
}

/** A collection's members, under their keys or positions. Anything else has none. */
export function* entriesOf(value: unknown): Generator<[key: unknown, member: unknown]> {
  const kind = collectionOf(value);
  if (kind === "map") yield* value as Map<unknown, unknown>;
  else if (kind === "record") {
    for (const key of Object.keys(value as object)) yield [key, (value as Record<string, unknown>)[key]];
  } else if (kind) {
    let position = 0;
    for (const item of value as Iterable<unknown>) yield [position++, item];
  }
}

/** One for each value, and for each field that is missing. Counting stops soon after `limit`. */
export function weigh(value: unknown, outline: Outline, limit: number): number {
  const kind = collectionOf(value);
  if (!kind) return 1;
  let weight = 1;
  let missing = kind === "record" ? outline.width : 0;
  for (const [key, member] of entriesOf(value)) {
    weight += typeof member === "object" ? weigh(member, outline.child(key), limit - weight) : 1;
    if (weight > limit) break;
    if (missing && outline.declared.has(key as string)) missing--;
  }
  return weight + missing;
}

/** How many characters the strings in a value have between them. */
export function textLength(value: unknown): number {
  if (typeof value === "string") return value.length;
  let length = 0;
  for (const [, member] of entriesOf(value)) length += textLength(member);
  return length;
}
