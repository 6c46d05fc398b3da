// A result that is a form. Its entries are no fields, so the converters and the filter would see an empty object.
import { chain, type MaybePromise } from "../common/maybe.ts";
import type { Returns } from "./returns.ts";

type Form = URLSearchParams | FormData;

export function isForm(value: unknown): value is Form {
  return value instanceof URLSearchParams || value instanceof FormData;
}

/** A copy with only the names that `returns` would keep of an object. An open schema keeps the form as it is. */
export function filterForm(form: Form, returns: Returns): MaybePromise<Form> {
  if (!returns.forms) return form;
  return chain(returns.value(Object.fromEntries(form)), (fields) => {
    const kept = form instanceof FormData ? new FormData() : new URLSearchParams();
    for (const [name, value] of form) {
      if (Object.hasOwn(fields as object, name)) kept.append(name, value as string);
    }
    return kept;
  });
}
