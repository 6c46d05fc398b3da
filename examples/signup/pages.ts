import type { Checked, Issue } from "handspring";
import { html } from "hono/html";
import { fieldsFor } from "./fields.ts";
import { type Account, BADGE_TYPES, MAX_PLAYERS, POSITIONS, type Team, TOPICS } from "./schemas.ts";
import type { Entry } from "./store.ts";

/** What a visitor typed for a `T`, right or wrong. */
type Typed<T> = Extract<Checked<T>, { ok: false }>["input"];

interface Page {
  readonly notice?: string;
  readonly issues?: readonly Issue[];
}

function layout(title: string, { notice, issues }: Page, content: unknown) {
  return html`
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${title} · Riverside Cup</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="/style.css">
      </head>
      <body>
        <header><a href="/">Riverside Cup</a></header>
        <main>
          ${notice && html`<p class="notice" role="status">${notice}</p>`}
          ${!!issues?.length && html`<p class="alert" role="alert">Check the fields that are marked below</p>`}
          ${content}
        </main>
      </body>
    </html>
  `;
}

function heading(step: number, title: string) {
  const items = ["Captain", "Team"].map((name, index) =>
    html`<li aria-current="${index === step ? "step" : "false"}">${name}</li>`
  );
  return html`
    <ol class="steps">${items}</ol>
    <h1>${title}</h1>
  `;
}

function account({ account, ...page }: Page & { account?: Typed<Account> }) {
  const { input, error, attributes } = fieldsFor(page.issues ?? []);
  const topics = Object.entries(TOPICS).map(([value, label]) => {
    const checked = account?.topics?.includes(value) && "checked";
    return html`<label class="box"><input type="checkbox" name="topics" value="${value}" ${checked}>${label}</label>`;
  });
  const content = html`
    ${heading(0, "Who is the captain?")}
    <form method="post" action="/signup">
      ${input(["name"], "Your name", account?.name)}
      ${input(["email"], "Email address", account?.email, "email")}
      <fieldset>
        <legend>Tell me about</legend>
        ${topics}
        ${error(["topics"])}
      </fieldset>
      <div class="field">
        <label class="box">
          <input type="checkbox" ${attributes(["rules"])} ${account?.rules === true && "checked"}>
          I accept the rules of the cup
        </label>
        ${error(["rules"])}
      </div>
      <div class="actions"><button>Continue</button></div>
    </form>
  `;
  return layout("Captain", page, content);
}

function team({ team, badge, ...page }: Page & { team: Typed<Team>; badge?: string }) {
  const { input, select, field, error, attributes } = fieldsFor(page.issues ?? []);
  const rows = (team?.players ?? []).map((player, index) =>
    html`
      <div class="row" role="group" aria-label="Player ${index + 1}">
        ${input(["players", index, "name"], "Name", player?.name)}
        ${input(["players", index, "shirt"], "Shirt", player?.shirt, "numeric")}
        ${select(["players", index, "position"], "Position", player?.position, POSITIONS)}
        <button class="quiet" name="remove" value="${index}">Remove</button>
      </div>
    `
  );
  const upload = html`
    <div class="upload">
      ${badge && html`<img class="badge" src="/badges/${badge}" alt="The badge that you chose">`}
      <input type="file" ${attributes(["badge"])} accept="${BADGE_TYPES.join()}">
    </div>
  `;
  const content = html`
    ${heading(1, "Who is playing?")}
    <form method="post" action="/signup/team" enctype="multipart/form-data">
      <!-- Enter presses the first button, which must not be Remove. -->
      <button class="unseen" tabindex="-1" aria-hidden="true"></button>
      ${input(["name"], "Team name", team?.name)}
      ${field(["badge"], "Badge (optional)", upload)}
      <fieldset>
        <legend>Players</legend>
        ${rows}
        ${error(["players"])}
        ${rows.length < MAX_PLAYERS && html`<button class="quiet" name="add" value="yes">Add a player</button>`}
      </fieldset>
      <div class="actions"><a href="/signup">Back</a><button>Sign up</button></div>
    </form>
  `;
  return layout("Team", page, content);
}

function summary({ name, captain, badge, players, ...page }: Page & Entry) {
  const rows = players.map((it) =>
    html`
      <tr>
        <td>${it.shirt}</td>
        <td>${it.name}</td>
        <td>${it.position}</td>
      </tr>
    `
  );
  const content = html`
    <div class="title">
      ${badge && html`<img class="badge" src="/badges/${badge}" alt="Badge">`}
      <div>
        <h1>${name}</h1>
        <p>Captained by ${captain.name}</p>
      </div>
    </div>
    <table>
      <thead>
        <tr>
          <th>Shirt</th>
          <th>Name</th>
          <th>Position</th>
        </tr>
      </thead>
      <tbody>${rows}</tbody>
    </table>
    <div class="actions"><a href="/signup">Sign up another team</a></div>
  `;
  return layout(name, page, content);
}

function error({ status, detail }: { status: number; detail?: string }) {
  return layout(
    `Error ${status}`,
    {},
    html`<h1>That did not work</h1><p>${detail}</p><a href="/signup">Start again</a>`,
  );
}

export const pages = { account, team, summary, error };
