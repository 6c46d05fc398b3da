import { FORM_TYPE } from "../http/media_type.ts";
import { isObject } from "../schema/shape.ts";
import type { Converter } from "./converter.ts";

function append(form: URLSearchParams, key: string, value: unknown): void {
  if (Array.isArray(value)) {
    // Plain values repeat their name, which every form reader understands.
    const flat = !value.some(isObject);
    value.forEach((item, index) => append(form, flat && key ? key : `${key}[${index}]`, item));
  } else if (isObject(value)) {
    for (const [name, field] of Object.entries(value)) {
      append(form, !key ? name : /^$|[.[\]]/.test(name) ? `${key}['${name}']` : `${key}.${name}`, field);
    }
  } else if (value !== undefined) form.append(key, value === null ? "" : String(value));
}

/** Writes in the key grammar that the binder reads. The binder is also what reads forms, since that takes the schema. */
export const FORM_CONVERTER: Converter = {
  types: [FORM_TYPE],
  write(value) {
    if (typeof value === "string") return value;
    const form = new URLSearchParams();
    append(form, "", value);
    return form.toString();
  },
};
