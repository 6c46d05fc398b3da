import type { Arg } from "../args/arg.ts";
import { builtIn, refuse } from "../args/site.ts";
import type { RequestTranslation } from "./translator.ts";

/** Gives one of the app's `messages` in the request's language, else in the first offered, else the key itself. */
export type Translate = (key: string, params?: Readonly<Record<string, unknown>>) => string;

function languageArg<Value>(read: (translation: RequestTranslation) => Value): Arg<Value> {
  return builtIn({ kind: "locale" }, (site) => {
    const { translator } = site.scope.settings;
    if (!translator) refuse(site, 'it has no languages. Add use: [languages({ offered })], from "handspring/i18n"');
    return (exchange) => read(translator.for(exchange) as RequestTranslation);
  });
}

/**
 * The request's language, spelled as in `offered`. The answer gets `Content-Language` and `Vary`.
 *
 * @example
 * ```ts
 * import { get } from "handspring";
 * import { locale } from "handspring/i18n";
 *
 * get("/today", { args: { locale: locale() } }, ({ locale }) => new Date().toLocaleDateString(locale));
 * ```
 */
export function locale(): Arg<string> {
  return languageArg((translation) => translation.locale);
}

/**
 * A function that gives the app's own texts in the request's language. The answer gets `Content-Language` and `Vary`.
 *
 * @example
 * ```ts
 * import { get, query } from "handspring";
 * import { translate } from "handspring/i18n";
 *
 * get("/hello", { args: { t: translate(), name: query() } }, ({ t, name }) => t("Hello, {name}", { name }));
 * ```
 */
export function translate(): Arg<Translate> {
  return languageArg((translation): Translate => {
    // A stream may ask for its first text after the headers have gone, so the language is chosen now.
    void translation.locale;
    return (key, params) => translation.text(key, params);
  });
}
