// Most input is a few scalars under their own names. This gives what the binder would for that, without building its
// tree. It looks at the names first and converts afterwards, so no value is converted both here and by the binder.
import type { Field } from "../http/urlencoded.ts";
import type { Key } from "../schema/keys.ts";
import type { Shape } from "../schema/shape.ts";
import { addErrorAt, type ValidationContext } from "./context.ts";
import { isNestedKey } from "./keys.ts";
import { builtInScalar } from "./scalars.ts";

/** What was sent has blanks, files, markers, nested keys or JSON text. */
export const NEEDS_BINDER: unique symbol = Symbol("needs the binder");

/** Gives the value, `undefined` where nothing was sent, or {@linkcode NEEDS_BINDER}. */
export type BindPlain = (fields: readonly Field[], context: ValidationContext) => unknown;

/** Each declared field is looked for among all that were sent. */
const MAX_FIELDS = 32;
const PLAIN_TYPE = /^(string|number|bigint|boolean|date|literal)$/;

type Texts = string | string[];
type Find = (fields: readonly Field[], name: string) => Texts | undefined | typeof NEEDS_BINDER;

interface Reader {
  readonly find: Find;
  readonly convert: (texts: Texts, context: ValidationContext) => unknown;
}

function plainText({ value, fault }: Field): string | undefined {
  if (typeof value !== "string" || fault) return;
  return value.trim() ? value : undefined;
}

const findOne: Find = (fields, name) => {
  let found: string | undefined;
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at]!;
    if (field.name === name) {
      if (found !== undefined) return NEEDS_BINDER;
      found = plainText(field);
      if (found === undefined) return NEEDS_BINDER;
    } else if (isNestedKey(field.name, name)) return NEEDS_BINDER;
  }
  return found;
};

const findAll: Find = (fields, name) => {
  let found: string[] | undefined;
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at]!;
    if (field.name === name) {
      const text = plainText(field);
      const mayBeJson = text?.trimStart().startsWith("[") || field.part?.opener;
      if (text === undefined || mayBeJson) return NEEDS_BINDER;
      found ??= [];
      found.push(text);
    } else if (isNestedKey(field.name, name)) return NEEDS_BINDER;
  }
  return found;
};

/** For a scalar or a list of them. `path` is its place within the argument. */
function compileReader(shape: Shape, path: readonly Key[]): Reader | undefined {
  const isList = shape.type === "list" && !shape.items.length;
  const item = isList ? shape.rest : shape;
  if (!item || item.type === "lazy" || !PLAIN_TYPE.test(item.type)) return;
  if (shape.preprocess || item.preprocess) return;
  const { parse, expected } = builtInScalar(item);

  function convertText(text: string, context: ValidationContext, index?: number): unknown {
    const value = parse(text);
    if (value !== undefined) return value;
    addErrorAt(context, index === undefined ? path : [...path, index], `Expected ${expected}`);
    return text;
  }

  function convert(texts: Texts, context: ValidationContext): unknown {
    if (typeof texts === "string") return convertText(texts, context);
    return texts.map((text, index) => convertText(text, context, index));
  }

  return { find: isList ? findAll : findOne, convert };
}

/** For an argument that reads one name. */
export function compilePlain(shape: Shape, name: string): BindPlain | undefined {
  const reader = compileReader(shape, []);
  if (!reader) return;
  return (fields, context) => {
    const found = reader.find(fields, name);
    return found === undefined || found === NEEDS_BINDER ? found : reader.convert(found, context);
  };
}

/** For an object that binds the whole source. */
export function compilePlainObject(shape: Shape): BindPlain | undefined {
  if (shape.type !== "object" || shape.preprocess) return;
  const members: (Reader & { key: string; isOptional: boolean })[] = [];
  for (const [key, field] of shape.fields) {
    const reader = compileReader(field, [key]);
    if (!reader || key in Object.prototype) return;
    members.push({ ...reader, key, isOptional: !!field.optional });
  }

  return (fields, context) => {
    let unclaimed = fields.length;
    if (!unclaimed || unclaimed > MAX_FIELDS) return NEEDS_BINDER;
    const sent = members.map(({ find, key }) => find(fields, key));
    for (let at = 0; at < members.length; at++) {
      const texts = sent[at];
      if (texts === NEEDS_BINDER) return NEEDS_BINDER;
      if (texts !== undefined) unclaimed -= typeof texts === "string" ? 1 : texts.length;
      else if (!members[at]!.isOptional) return NEEDS_BINDER;
    }
    // What is left may be a marker or a fallback.
    if (unclaimed) return NEEDS_BINDER;

    const result: Record<string, unknown> = {};
    for (let at = 0; at < members.length; at++) {
      const { key, convert } = members[at]!;
      const texts = sent[at] as Texts | undefined;
      if (texts !== undefined) result[key] = convert(texts, context);
    }
    return result;
  };
}
