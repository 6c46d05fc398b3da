import { checked, form, post } from "handspring";
import { appOf, send } from "../support.js";

/** Posts a form to a route that checks it, and gives the handler's argument. */
export async function submit(schema, body, { options, config, headers } = {}) {
  let sent;
  const route = post("/", { args: { sent: checked(form(schema, options)) } }, (values) => void (sent = values.sent));
  const app = appOf([route], config);
  const response = await send(app, "/", body instanceof FormData ? { body, headers } : { form: `${body}`, headers });
  if (!sent) throw app.reported[0] ?? new Error(await response.text());
  return sent;
}

/** Adds the field of a button that was pressed. */
export function pressing(body, { name, value }) {
  return `${body}&${new URLSearchParams({ [name]: value })}`;
}

/** The attributes that are not there to tell one control from another. */
export function rulesOf({ attributes: { name: _name, id: _id, value: _value, ...rules } }) {
  return rules;
}
