// A pattern as OpenAPI's path templates. Those have no optional parts, so a pattern gives one for each way to read it.
import { compileMatcher } from "../routing/match.ts";
import type { Pattern } from "../routing/pattern.ts";

export interface Template {
  /** Such as `/players/{id}`. */
  readonly path: string;
  /** Each with its regular expression, if it has one. */
  readonly variables: readonly (readonly [name: string, expression: string | undefined])[];
}

const EMPTY: Template = { path: "", variables: [] };
const NAME = /:([$_\p{ID_Start}][$\p{ID_Continue}]*)/uy;

function join(heads: readonly Template[], tails: readonly Template[]): Template[] {
  return heads.flatMap((head) =>
    tails.map((tail) => ({
      path: head.path + tail.path,
      variables: [...head.variables, ...tail.variables],
    }))
  );
}

function literal(text: string): Template[] {
  return [{ path: /[^!-~]|[{}?#"<>\\^`|]/u.test(text) ? encodeURIComponent(text) : text, variables: [] }];
}

export function templatesOf(pattern: Pattern): Template[] {
  const { source } = pattern;
  let at = 0;
  let unnamed = 0;

  function expression(): string | undefined {
    if (source[at] !== "(") return;
    const start = at;
    for (let depth = 0; at === start || (depth && at < source.length); at++) {
      if (source[at] === "\\") at++;
      else depth += source[at] === "(" ? 1 : source[at] === ")" ? -1 : 0;
    }
    return source.slice(start + 1, at - 1);
  }

  function variable(): Template[] | undefined {
    NAME.lastIndex = at;
    const [written = "", name] = NAME.exec(source) ?? [];
    if (!name && source[at] !== "(" && source[at] !== "*") return;
    const wildcard = !name && source[at] === "*";
    at += wildcard ? 1 : written.length;
    const key = name ?? `${unnamed++}`;
    return [{ path: `{${key}}`, variables: [[key, wildcard ? undefined : expression()]] }];
  }

  function modified(templates: Template[]): Template[] {
    const modifier = /^[?*+]$/.test(source[at] ?? "") ? source[at++] : "";
    return modifier === "?" || modifier === "*" ? [...templates, EMPTY] : templates;
  }

  function part(): Template[] {
    if (source[at] === "{") {
      at++;
      const group = sequence();
      at++;
      return modified(group);
    }
    // The slash before a variable comes and goes with it.
    const slash = source[at] === "/" ? source[at++]! : "";
    const found = variable();
    if (found) return modified(join(literal(slash), found));
    if (slash) return literal(slash);
    if (source[at] === "\\") at++;
    const char = String.fromCodePoint(source.codePointAt(at)!);
    at += char.length;
    return literal(char);
  }

  function sequence(): Template[] {
    let templates = [EMPTY];
    while (at < source.length && source[at] !== "}") templates = join(templates, part());
    return templates;
  }

  return sequence().flatMap((template) => {
    if (template.path) return [template];
    return compileMatcher(pattern, source)([""]) ? [{ ...template, path: "/" }] : [];
  });
}
