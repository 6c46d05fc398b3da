// A two-step sign-up and an edit page, in two languages, with no script in the browser.
import * as v from "valibot";
import {
  type Checked,
  checked,
  createApp,
  del,
  derive,
  form,
  get,
  group,
  HttpError,
  model,
  onError,
  path,
  post,
  put,
  redirect,
  reply,
  resolveArgs,
  view,
} from "handspring";
import { editRows, fields, methodOverride, reject } from "handspring/forms";
import { languages, locale, translate } from "handspring/i18n";
import { flash, sessions, wizard } from "handspring/session";
import { views } from "handspring/views";
import { GERMAN } from "./german.ts";
import { pages } from "./pages.ts";
import { Account, NewTeam, Team } from "./schemas.ts";
import { badges, teams } from "./store.ts";
import { STYLE } from "./style.ts";

const MaybeText = v.optional(v.string());
const t = translate();
const language = { t, locale: locale() };

function found<T>(value: T | undefined): T {
  if (!value) throw new HttpError(404, "There is nothing at this address");
  return value;
}

/** Carries out a row's button, or else checks what the schema cannot know. `id` is the team's own, if it has one. */
function review(given: Checked<NewTeam>, id?: string): Checked<NewTeam> {
  const sent = editRows(given);
  if (!sent.ok) return sent;
  const name = sent.value.name.toLowerCase();
  const isTaken = teams.some((team, key) => key !== id && team.name.toLowerCase() === name);
  return isTaken ? reject(sent, ["name"], "Another team has that name") : sent;
}

/** A form that comes back only for a row's button is no failure. */
function showAgain(page: string, form: { readonly summary: readonly unknown[] }) {
  return reply(view(page, { form }), { status: form.summary.length ? 422 : 200 });
}

const signup = wizard({ account: Account, badge: v.string() });
const { progress } = signup;
const account = model(v.optional(Account), { name: "account" });

class NotStarted extends Error {}

const captain = derive({ account, t }, ({ account, t }) => {
  if (!account) throw new NotStarted(t("Start with your own details"));
  return account;
});

const steps = group("/signup", {
  use: [signup],
  errors: [onError(NotStarted, ({ message }) => redirect("/signup", { flash: { notice: message } }))],
}, [
  get("/", { args: { account } }, ({ account }) => view("account", { form: fields(Account, { value: account }) })),

  post("/", { args: { sent: checked(form(Account)), progress } }, ({ sent, progress }) => {
    if (!sent.ok) return showAgain("account", fields(Account, sent));
    progress.keep({ account: sent.value });
    return redirect("/signup/team");
  }),

  get("/team", { args: { captain } }, () => view("team", { form: fields(NewTeam, { value: { players: [{}, {}] } }) })),

  post("/team", {
    args: { captain, sent: checked(form(NewTeam)), badge: model(MaybeText), progress, t },
  }, ({ captain, sent, badge, progress, t }) => {
    sent = review(sent);
    if (!sent.ok) {
      const form = fields(NewTeam, sent);
      const upload = sent.input?.badge;
      // A browser never fills a file input again, so the wizard keeps the upload while the rest is mended.
      if (upload instanceof File && !form.at("badge").errors.length) progress.keep({ badge: badges.add(upload) });
      return showAgain("team", form);
    }
    progress.complete();
    const { badge: upload, ...team } = sent.value;
    const id = teams.add({ ...team, captain, badge: upload ? badges.add(upload) : badge });
    const notice = t("{name} is signed up. Good luck!", { name: team.name });
    return redirect("/teams/:id", { params: { id }, flash: { notice } });
  }),
]);

const id = path(v.string(), { name: "id" });
const entry = derive({ id }, ({ id }) => found(teams.find(id)));

// Whoever has a team's address, which nobody can guess, may change it. A real site would sign its captain in.
const team = group("/teams/:id", { use: [methodOverride()] }, [
  // A browser gets the page, and any other client the fields that `returns` names.
  get("/", {
    args: { entry },
    produces: ["text/html", "application/json"],
    returns: Team,
  }, ({ entry }) => view("summary", entry)),

  get("/edit", { args: { entry } }, ({ entry }) => view("edit", { form: fields(Team, { value: entry }) })),

  put("/", { args: { entry, id, sent: checked(form(Team)), t } }, ({ entry, id, sent, t }) => {
    sent = review(sent, id);
    if (!sent.ok) return showAgain("edit", fields(Team, sent));
    teams.replace(id, { ...sent.value, captain: entry.captain, badge: entry.badge });
    return redirect("/teams/:id", { params: { id }, flash: { notice: t("Your changes are saved") } });
  }),

  del("/", { args: { entry, id, t } }, ({ entry, id, t }) => {
    teams.remove(id);
    return redirect("/signup", { flash: { notice: t("{name} is deleted", { name: entry.name }) } });
  }),
]);

export default createApp({
  use: [
    languages({ offered: ["en", "de"], messages: { de: GERMAN }, query: "lang", cookie: "lang" }),
    // The data lasts as long as the process, so the secret can too. A real site gives `secret: env()`.
    sessions({ secret: crypto.randomUUID() }),
    views({ resolvers: [pages] }),
  ],
  errors: [
    // An error may come before the model is filled.
    onError(HttpError, async ({ status, detail }, context) => {
      return view("error", { status, detail, ...await resolveArgs(context, language) });
    }),
  ],
  routes: [
    get("/", () => redirect("/signup")),
    group("", { model: { ...language, notice: flash(MaybeText) } }, [steps, team]),
    get("/badges/:id", { args: { id } }, ({ id }) => {
      return reply(found(badges.find(id)), { headers: { "x-content-type-options": "nosniff" } });
    }),
    get("/style.css", { produces: "text/css" }, () => STYLE),
  ],
});
