// Each form is `novalidate`, so that its messages are ours, and in the language that the visitor chose.
import type { Context } from "handspring";
import type { Form } from "handspring/forms";
import type { Translate } from "handspring/i18n";
import { spread } from "handspring/views";
import { html } from "hono/html";
import { errorsOf, labelled, layout, type Page } from "./layout.ts";
import { playerRows } from "./players.ts";
import { type Account, type NewTeam, type Team, TOPICS } from "./schemas.ts";
import type { Entry } from "./store.ts";

/** Enter presses a form's first button, which must not be a row's. */
const DEFAULT_BUTTON = html`<button class="unseen" tabindex="-1" aria-hidden="true"></button>`;

function heading(t: Translate, step: number, title: string) {
  const items = [t("Captain"), t("Team")].map((name, index) =>
    html`<li aria-current="${index === step ? "step" : "false"}">${name}</li>`
  );
  return html`
    <ol class="steps">${items}</ol>
    <h1>${title}</h1>
  `;
}

function account(page: Page & { form: Form<Account> }) {
  const { t, form } = page;
  const topics = form.at("topics").choices.map(({ value, attributes }) =>
    html`<label class="box"><input ${spread(attributes)}>${t(TOPICS[value]!)}</label>`
  );
  const content = html`
    ${heading(t, 0, t("Who is the captain?"))}
    <form method="post" action="/signup" novalidate>
      ${labelled(t("Your name"), form.at("name"))}
      ${labelled(t("Email address"), form.at("email"))}
      <fieldset>
        <legend>${t("Tell me about")}</legend>
        ${topics}
        ${errorsOf(form.at("topics"))}
      </fieldset>
      <div class="field">
        <label class="box"><input ${spread(form.at("rules").attributes)}>${t("I accept the rules of the cup")}</label>
        ${errorsOf(form.at("rules"))}
      </div>
      <div class="actions"><button>${t("Continue")}</button></div>
    </form>
  `;
  return layout(t("Captain"), page, content);
}

function team(page: Page & { form: Form<NewTeam>; badge?: string }) {
  const { t, form, badge } = page;
  const upload = html`
    <div class="upload">
      ${badge && html`<img class="badge" src="/badges/${badge}" alt="${t("The badge that you chose")}">`}
      <input ${spread(form.at("badge").attributes)}>
    </div>
  `;
  const content = html`
    ${heading(t, 1, t("Who is playing?"))}
    <form method="post" action="/signup/team" enctype="multipart/form-data" novalidate>
      ${DEFAULT_BUTTON}
      ${labelled(t("Team name"), form.at("name"))}
      ${labelled(t("Founded (optional)"), form.at("founded"))}
      ${labelled(t("Badge (optional)"), form.at("badge"), upload)}
      ${playerRows(t, form.at("players"))}
      <div class="actions"><a href="/signup">${t("Back")}</a><button>${t("Sign up")}</button></div>
    </form>
  `;
  return layout(t("Team"), page, content);
}

function edit(page: Page & { form: Form<Team> }, { link }: Context) {
  const { t, form } = page;
  const address = link("/teams/:id");
  const content = html`
    <h1>${t("Edit the team")}</h1>
    <form method="post" action="${address}" novalidate>
      <input type="hidden" name="_method" value="PUT">
      ${DEFAULT_BUTTON}
      ${labelled(t("Team name"), form.at("name"))}
      ${labelled(t("Founded (optional)"), form.at("founded"))}
      ${playerRows(t, form.at("players"))}
      <div class="actions"><a href="${address}">${t("Cancel")}</a><button>${t("Save")}</button></div>
    </form>
  `;
  return layout(t("Edit the team"), page, content);
}

function summary(page: Page & Entry, { link }: Context) {
  const { t, name, founded, captain, badge, players } = page;
  const headings = [t("Shirt"), t("Name"), t("Position")].map((text) => html`<th>${text}</th>`);
  const rows = players.map(({ shirt, name, position }) => {
    const cells = [shirt, name, t(position)].map((text) => html`<td>${text}</td>`);
    return html`<tr>${cells}</tr>`;
  });
  const content = html`
    <div class="title">
      ${badge && html`<img class="badge" src="/badges/${badge}" alt="${t("Badge")}">`}
      <div>
        <h1>${name}</h1>
        <p>${t("Captained by {name}", { name: captain.name })}</p>
        ${founded && html`<p>${t("Founded on {founded}", { founded })}</p>`}
      </div>
    </div>
    <table>
      <thead>
        <tr>${headings}</tr>
      </thead>
      <tbody>${rows}</tbody>
    </table>
    <form class="actions" method="post" action="${link("/teams/:id")}">
      <a href="/signup">${t("Sign up another team")}</a>
      <a href="${link("/teams/:id/edit")}">${t("Edit")}</a>
      <button class="danger" name="_method" value="DELETE">${t("Delete")}</button>
    </form>
  `;
  return layout(name, page, content);
}

function error(page: Page & { status: number; detail?: string }) {
  const { t, status, detail = "" } = page;
  const content = html`<h1>${t("That did not work")}</h1><p>${t(detail)}</p><a href="/signup">${t("Start again")}</a>`;
  return layout(`${t("Error")} ${status}`, page, content);
}

export const pages = { account, team, edit, summary, error };
