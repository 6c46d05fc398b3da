import { textual } from "../common/wire.ts";
import { HttpError } from "../http/errors.ts";
import { FORM_TYPE } from "../http/media_type.ts";
import { isObject } from "../schema/shape.ts";
import type { Converter } from "./converter.ts";

/** Each field repeats the names above it, so a small value with a long name can make a form of any size. */
const MAX_NAME_CHARACTERS = 2 ** 24;

function childKey(key: string, name: string): string {
  if (!key) return name;
  return /^$|[.[\]]/.test(name) ? `${key}['${name}']` : `${key}.${name}`;
}

function* fieldsOf(key: string, wire: unknown): Generator<[name: string, text: string]> {
  const value = textual(wire);
  if (Array.isArray(value)) {
    // Plain values repeat their name, which every form reader understands.
    const repeats = key && !value.map(textual).some(isObject);
    for (const [index, item] of value.entries()) yield* fieldsOf(repeats ? key : `${key}[${index}]`, item);
  } else if (isObject(value)) {
    for (const [name, field] of Object.entries(value)) yield* fieldsOf(childKey(key, name), field);
  } else if (value !== undefined) yield [key, String(value ?? "")];
}

/** Writes in the key grammar that the binder reads. The binder is also what reads forms, since that takes the schema. */
export const FORM_CONVERTER: Converter = {
  types: [FORM_TYPE],
  write(value) {
    if (typeof value === "string") return value;
    const form = new URLSearchParams();
    let characters = 0;
    for (const [name, text] of fieldsOf("", value)) {
      characters += name.length;
      if (characters > MAX_NAME_CHARACTERS) {
        throw new HttpError(
          406,
          `As a form, the result's names are past the limit of ${MAX_NAME_CHARACTERS} characters`,
        );
      }
      form.append(name, text);
    }
    return form.toString();
  },
};
