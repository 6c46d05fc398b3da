// Messages, and how their parameters are written in a language.

/** The wordings for each of a language's plural categories. `#` stands for the number. */
export type PluralForms = { readonly [Category in Intl.LDMLPluralRule]?: string } & { readonly other: string };

/** Writes values in one language. Its functions work detached. */
export interface Formatter {
  /** The offered tag. */
  readonly locale: string;
  /** Writes a number, a date in UTC, or a list of alternatives, as a placeholder would. */
  readonly format: (value: unknown) => string;
  /** Picks the wording that the language has for a number. */
  readonly plural: (count: unknown, forms: PluralForms) => string;
}

/** Text with placeholders such as `{min}`, or a function of the same parameters. */
export type Message = string | ((params: Readonly<Record<string, unknown>>, formatter: Formatter) => string);

/** One language's messages, by key. */
export type Messages = Readonly<Record<string, Message>>;

const MS_PER_DAY = 86_400_000;
/** A message is cut short long before this many. */
const MAX_LISTED = 30;
const MAX_FRACTION_DIGITS = 20;

/** An `Intl` object takes milliseconds to make, which an app's start should not pay for each language. */
function lazy<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= create();
    return value;
  };
}

export function createFormatter(locale: string): Formatter {
  // For a language that the runtime lacks, the answer must not depend on the machine's own.
  const locales = [locale, "en"];
  const numbers = lazy(() => new Intl.NumberFormat(locales, { maximumFractionDigits: MAX_FRACTION_DIGITS }));
  const plurals = lazy(() => new Intl.PluralRules(locales));
  const lists = lazy(() => new Intl.ListFormat(locales, { type: "disjunction" }));
  const days = lazy(() => new Intl.DateTimeFormat(locales, { dateStyle: "medium", timeZone: "UTC" }));
  const times = lazy(() =>
    new Intl.DateTimeFormat(locales, { dateStyle: "medium", timeStyle: "long", timeZone: "UTC" })
  );

  /** The members of a choice are written as a client has to send them. */
  function formatList(items: readonly unknown[]): string {
    const listed = items.slice(0, MAX_LISTED).map((item) => item === "" ? '""' : String(item));
    return lists().format(items.length > MAX_LISTED ? [...listed, "…"] : listed);
  }

  function formatDate(date: Date): string {
    if (Number.isNaN(date.getTime())) return String(date);
    return (date.getTime() % MS_PER_DAY ? times() : days()).format(date);
  }

  function format(value: unknown): string {
    if (typeof value === "number" || typeof value === "bigint") return numbers().format(value);
    if (value instanceof Date) return formatDate(value);
    return Array.isArray(value) ? formatList(value) : String(value);
  }

  function plural(count: unknown, forms: PluralForms): string {
    const form = forms[plurals().select(Number(count))] ?? forms.other;
    return form.replaceAll("#", format(count));
  }

  return { locale, format, plural };
}

/** A placeholder that has no parameter stays as it is written. */
export function render(message: Message, params: Readonly<Record<string, unknown>>, formatter: Formatter): string {
  if (typeof message === "function") return String(message(params, formatter));
  return message.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    return Object.hasOwn(params, name) ? formatter.format(params[name]) : placeholder;
  });
}
