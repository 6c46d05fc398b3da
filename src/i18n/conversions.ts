// Conversions that read and write text as the request's language does.
import type { Conversion } from "../binding/conversions.ts";

/** A {@linkcode Conversion} whose functions also get the request's language. */
export interface LocalConversion<Value = unknown> extends Pick<Conversion, "type" | "field" | "expected"> {
  /** Refuses the text by returning `undefined` or by throwing. */
  readonly parse: (text: string, context: { readonly locale: string }) => Value | undefined;
  /** Writes a stored value for a form's field, so that `parse` reads it back. */
  readonly print?: (value: Value, context: { readonly locale: string }) => string;
}

/** Outside a `languages` scope. */
const DEFAULT_LOCALE = "en";

/**
 * Makes a conversion that knows the request's language.
 *
 * @example
 * ```ts
 * import { localized } from "handspring/i18n";
 *
 * const yes = localized({ field: "agrees", parse: (text, { locale }) => text === (locale === "de" ? "ja" : "yes") });
 * ```
 */
export function localized<Value>({ parse, print, ...rest }: LocalConversion<Value>): Conversion {
  const localeOf = (context?: { readonly locale?: string }) => ({ locale: context?.locale ?? DEFAULT_LOCALE });
  return {
    ...rest,
    parse: (text, context?: { readonly locale: string }) => parse(text, localeOf(context)),
    ...(print && { print: (value, context) => print(value as Value, localeOf(context)) }),
  };
}

const MAX_FRACTION_DIGITS = 20;
const SAMPLE = 1_234_567.5;

interface Notation {
  readonly parse: (text: string) => number | undefined;
  readonly print: (value: number) => string;
}

/** A keyboard has no narrow space, typographic apostrophe or minus sign, and no mark of direction. */
function asTyped(text: string): string {
  return text.replace(/\p{Cf}/gu, "").trim().replace(/\s/g, " ").replaceAll("’", "'").replace("−", "-");
}

function notationOf(locale: string): Notation {
  const locales = [locale, DEFAULT_LOCALE];
  const grouped = new Intl.NumberFormat(locales, { numberingSystem: "latn", useGrouping: "always" });
  const parts = grouped.formatToParts(SAMPLE);
  const symbol = (type: string): string => parts.find((part) => part.type === type)!.value;
  const decimal = symbol("decimal");

  function parse(text: string): number | undefined {
    const [integer = "", fraction, ...more] = asTyped(text).split(decimal);
    const [, sign = "", whole = ""] = /^([-+]?)(.*)$/s.exec(integer)!;
    const digits = whole.replace(/\D/g, "");
    if (!digits && !fraction) return;
    const isNumeral = /^\d*$/.test(fraction ?? "") && !more.length;
    if (!isNumeral || !Number.isSafeInteger(Number(digits))) return;
    // Separators must stand where the language puts them, or the German `1.5` would be read as 15.
    if (whole !== digits && whole !== asTyped(grouped.format(Number(digits)))) return;
    return Number(`${sign}${digits}.${fraction ?? ""}`);
  }

  const exact = new Intl.NumberFormat(locales, { numberingSystem: "latn", maximumFractionDigits: MAX_FRACTION_DIGITS });
  return { parse, print: (value) => exact.format(value) };
}

/**
 * Reads and prints numbers as the request's language writes them: `1.234,5` in German, and `1,234.5` in English.
 * With no `field`, it reads every number in its scope.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { form, post } from "handspring";
 * import { localNumber } from "handspring/i18n";
 *
 * const conversions = [localNumber({ field: "price" })];
 *
 * post("/prices", { args: { price: form(v.number()) }, conversions }, ({ price }) => ({ price }));
 * ```
 */
export function localNumber({ field }: Pick<Conversion, "field"> = {}): Conversion {
  // Only offered languages get here, so it cannot grow with what clients send.
  const notations = new Map<string, Notation>();

  function notationFor(locale: string): Notation {
    if (!notations.has(locale)) notations.set(locale, notationOf(locale));
    return notations.get(locale)!;
  }

  return localized<number>({
    type: "number",
    field,
    expected: "a number",
    parse: (text, { locale }) => notationFor(locale).parse(text),
    print: (value, { locale }) => notationFor(locale).print(value),
  });
}
