// The options of a select, and the boxes of a group of radios or checkboxes.
import { type Literal, members } from "../schema/shape.ts";
import { isRequired } from "./constraints.ts";
import { chosenAmong, defined, flag, identityOf } from "./controls.ts";
import type { Slot } from "./slot.ts";
import type { Choice, Control } from "./types.ts";

function listedValues({ description }: Slot): Literal[] {
  const values = members(description.shape).flatMap((shape): readonly Literal[] => {
    if (shape.type === "boolean") return [true, false];
    return shape.type === "literal" ? shape.values : [];
  });
  return [...new Set(values)];
}

/** `texts` are what the field shows. */
export function choicesFor(slot: Slot, texts: readonly string[]): Pick<Control, "choices" | "choice"> {
  const item = (slot.isList ? slot.child(0) : undefined) ?? slot;
  const listed = listedValues(item);
  const chosen = chosenAmong(texts, item);

  function choice(value: Literal): Choice {
    const text = item.print(value);
    const selected = chosen.has(text);
    const suffix = text.replace(/[\s%]/g, encodeURIComponent);
    const attributes = defined({
      ...identityOf(slot),
      // The first has the field's own id, so that a summary's link leads to a control.
      id: value === listed[0] ? slot.id : `${slot.id}:${suffix}`,
      type: slot.isList ? "checkbox" : "radio",
      value: text,
      checked: flag(selected),
      // On a checkbox it would demand that very box.
      required: flag(!slot.isList && isRequired(slot.description)),
    });
    return { value: text, selected, attributes };
  }

  return { choices: listed.map(choice), choice };
}
