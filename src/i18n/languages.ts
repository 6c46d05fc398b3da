import type { Config } from "../app/config.ts";
import type { LanguagesConfig } from "../app/settings.ts";
import { misdeclared } from "../common/messages.ts";
import { isToken } from "../http/media_type.ts";
import { isObject } from "../schema/shape.ts";
import { de } from "./catalogues/de.ts";
import { en } from "./catalogues/en.ts";
import { zh } from "./catalogues/zh.ts";
import { chooseLanguage, rememberChoice } from "./choice.ts";
import type { Messages } from "./messages.ts";
import { createLanguage, type Language } from "./offered.ts";
import { createTranslator } from "./translator.ts";

/** The options of {@linkcode languages}. */
export interface LanguageOptions {
  /** Language tags, such as `de` or `pt-BR`. A request that asks for none of them gets the first. */
  readonly offered: readonly string[];
  /** The app's messages, by language tag. They outrank a schema's own. */
  readonly messages?: Readonly<Record<string, Messages>>;
  /** What is used where no other message is, by language tag. English, Chinese and German need none. */
  readonly catalogues?: Readonly<Record<string, Messages>>;
  /** A query parameter that names the language. It outranks the cookie, and is remembered in it. */
  readonly query?: string;
  /** A cookie that names the language. It outranks `Accept-Language`. */
  readonly cookie?: string;
}

const WHERE = "languages()";

function checkTag(tag: string): void {
  try {
    new Intl.Locale(tag);
  } catch {
    misdeclared(WHERE, `${JSON.stringify(tag)} is no language tag. Write it as "de" or "pt-BR"`);
  }
}

function checkMessages(option: string, byLanguage: Readonly<Record<string, Messages>>): void {
  for (const [tag, messages] of Object.entries(byLanguage)) {
    if (!isObject(messages)) misdeclared(WHERE, `${option} go by language first, as in { de: { required: "…" } }`);
    checkTag(tag);
    for (const [key, message] of Object.entries(messages)) {
      if (typeof message === "string" || typeof message === "function") continue;
      misdeclared(
        WHERE,
        `"${key}" in ${option}.${tag} must be text or a function. Keys are flat, as in "name.required"`,
      );
    }
  }
}

function checkOptions({ offered, messages = {}, catalogues = {}, cookie }: LanguageOptions): void {
  if (!Array.isArray(offered) || !offered.length) {
    misdeclared(WHERE, 'it needs a list, as in { offered: ["en", "de"] }');
  }
  offered.forEach(checkTag);
  checkMessages("messages", messages);
  checkMessages("catalogues", catalogues);
  if (cookie !== undefined && !isToken(cookie)) misdeclared(WHERE, `"${cookie}" is no cookie's name`);
}

function warnIfBare({ tag, catalogue, messages }: Language): void {
  if (catalogue.size || messages.size) return;
  console.warn(
    `Handspring: ${WHERE} offers "${tag}" with no messages, so its errors stay in English. ` +
      'Add it to catalogues: "handspring/i18n" exports es, fr and ja',
  );
}

/**
 * Answers in the visitor's language: the messages of bad values, and the titles of errors. It is for `use`.
 *
 * @example
 * ```ts
 * import { createApp } from "handspring";
 * import { languages } from "handspring/i18n";
 *
 * const messages = { de: { "email.email": "Bitte eine E-Mail-Adresse" } };
 *
 * export default createApp({ use: [languages({ offered: ["en", "de", "zh"], messages })], routes: [] });
 * ```
 */
export function languages(options: LanguageOptions): Config {
  checkOptions(options ?? {});
  const { offered, messages = {}, catalogues = {}, query, cookie } = options;
  const offers = new Map(offered.map((tag) => [tag.toLowerCase(), tag]));
  const byTag = new Map(offered.map((tag) => [tag, createLanguage(tag, messages, [{ en, de, zh }, catalogues])]));
  byTag.forEach(warnIfBare);

  const translator = createTranslator({
    fallback: byTag.get(offered[0]!)!,
    choose: (context) => byTag.get(chooseLanguage(context, options, offers))!,
  });
  const config: LanguagesConfig = { translator };
  if (!query || !cookie) return config;
  return { ...config, filters: [{ before: (context) => rememberChoice(context, query, cookie, offers) }] };
}
