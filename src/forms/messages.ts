// Puts each issue's message beside its field.
import type { Issue } from "../http/errors.ts";
import type { Key } from "../schema/keys.ts";
import { segmentsOf } from "./names.ts";
import type { Slot } from "./slot.ts";
import type { SummaryItem } from "./types.ts";

/** A path counts the items that were bound. Only the name has the indices that the page had. */
export function pathAsSent({ name, path }: Issue): readonly Key[] {
  const segments = segmentsOf(name).slice(-path.length);
  if (segments.length < path.length) return path;
  return path.map((key, depth) => {
    const segment = segments[depth]!;
    return typeof key === "number" && /^\d+$/.test(segment) ? Number(segment) : key;
  });
}

/** The fields that show an issue: the nearest that the page can have, and for one of many values the item too. */
function slotsAt(root: Slot, path: readonly Key[]): [Slot, ...Slot[]] {
  let slot = root;
  for (const key of path) {
    const child = typeof key === "number" && slot.items.length ? slot.rowSentAs(key) : slot.child(key);
    if (!child) break;
    if (child.content.isRepeated) return [slot, child];
    slot = child;
  }
  return [slot];
}

export interface Message {
  readonly path: readonly Key[];
  /** Gives the text, for the field that shows it. */
  readonly textFor: (slot: Slot) => string;
}

/** Adds each message to its field's errors, once, and gives the summary. */
export function placeMessages(root: Slot, messages: readonly Message[]): SummaryItem[] {
  const summary: SummaryItem[] = [];
  for (const { path, textFor } of messages) {
    const slots = slotsAt(root, path);
    const [{ id, name, path: shownPath, errors }] = slots;
    const message = textFor(slots.at(-1)!);
    if (!errors.has(message)) summary.push({ id, name, path: shownPath, message });
    for (const slot of slots) slot.errors.add(message);
  }
  return summary;
}
