// A pattern as OpenAPI's path templates. Those have no optional parts, so a pattern gives one for each way to read it.
import { compileMatcher } from "../routing/match.ts";
import type { Part } from "../routing/parts.ts";
import type { Pattern } from "../routing/pattern.ts";

export interface Template {
  /** Such as `/players/{id}`. */
  readonly path: string;
  /** Each with its regular expression, if it has one. */
  readonly variables: readonly (readonly [name: string, expression: string | undefined])[];
}

const EMPTY: Template = { path: "", variables: [] };

function join(heads: readonly Template[], tails: readonly Template[]): Template[] {
  return heads.flatMap((head) =>
    tails.map((tail) => ({
      path: head.path + tail.path,
      variables: [...head.variables, ...tail.variables],
    }))
  );
}

function escape(text: string): string {
  return text.replace(/[^!-~]+|[{}?#"<>\\^`|]/gu, encodeURIComponent);
}

/** A part as it is written once, and also left out where it may be. */
function templatesOfPart({ prefix, variable, suffix, modifier }: Part): Template[] {
  const expression = variable?.outline === "*" ? undefined : variable?.expression;
  const once: Template = {
    path: escape(prefix) + (variable ? `{${variable.name}}` : "") + escape(suffix),
    variables: variable ? [[variable.name, expression]] : [],
  };
  return modifier === "?" || modifier === "*" ? [once, EMPTY] : [once];
}

export function templatesOf(pattern: Pattern): Template[] {
  const parts = pattern.segments.flatMap((segment) => segment.parts);
  return parts.map(templatesOfPart).reduce(join, [EMPTY]).flatMap((template) => {
    if (template.path) return [template];
    return compileMatcher(pattern, pattern.source)([""]) ? [{ ...template, path: "/" }] : [];
  });
}
