// A two-step sign-up, with no script in the browser.
import * as v from "valibot";
import {
  checked,
  createApp,
  derive,
  form,
  get,
  group,
  HttpError,
  model,
  onError,
  path,
  post,
  redirect,
  reply,
  view,
} from "handspring";
import { flash, sessions, wizard } from "handspring/session";
import { views } from "handspring/views";
import { pages } from "./pages.ts";
import { Account, Badge, MAX_PLAYERS, Team } from "./schemas.ts";
import { badges, teams } from "./store.ts";
import { STYLE } from "./style.ts";

const MaybeText = v.optional(v.string());

const signup = wizard({ account: Account, badge: v.string() });
const { progress } = signup;

class NotStarted extends Error {}

const captain = derive({ account: model(v.optional(Account)) }, ({ account }) => {
  if (!account) throw new NotStarted();
  return account;
});

const steps = group("/signup", {
  use: [signup],
  errors: [onError(NotStarted, () => redirect("/signup", { flash: { notice: "Start with your own details" } }))],
}, [
  get("/", () => view("account")),

  post("/", { args: { sent: checked(form(Account)), progress } }, ({ sent, progress }) => {
    if (!sent.ok) return reply(view("account", { account: sent.input, issues: sent.issues }), { status: 422 });
    progress.keep({ account: sent.value });
    return redirect("/signup/team");
  }),

  get("/team", { args: { captain } }, () => view("team", { team: { players: [{}, {}] } })),

  post("/team", {
    args: {
      captain,
      sent: checked(form(Team)),
      upload: checked(form(v.optional(Badge), { name: "badge" })),
      badge: model(MaybeText),
      add: form(v.optional(v.boolean())),
      remove: form(v.optional(v.number())),
      progress,
    },
  }, ({ captain, sent, upload, badge, add, remove, progress }) => {
    // A browser never fills a file input again, so the wizard keeps the upload while the rest is mended.
    if (upload.ok && upload.value) progress.keep({ badge: badge = badges.add(upload.value) });
    const team = sent.ok ? sent.value : sent.input;
    const uploadIssues = upload.ok ? [] : upload.issues.map((issue) => ({ ...issue, path: ["badge"] }));

    if (add || remove !== undefined) {
      const rows = (team?.players ?? []).filter((_, index) => index !== remove);
      const players = [...rows, ...add ? [{}] : []].slice(0, MAX_PLAYERS);
      return view("team", { team: { ...team, players }, issues: uploadIssues });
    }
    if (!sent.ok || !upload.ok) {
      return reply(view("team", { team, issues: [...sent.ok ? [] : sent.issues, ...uploadIssues] }), { status: 422 });
    }
    progress.complete();
    const id = teams.add({ ...sent.value, captain, badge });
    return redirect("/teams/:id", { params: { id }, flash: { notice: `${sent.value.name} is signed up. Good luck!` } });
  }),
]);

function found<T>(value: T | undefined): T {
  if (!value) throw new HttpError(404, "There is nothing at this address");
  return value;
}

export default createApp({
  // The data lasts as long as the process, so the secret can too. A real site gives `secret: env()`.
  use: [sessions({ secret: crypto.randomUUID() }), views({ resolvers: [pages] })],
  errors: [onError(HttpError, ({ status, detail }) => view("error", { status, detail }))],
  routes: [
    get("/", () => redirect("/signup")),
    group("", { model: { notice: flash(MaybeText) } }, [
      steps,
      // A browser gets the page, and any other client the fields that `returns` names.
      get("/teams/:id", {
        args: { id: path() },
        produces: ["text/html", "application/json"],
        returns: Team,
      }, ({ id }) => view("summary", found(teams.find(id)))),
    ]),
    get("/badges/:id", { args: { id: path() } }, ({ id }) => {
      return reply(found(badges.find(id)), { headers: { "x-content-type-options": "nosniff" } });
    }),
    get("/style.css", { produces: "text/css" }, () => STYLE),
  ],
});
