// Most input is valid as it stands. Telling that with plain closures is several times faster than having a library
// copy it. Whatever is not plainly valid still goes to the library, so every verdict and message is its own.
import type { Conforms } from "../libraries/interface.ts";

/** What a schema asks of a number, or of a string's length. One closure tests it all, as each call has its cost. */
export interface Bounds {
  min: number;
  max: number;
  isInteger: boolean;
}

export interface FieldTest {
  readonly name: string;
  readonly conforms: Conforms;
  /** The schema leaves it out of its output where it was not sent. */
  readonly isOmissible: boolean;
}

export function noBounds(): Bounds {
  return { min: -Number.MAX_VALUE, max: Number.MAX_VALUE, isInteger: false };
}

export function allOf(tests: readonly Conforms[]): Conforms {
  return tests.reduce((first, second) => (value) => first(value) && second(value));
}

export function numberWithin({ min, max, isInteger }: Bounds): Conforms {
  return (value) => {
    if (typeof value !== "number") return false;
    // A larger integer may have been rounded, which only the long way can tell.
    if (isInteger && !Number.isSafeInteger(value)) return false;
    return value >= min && value <= max;
  };
}

export function stringWithin({ min, max }: Bounds): Conforms {
  return (value) => typeof value === "string" && value.length >= min && value.length <= max;
}

export function isBoolean(value: unknown): boolean {
  return typeof value === "boolean";
}

export function listWith(item: Conforms): Conforms {
  return (value) => Array.isArray(value) && value.every(item);
}

export function objectWith(fields: readonly FieldTest[]): Conforms | undefined {
  // A library would find such a field on the prototype.
  if (fields.some(({ name }) => name in {})) return;
  return (value) => {
    if ((value as object | undefined)?.constructor !== Object) return false;
    let at = 0;
    // A library gives the keys in the schema's order, and engines read a `for in` key fastest.
    for (const name in value as object) {
      let field = fields[at++];
      while (field?.isOmissible && field.name !== name) field = fields[at++];
      if (field?.name !== name) return false;
      if (!field.conforms((value as Record<string, unknown>)[name])) return false;
    }
    while (fields[at]?.isOmissible) at++;
    return at === fields.length;
  };
}
