// The rows of players, for the sign-up and for the edit page.
import type { Control, Field, Row } from "handspring/forms";
import type { Translate } from "handspring/i18n";
import { spread } from "handspring/views";
import { html } from "hono/html";
import { errorsOf, labelled } from "./layout.ts";
import type { Player } from "./schemas.ts";

/** A text input, since a number input changes its value when the page is scrolled over it. */
function digits({ attributes }: Control) {
  const asText = { ...attributes, type: "text", inputmode: "numeric", min: false, max: false, step: false };
  return html`<input ${spread(asText)}>`;
}

function select(t: Translate, { attributes, choices }: Control) {
  const options = choices.map(({ value, selected }) =>
    html`<option ${spread({ value, selected })}>${t(value)}</option>`
  );
  return html`<select ${spread(attributes)}><option value="">${t("Choose")}</option>${options}</select>`;
}

function player(t: Translate, row: Row<Player>) {
  return html`
    <div class="row" role="group" aria-label="${t("Player {number}", { number: row.index + 1 })}">
      ${labelled(t("Name"), row.at("name"))}
      ${labelled(t("Shirt"), row.at("shirt"), digits(row.at("shirt")))}
      ${labelled(t("Position"), row.at("position"), select(t, row.at("position")))}
      <div class="tools">
        <button class="quiet" ${spread(row.moveUp)} aria-label="${t("Move up")}">↑</button>
        <button class="quiet" ${spread(row.moveDown)} aria-label="${t("Move down")}">↓</button>
        <button class="quiet" ${spread(row.remove)} aria-label="${t("Remove")}">✕</button>
      </div>
    </div>
  `;
}

export function playerRows(t: Translate, players: Field<Player[]>) {
  return html`
    <fieldset ${spread(players.attributes)}>
      <legend>${t("Players")}</legend>
      ${players.rows.map((row) => player(t, row))}
      ${errorsOf(players)}
      <button class="quiet" ${spread(players.add)}>${t("Add a player")}</button>
    </fieldset>
  `;
}
