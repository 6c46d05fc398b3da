// The request behind a `checked` argument. Its result holds converted values, and a form must show the text.
import { type Checked, SUBMISSION, type Submission } from "../args/checked.ts";
import { fieldsOf } from "../args/content.ts";
import { declarationOf, type ValueArg } from "../args/declaration.ts";
import { createBinder } from "../binding/binder.ts";
import type { ValidationContext } from "../binding/context.ts";
import type { Node } from "../binding/node.ts";
import { namedNode, nestedRoot } from "../binding/sources.ts";
import type { Translation } from "../binding/translation.ts";
import { bufferedBody } from "../http/body.ts";
import { isEncoded } from "../http/content_encoding.ts";
import type { Issue } from "../http/errors.ts";
import { isForm } from "../http/media_type.ts";
import type { Field } from "../http/urlencoded.ts";
import { fieldNames, isSchema, type Shape } from "../schema/shape.ts";

/** What a row's button asks for. */
export interface RowEdit {
  readonly action: "add" | "remove" | "up" | "down";
  readonly index: number;
  /** The list's name. */
  readonly list: string;
}

/** What a schema was given. */
export interface Binding {
  /** The start of each field's name. */
  readonly name: string;
  readonly input: unknown;
  /** It knows the gaps of the lists. */
  readonly context: ValidationContext;
}

/** A submission, with what the handler has since made of it. */
export interface FormSubmission extends Submission {
  readonly edit?: RowEdit;
  /** The issues that `reject` added. Their words are the app's own. */
  readonly rejections?: readonly Issue[];
  /** Kept from one `reject` for the next. */
  readonly binding?: Binding;
}

/** What a visitor sent for an argument. */
export interface Typed {
  /** The start of each field's name. It is empty where the argument binds the whole form. */
  readonly name: string;
  readonly shape: Shape;
  readonly node: Node;
}

export function submissionOf(sent: Checked<unknown>): FormSubmission | undefined {
  return (sent as { [SUBMISSION]?: Submission })[SUBMISSION];
}

export function translationOf(submission: Submission | undefined): Translation | undefined {
  return submission?.site.scope.settings.translator?.for(submission.exchange);
}

export function argOf({ arg }: Submission): ValueArg {
  return isSchema(arg) ? { kind: "param", schema: arg } : arg as ValueArg;
}

function formFields({ exchange, site }: Submission): readonly Field[] | undefined {
  const { request, contentType } = exchange;
  const bytes = bufferedBody(request);
  // No browser compresses a form.
  const isReadable = bytes instanceof Uint8Array && isForm(contentType.type) && !isEncoded(request);
  return site.body && isReadable ? fieldsOf(exchange, bytes, site.scope.settings) : undefined;
}

/** Gives `undefined` where the argument read no fields, as for a JSON body. */
export function sentFields(submission: Submission): readonly Field[] | undefined {
  const { kind } = argOf(submission);
  if (kind === "query") return submission.exchange.query;
  if (kind === "param") return [...submission.exchange.query, ...formFields(submission) ?? []];
  return kind === "form" || kind === "body" ? formFields(submission) : undefined;
}

export function typedOf(submission: Submission | undefined): Typed | undefined {
  const fields = submission && sentFields(submission);
  if (!fields) return;
  const arg = argOf(submission);
  const { name, shape, whole, keyed, eitherWay } = declarationOf(arg, submission.site);
  const named = namedNode(fields, name, { takesMarkers: keyed });
  const isOwnField = fieldNames(shape)?.includes(name);
  const isSentByName = named.below ? !isOwnField : !whole && named.values.length > 0;
  const isWhole = arg.kind === "body" || (eitherWay ? !isSentByName : whole);
  return isWhole ? { name: "", shape, node: nestedRoot(fields) } : { name, shape, node: named };
}

/** Binds the fields again, since a result that is `ok` no longer holds what the schema was given. */
export function bindingOf(sent: Checked<unknown>, submission: FormSubmission | undefined): Binding {
  if (submission?.binding) return submission.binding;
  const known = sent.ok ? sent.value : sent.input;
  const context: ValidationContext = { path: [], translation: translationOf(submission) };
  const typed = typedOf(submission);
  if (!submission || !typed) return { name: "", input: known, context };

  const { name, shape, node } = typed;
  const { kind, options } = argOf(submission);
  const { limits, conversions } = submission.site.scope.settings;
  const binder = createBinder({ limits, conversions, split: options?.split, form: kind === "form" || kind === "body" });
  const existing = options?.into ? known : undefined;
  return { name, input: binder.compile(shape, name)(node, context, existing), context };
}
