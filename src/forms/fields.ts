import type { Checked, Sent } from "../args/checked.ts";
import type { Conversion } from "../binding/conversions.ts";
import { EMPTY } from "../binding/node.ts";
import type { Infer, Schema } from "../schema/shape.ts";
import type { Content } from "./content.ts";
import { describeForm } from "./description.ts";
import { fieldOf } from "./present.ts";
import { pathAsSent, placeMessages } from "./messages.ts";
import { createCensor } from "./secrets.ts";
import { Slot } from "./slot.ts";
import { submissionOf, translationOf, type Typed, typedOf } from "./submission.ts";
import type { Form, InputOf, SummaryItem } from "./types.ts";

/** What {@linkcode fields} takes. An option names a field by its key, or with its parents as in `players.born`. */
export interface FieldsOptions<T = unknown> {
  /** A stored value to show, whole or in part. */
  readonly value?: T | Sent<T> | null | undefined;
  /** Fields that are never shown again, besides files and those with "password" in their name. */
  readonly secret?: readonly string[];
  /** Dates that have a time of day, and so get a `datetime-local` input. */
  readonly withTime?: readonly string[];
  /** Stands before each id, for a page with several forms. */
  readonly id?: string;
  /** The `name` of the argument that will read the form, if it has one. What was sent knows its own. */
  readonly name?: string;
  /** Those of the route that will read the form. What was sent knows its own. */
  readonly conversions?: readonly Conversion[];
  /** The language in which conversions print. What was sent knows its own. */
  readonly locale?: string | undefined;
}

function contentOf(sent: Checked<unknown> | undefined, typed: Typed | undefined, stored: unknown): Content {
  if (!sent) return { value: stored ?? undefined, isOutput: true };
  return { node: typed?.node ?? EMPTY, value: sent.ok ? sent.value : sent.input, isOutput: sent.ok };
}

function summarize(root: Slot, schema: Schema, sent: Checked<unknown> | undefined, wasTyped: boolean): SummaryItem[] {
  if (!sent || sent.ok) return [];
  const censor = createCensor(root, schema);
  const rejections = new Set(submissionOf(sent)?.rejections);
  const messages = sent.issues.map((issue) => ({
    path: wasTyped ? pathAsSent(issue) : issue.path,
    textFor: (slot: Slot) => rejections.has(issue) ? issue.detail : censor(issue.detail, slot),
  }));
  return placeMessages(root, messages);
}

/**
 * A form's fields, for a template: blank with the schema's defaults, with a stored `value`, or with what a `checked`
 * argument was sent, letter for letter, and its issues.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { fields } from "handspring/forms";
 *
 * const Team = v.object({ players: v.array(v.object({ born: v.date() })) });
 * const form = fields(Team, { value: { players: [{ born: new Date("2009-02-03") }] } });
 *
 * // { name: "players[0].born", id: "players[0].born", type: "date", value: "2009-02-03", required: true }
 * export const { attributes } = form.at("players", 0, "born");
 * ```
 */
export function fields<S extends Schema>(
  schema: S,
  shown?: Checked<Infer<S>> | FieldsOptions<Infer<S>>,
  options?: FieldsOptions<Infer<S>>,
): Form<InputOf<S>> {
  const sent = shown && "ok" in shown ? shown : undefined;
  const given: FieldsOptions = { ...shown, ...options };
  const submission = sent && submissionOf(sent);
  const typed = typedOf(submission);
  const name = typed?.name ?? given.name ?? "";
  const root = new Slot({ name, path: [], dotted: name }, describeForm(schema), contentOf(sent, typed, given.value), {
    ...given,
    conversions: given.conversions ?? submission?.site.scope.settings.conversions ?? [],
    locale: () => given.locale ?? translationOf(submission)?.locale,
    edit: submission?.edit,
  });
  const summary = summarize(root, schema, sent, !!typed);
  return Object.assign(fieldOf(root), { summary }) as Form as Form<InputOf<S>>;
}
