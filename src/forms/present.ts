// A slot as a template sees it.
import { quote } from "../http/errors.ts";
import type { Key } from "../schema/keys.ts";
import { choicesFor } from "./choices.ts";
import { attributesOf, errorIdOf, markerOf, shownTexts, textareaOf } from "./controls.ts";
import { buttonFor } from "./rows.ts";
import type { Slot } from "./slot.ts";
import type { RowEdit } from "./submission.ts";
import type { Attributes, Field, Row } from "./types.ts";

function descend(slot: Slot, key: Key): Slot {
  const child = slot.child(key);
  if (child) return child;
  const where = slot.name ? `in ${quote(slot.name)}` : "at the top";
  throw new TypeError(`The form's schema has no field ${quote(`${key}`)} ${where}. Check the path given to at()`);
}

function button(list: Slot, action: RowEdit["action"], index: number): Attributes {
  return buttonFor({ action, index, list: list.name }, list.items.length, list.description);
}

function rowOf(list: Slot, row: Slot, index: number): Row {
  return Object.assign(fieldOf(row), {
    index,
    remove: button(list, "remove", index),
    moveUp: button(list, "up", index),
    moveDown: button(list, "down", index),
  });
}

export function fieldOf(slot: Slot): Field {
  const texts = shownTexts(slot);
  const attributes = attributesOf(slot);
  const { choices, choice } = choicesFor(slot, texts);
  return {
    name: slot.name,
    id: slot.id,
    value: slot.isList ? texts : texts[0] ?? "",
    errors: [...slot.errors],
    errorId: errorIdOf(slot),
    attributes,
    textarea: textareaOf(slot, attributes),
    marker: markerOf(slot),
    choices,
    choice,
    add: button(slot, "add", slot.items.length),
    at: (...path) => fieldOf(path.reduce(descend, slot)) as never,
    get rows() {
      return slot.rows.map((row, index) => rowOf(slot, row, index));
    },
  };
}
