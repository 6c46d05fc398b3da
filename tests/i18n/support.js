import { get, post } from "handspring";
import { languages, locale } from "handspring/i18n";
import { appOf, jsonOf, send } from "../support.js";

export const asking = (language, headers) => ({ headers: { "accept-language": language, ...headers } });

/** An app in English, German and Chinese, which also tells its language at `/locale`. */
export function speaking(routes, options, config) {
  const use = [languages({ offered: ["en", "de", "zh"], ...options }), ...config?.use ?? []];
  const tell = get("/locale", { args: { locale: locale() } }, ({ locale }) => ({ locale }));
  return appOf([...routes, tell], { ...config, use });
}

/** The issues that one argument has with a request. */
export async function errorsOf(arg, request, options, language = "de") {
  const app = speaking([post("/", { args: { a: arg } }, () => "ok")], options);
  const { path = "/", headers, ...init } = request;
  return (await jsonOf(send(app, path, { method: "POST", ...init, ...asking(language, headers) }), 400)).errors;
}

export async function detailsOf(...parameters) {
  return (await errorsOf(...parameters)).map((issue) => issue.detail);
}
