// The rules that schema libraries have in common, as keywords. A rule that has no keyword is stated in words.
import { toWire } from "../../common/wire.ts";
import { type Class, instanceOf as shapeOfInstances } from "../classes.ts";
import { isObject, type Shape } from "../shape.ts";
import {
  arrayOf,
  BYTES,
  DATE,
  distinct,
  FILE,
  hinted,
  type Json,
  NATIVE,
  objectOf,
  RULES,
  same,
  without,
} from "./json.ts";

/** A schema that no JSON Schema stands for. It gathers its path on the way out, and is then told with its route. */
export class Undescribable extends Error {
  readonly path: string[] = [];
}

export function undescribable(what: string, remedy = "Use another schema, or give it metadata with a type"): never {
  throw new Undescribable(`${what}. ${remedy}`);
}

export function hiddenOutput(): never {
  undescribable("what a transform gives is not declared", "End its pipe with a schema");
}

export function within<T>(name: string, describe: () => T): T {
  try {
    return describe();
  } catch (error) {
    if (error instanceof Undescribable) error.path.unshift(name);
    throw error;
  }
}

export function instanceOf(constructor: Class): Json {
  const shape = shapeOfInstances(constructor);
  if (shape.type === "set") return { ...arrayOf({}), uniqueItems: true };
  if (shape.type === "list") return arrayOf({});
  if (shape.type === "map") return objectOf([], {});
  return instanceLike(shape) ?? undescribable(`an instance of ${constructor.name} has no form in JSON`);
}

/** The instances that have no parts. Some libraries keep the class to themselves, and only its shape is known. */
export function instanceLike({ type }: Shape): Json | undefined {
  if (type === "date") return DATE;
  if (type === "file") return FILE;
  if (type === "bytes") return BYTES;
}

export function withRule(json: Json, rule: string): Json {
  return { ...json, [RULES]: distinct([...json[RULES] ?? [], rule]) };
}

export const PREPROCESSED = "The app preprocesses it first, and may ask for another form";
export const LATER_RULES = "Further rules apply once it is transformed";

export function withOwnRule(json: Json, message: unknown): Json {
  return withRule(json, typeof message === "string" ? message : "Must pass a check of the app's own");
}

/** Adds a keyword. Where it is set already, both hold. */
export function constrain(json: Json, keyword: string, value: unknown): Json {
  const known = json[keyword];
  if (known === undefined || same(known, value)) return { ...json, [keyword]: value };
  const tighter = /^(min|exclusiveMin)/.test(keyword) ? Math.max : /^(max|exclusiveMax)/.test(keyword) && Math.min;
  if (tighter) return { ...json, [keyword]: tighter(known as number, value as number) };
  return { ...json, allOf: [...json.allOf ?? [], { [keyword]: value }] };
}

const BOUNDS = {
  minimum: "Must be at least",
  maximum: "Must be at most",
  exclusiveMinimum: "Must be above",
  exclusiveMaximum: "Must be below",
  multipleOf: "Must be a multiple of",
};

export function bound(json: Json, keyword: keyof typeof BOUNDS, value: unknown): Json {
  if (typeof value !== "number") {
    const told = withRule(json, `${BOUNDS[keyword]} ${toWire(value)}`);
    if (keyword === "multipleOf") return told;
    return hinted(told, /minimum/i.test(keyword) ? { minimum: value } : { maximum: value });
  }
  if (!Number.isFinite(value)) return json;
  const bounded = constrain(json, keyword, value);
  // Some tools read only one of a pair, so the looser one goes.
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below } = bounded as Record<string, number>;
  return without(
    bounded,
    minimum! > above! ? "exclusiveMinimum" : above! >= minimum! ? "minimum" : "",
    maximum! < below! ? "exclusiveMaximum" : below! <= maximum! ? "maximum" : "",
  );
}

/** `subject` is `json` with any reference followed. A file's length is in bytes. */
export function size(json: Json, subject: Json, min: number | undefined, max: number | undefined): Json {
  const units: Record<string, string> = { string: "Length", array: "Items", object: "Properties" };
  const types = distinct((subject.anyOf ?? [subject]).flatMap(({ type = Object.keys(units) }) => type));
  for (const unit of types.flatMap((type) => units[type] ?? [])) {
    if (min !== undefined) json = constrain(json, `min${unit}`, min);
    if (max !== undefined && max < Infinity) json = constrain(json, `max${unit}`, max);
  }
  return json;
}

export function quoteRegExp(text: unknown): string {
  return `${text}`.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** JSON Schema's patterns have the flag `u` and no other. */
export function matching(json: Json, source: string, flags = ""): Json {
  try {
    new RegExp(source, "u");
    if (!/[imsy]/.test(flags)) return constrain(json, "pattern", source);
  } catch {
    // Stated in words below.
  }
  return withRule(json, `Must match /${source}/${flags}`);
}

export function ofTypes(json: Json, types: readonly string[]): Json {
  return json[NATIVE] ? { ...json, contentMediaType: types.join(", ") } : json;
}

/** A default that differs from one request to the next, such as the time, is none that a client could rely on. */
export function withDefault(json: Json, read: () => unknown): Json {
  const [first, second] = [read(), read()];
  const steady = first instanceof Date ? first === second : same(toWire(first), toWire(second));
  if (first === undefined || first instanceof Promise) return json;
  return hinted(steady ? { ...json, default: toWire(first) } : json, { default: read });
}

const ANNOTATION = /^(title|description|examples?|deprecated|readOnly|writeOnly|format|externalDocs|xml|x-.*)$/;

export type Metadata = Readonly<Record<string, unknown>>;

/** Metadata with a `type` is a JSON Schema of the user's, and stands for the whole schema. */
export function annotated(metadata: Metadata, describe: () => Json): Json {
  const own = /^(string|number|integer|boolean|object|array|null)(,|$)/.test(`${metadata.type}`);
  const entries = Object.entries(metadata).filter(([key]) => own ? key !== "id" : ANNOTATION.test(key));
  const given = toWire(Object.fromEntries(entries));
  return { ...own ? {} : describe(), ...isObject(given) ? given : {} };
}
