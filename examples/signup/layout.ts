// The markup that the pages share.
import type { Control, SummaryItem } from "handspring/forms";
import type { Translate } from "handspring/i18n";
import { spread } from "handspring/views";
import { html } from "hono/html";

/** What the model holds for every page. */
export interface Page {
  readonly t: Translate;
  readonly locale: string;
  readonly notice?: string;
  readonly form?: { readonly summary: readonly SummaryItem[] };
}

const LANGUAGES = { en: "English", de: "Deutsch" };

function languageSwitch({ t, locale }: Page) {
  const links = Object.entries(LANGUAGES).map(([lang, name]) =>
    html`<a href="?lang=${lang}" lang="${lang}" aria-current="${String(lang === locale)}">${name}</a>`
  );
  return html`<nav aria-label="${t("Language")}">${links}</nav>`;
}

/** What a message is about, where it does not say so itself. */
function subjectOf(t: Translate, [key, index]: SummaryItem["path"]): string | undefined {
  if (key === "players" && typeof index === "number") return t("Player {number}", { number: index + 1 });
  if (key === "founded") return t("Founded");
}

function issueList({ t }: Page, summary: readonly SummaryItem[]) {
  const links = summary.map(({ id, path, message }) => {
    const subject = subjectOf(t, path);
    return html`<li><a href="#${id}">${subject && `${subject}: `}${message}</a></li>`;
  });
  return html`<div class="alert" role="alert">${t("Check these fields")}<ul>${links}</ul></div>`;
}

export function layout(title: string, page: Page, content: unknown) {
  const { t, locale, notice, form } = page;
  const summary = form?.summary ?? [];
  return html`
    <html lang="${locale}">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${summary.length > 0 && `${t("Error")}: `}${title} · Riverside Cup</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="/style.css">
      </head>
      <body>
        <header><a href="/">Riverside Cup</a>${languageSwitch(page)}</header>
        <main>
          ${notice && html`<p class="notice" role="status">${notice}</p>`}
          ${summary.length > 0 && issueList(page, summary)}
          ${content}
        </main>
      </body>
    </html>
  `;
}

export function errorsOf({ errors, errorId }: Control) {
  return errors.length > 0 && html`<p class="error" id="${errorId}">${errors.join(" ")}</p>`;
}

/** A control with its label and its errors. It is an input, unless another is given. */
export function labelled(label: string, field: Control, control: unknown = html`<input ${spread(field.attributes)}>`) {
  return html`<div class="field"><label for="${field.id}">${label}</label>${control}${errorsOf(field)}</div>`;
}
