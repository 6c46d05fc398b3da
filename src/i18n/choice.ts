// Which language a request gets, and the headers that say so.
import { parse } from "cookie-es";
import type { Context } from "../http/context.ts";
import { addVary } from "../http/headers.ts";
import { lookUpLanguage, type Offers } from "./accept_language.ts";

/** The names under which a visitor's own choice arrives. */
export interface ChoiceNames {
  readonly query?: string | undefined;
  readonly cookie?: string | undefined;
}

const SECONDS_PER_YEAR = 31_536_000;

function fromQuery({ url }: Context, name: string, offers: Offers): string | undefined {
  return lookUpLanguage(url.searchParams.get(name) ?? "", offers);
}

function fromCookie({ request }: Context, name: string, offers: Offers): string | undefined {
  const jar = parse(request.headers.get("cookie") ?? "", { filter: (key) => key === name });
  return lookUpLanguage(jar[name] ?? "", offers);
}

function preferred(context: Context, { query, cookie }: ChoiceNames, offers: Offers): string | undefined {
  const asked = query && fromQuery(context, query, offers);
  if (asked) return asked;
  const remembered = cookie && fromCookie(context, cookie, offers);
  if (remembered) return remembered;
  return lookUpLanguage(context.request.headers.get("accept-language") ?? "", offers);
}

/** Chooses a request's language, and marks its answer as depending on that. */
export function chooseLanguage(context: Context, names: ChoiceNames, offers: Offers): string {
  const [first] = offers.values();
  const tag = preferred(context, names, offers) ?? first!;
  context.headers.set("content-language", tag);
  addVary(context.headers, names.cookie ? "Accept-Language, Cookie" : "Accept-Language");
  return tag;
}

/** Keeps a choice that the query makes for the requests after it. */
export function rememberChoice(context: Context, query: string, cookie: string, offers: Offers): void {
  const asked = context.request.url.includes("?") && fromQuery(context, query, offers);
  if (asked) context.setCookie(cookie, asked, { maxAge: SECONDS_PER_YEAR });
}
