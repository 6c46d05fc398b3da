/**
 * Answers in the visitor's language: choosing it, naming each issue's rule alike for every schema library, and the
 * messages for those rules.
 *
 * @module
 */
export { locale, type Translate, translate } from "./args.ts";
export { es } from "./catalogues/es.ts";
export { fr } from "./catalogues/fr.ts";
export { ja } from "./catalogues/ja.ts";
export { type LocalConversion, localized, localNumber } from "./conversions.ts";
export { type LanguageOptions, languages } from "./languages.ts";
export type { Formatter, Message, Messages, PluralForms } from "./messages.ts";
