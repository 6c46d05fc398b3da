import { clip } from "../common/messages.ts";
import type { Issue } from "../http/errors.ts";
import type { Key, SchemaIssue } from "../schema/issues.ts";
import { isObject } from "../schema/shape.ts";
import type { BindingError, ValidationContext } from "./context.ts";

/** Where a value came from. */
export interface Origin {
  readonly in: string;
  /** Empty where the value is the whole source. */
  readonly name: string;
  /** Its values must not be repeated in an answer. */
  readonly secret?: boolean;
}

/** The binding errors at or below one path. A tree, since a joined path would repeat a long key for each of them. */
interface ErrorTree {
  readonly errors: BindingError[];
  children?: Map<string, ErrorTree>;
  /** A final error stands here, and says all that there is to say. */
  final?: boolean;
}

const MAX_NAME_LENGTH = 1_000;

export function memberAt(value: unknown, key: Key): unknown {
  if (value instanceof Map) return value.get(key);
  if (value instanceof Set) return value;
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** Cut short, as a client's key may be megabytes long and stand in thousands of paths. */
function textOf(key: Key): string {
  return clip(`${key}`);
}

function segmentOf(key: string, isFirst: boolean): string {
  const text = textOf(key);
  if (isFirst) return text;
  return /[.[\]]|^$/.test(text) ? `['${text}']` : `.${text}`;
}

/** A path as the client wrote it, with the indices that it sent. */
export function nameOf(name: string, path: readonly Key[], input: unknown, { indices }: ValidationContext): string {
  const segments = [name];
  let { length } = name;
  let value = input;
  for (const key of path) {
    if (length > MAX_NAME_LENGTH) break;
    const segment = typeof key === "number" ? `[${indices?.get(value)?.[key] ?? key}]` : segmentOf(key, !length);
    segments.push(segment);
    length += segment.length;
    value = memberAt(value, key);
  }
  return segments.join("");
}

function treeOf(errors: readonly BindingError[]): ErrorTree {
  const root: ErrorTree = { errors: [] };
  for (const error of errors) {
    let tree = root;
    tree.errors.push(error);
    for (const key of error.path.map(textOf)) {
      tree.children ??= new Map();
      if (!tree.children.has(key)) tree.children.set(key, { errors: [] });
      tree = tree.children.get(key)!;
      tree.errors.push(error);
    }
    tree.final ||= error.final;
  }
  return root;
}

/** The tree at a path, or the final one on the way there. */
function treeAt(root: ErrorTree, path: readonly Key[]): ErrorTree | undefined {
  let tree: ErrorTree | undefined = root;
  for (const key of path) {
    if (!tree || tree.final) break;
    tree = tree.children?.get(textOf(key));
  }
  return tree;
}

/** Has the last word on an issue, given the index of the schema's issue and the binding error that it came from. */
export type Reword = (issue: Issue, index: number, error?: BindingError) => Issue;

/** Joins the schema's issues with the binder's errors, so that each mistake is told once, in the clearest words. */
export function mergeIssues(
  schemaIssues: readonly SchemaIssue[],
  input: unknown,
  context: ValidationContext,
  origin: Origin,
  reword?: Reword,
): Issue[] {
  const issues: Issue[] = [];
  const reported = new Set<BindingError>();
  let index = 0;

  function add(path: readonly Key[], code: Issue["code"], detail: string, error?: BindingError): void {
    const issue = { in: origin.in, name: nameOf(origin.name, path, input, context), code, detail: clip(detail), path };
    issues.push(reword ? reword(issue, index, error) : issue);
  }

  function addBindingError(error: BindingError, detail = error.detail): void {
    if (!reported.has(error)) add(error.path, error.code, detail, error);
    reported.add(error);
  }

  function addSchemaIssue({ path, message, isTypeMismatch, hasDefaultMessage }: SchemaIssue): void {
    // A place within text is in what a user's own function has made of that text.
    const sent = path.reduce((parent, key) => typeof parent === "string" ? parent : memberAt(parent, key), input);
    const isAbsent = sent === undefined;
    // A user's rule may point at an absent field for reasons of its own.
    const isAboutAbsence = isTypeMismatch || hasDefaultMessage || !path.length;
    if (isAbsent && isAboutAbsence) add(path, "missing", hasDefaultMessage ? "Required" : message);
    else add(path, isTypeMismatch ? "type" : "invalid", message);
  }

  /** The binder's errors explain the issue, unless the user has written a message for it. */
  function addCauses({ path, message, hasDefaultMessage }: SchemaIssue, causes: BindingError[]): void {
    for (const error of causes) {
      const takesMessage = !hasDefaultMessage && error.path.length === path.length;
      addBindingError(error, takesMessage ? message : undefined);
    }
    // The items of a set all have their issues at one path, and need not go through its errors again.
    causes.length = 1;
  }

  const root = treeOf(context.errors ?? []);
  for (; index < schemaIssues.length; index++) {
    const issue = schemaIssues[index]!;
    const tree = treeAt(root, issue.path);
    if (tree?.final) continue;
    const cause = tree?.errors[0];
    if (cause && (issue.isTypeMismatch || cause.path.length === issue.path.length)) addCauses(issue, tree.errors);
    else addSchemaIssue(issue);
  }
  for (const error of context.errors ?? []) if (error.final) addBindingError(error);
  return issues;
}
