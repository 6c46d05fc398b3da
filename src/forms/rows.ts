// Buttons that change a list. Each submits the form with a field that says what to do, and the page comes back changed.
import type { Checked } from "../args/checked.ts";
import { memberAt } from "../binding/issues.ts";
import { isList } from "../schema/shape.ts";
import type { Item } from "./content.ts";
import type { Description } from "./description.ts";
import { isFile } from "./print.ts";
import { withIssues } from "./reject.ts";
import { type RowEdit, sentFields, submissionOf } from "./submission.ts";
import type { Attributes } from "./types.ts";

/** It starts with neither `_` nor `!`, which the binder would take for a marker of a field called `rows`. */
const BUTTON_NAME = "$rows";
const COMMAND = /^(add|remove|up|down) (\d+) (.*)$/s;

function parseEdit(command: string): RowEdit | undefined {
  const [, action, index, list] = COMMAND.exec(command) ?? [];
  if (list !== undefined) return { action: action as RowEdit["action"], index: Number(index), list };
}

function isPossible({ action, index }: RowEdit, count: number, { shape, json }: Description): boolean {
  // A tuple's first places are fixed.
  const first = isList(shape) ? shape.items.length : 0;
  if (action === "add") {
    const isClosed = isList(shape) && !shape.rest;
    return !isClosed && count < Number(json.maxItems ?? Infinity);
  }
  if (index < first || index >= count) return false;
  if (action === "up") return index > first;
  return action === "remove" || index < count - 1;
}

export function applyEdit(edit: RowEdit, items: readonly Item[], list: Description): readonly Item[] {
  const { action } = edit;
  const index = items.findIndex(({ sentAs }) => sentAs === edit.index);
  if (!isPossible({ ...edit, index }, items.length, list)) return items;
  if (action === "add") return [...items, {}];
  const others = items.toSpliced(index, 1);
  if (action === "remove") return others;
  return others.toSpliced(action === "up" ? index - 1 : index + 1, 0, items[index]!);
}

/** `formnovalidate`, since a form that is half filled in must be able to get another row. */
export function buttonFor(edit: RowEdit, count: number, list: Description): Attributes {
  const value = `${edit.action} ${edit.index} ${edit.list}`;
  const button = { type: "submit", name: BUTTON_NAME, value, formnovalidate: true } as const;
  return isPossible(edit, count, list) ? button : { ...button, disabled: true };
}

/**
 * Carries out a row's button, if one was pressed. The result is then not `ok` and has no issues, and `fields` shows it
 * with the row added, removed or moved. Only the issues of an uploaded file stay, since that file is not sent again.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { checked, form, post, redirect, reply, view } from "handspring";
 * import { editRows, fields } from "handspring/forms";
 *
 * const Team = v.object({ players: v.array(v.object({ name: v.string() })) });
 *
 * export const save = post("/team", { args: { sent: checked(form(Team)) } }, ({ sent }) => {
 *   sent = editRows(sent);
 *   if (sent.ok) return redirect("/team");
 *   return reply(view("team", { form: fields(Team, sent) }), { status: sent.issues.length ? 422 : 200 });
 * });
 * ```
 */
export function editRows<T>(sent: Checked<T>): Checked<T> {
  const submission = submissionOf(sent);
  const button = submission && sentFields(submission)?.find(({ name }) => name === BUTTON_NAME);
  if (!button) return sent;
  const issues = sent.ok ? [] : sent.issues.filter(({ path }) => isFile(path.reduce(memberAt, sent.input)));
  return withIssues(sent, issues, { ...submission, edit: parseEdit(`${button.value}`) });
}
