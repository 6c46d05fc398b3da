// Fills a pattern so that no value can lead to another route.
import { entriesOf, isList, refuse, toTexts } from "./values.ts";

type Values = Readonly<Record<string, unknown>>;

/** An escape, or with its modifier a group in braces or a variable: a name, an expression, both, or a wildcard. */
const TOKEN = /\\(.)|(?:\{(.*?)\}|(\/?)(?:\*|(?=[:(])(?::([\p{L}\w$]+))?(\((?:\\.|\(.*?\)|[^)])*\))?))([?*+]?)/gu;

/** No escape keeps a URL from resolving dots, and an empty segment is another path. */
const UNSAFE_SEGMENT = /^\.{0,2}$/;

/** A list is joined by commas, and a comma within an item is escaped. */
function encodeList(value: unknown, name: string): string {
  return toTexts(value, name).map(encodeURIComponent).join();
}

/** `;year=2012` for each matrix variable of an owner. That of `:car` is named `car;year`, and the others have none. */
function matrixOf(matrix: Values | undefined, owner: string): string {
  return entriesOf(matrix).map(([key, value]) => {
    const [name, of = ""] = key.split(";").reverse() as [string, string?];
    return of === owner ? `;${encodeURIComponent(name)}=${encodeList(value, key)}` : "";
  }).join("");
}

function segmentsOf(value: unknown, name: string, spans: boolean): string[] {
  if (!spans) return [encodeList(value, name)];
  const texts = toTexts(value, name);
  const segments = isList(value) ? texts : texts[0]!.split("/");
  // The server could not tell its escape from a real one.
  return segments.map((segment) => segment.includes("/") ? refuse(name, segment) : encodeURIComponent(segment));
}

/** The server's expression sees escapes only for spaces and for what is not ASCII. */
function matches(expression: string, encoded: string): boolean {
  return RegExp(`^${expression}$`).test(encodeURI(decodeURIComponent(encoded)));
}

export function fillPattern(pattern: string, values: Values = {}, matrix?: Values): string {
  let unnamed = 0;
  let skipped: string | undefined;

  function fill(text: string, inOptional: boolean): string {
    return text.replace(TOKEN, (_, escaped, group, slash, given, expression, modifier) => {
      if (escaped) return escaped;
      const optional = modifier === "?" || modifier === "*";
      if (group !== undefined) {
        const before = skipped;
        const filled = fill(group, optional);
        return skipped === before ? filled : "";
      }
      const name: string = given ?? `${unnamed++}`;
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      const repeats = modifier === "*" || modifier === "+";
      const mayHoldSlashes = repeats || !given || !!expression;
      const segments = value == null ? [] : segmentsOf(value, name, mayHoldSlashes);
      if (!segments.length) {
        if (!optional && !inOptional) refuse(name, value);
        skipped = name;
        return "";
      }
      // It would take the place of the one before.
      if (optional && skipped) refuse(skipped, undefined);
      const joined = segments.join("/");
      const fits = !expression || (repeats ? segments : [joined]).every((it) => matches(expression, it));
      if (!fits || segments.some((it) => UNSAFE_SEGMENT.test(it))) refuse(name, value);
      return slash + joined + matrixOf(matrix, name);
    });
  }

  return (fill(pattern, false) || "/") + matrixOf(matrix, "");
}
