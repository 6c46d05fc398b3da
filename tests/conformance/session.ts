// Redirects, flash and session attributes.
import * as v from "valibot";
import { context, get, group, model, param, path, post, redirect, type Route } from "../../mod.ts";
import { flash, session, sessionAttribute, wizard } from "../../src/session/mod.ts";
import { echo, echoPerson, MaybeText, Person } from "./shapes.ts";

const drafting = wizard({ draft: Person });
const { progress } = drafting;
const draft = param(Person, { into: model() });

export const sessionRoutes: Route[] = [
  post("/redirect/from/:id", { args: { q: MaybeText, note: MaybeText } }, ({ q, note }) => {
    return redirect("/redirect/to/:id", { status: 302, query: { q }, flash: { note } });
  }),
  get("/redirect/to/:id", { args: { id: path(), q: MaybeText, note: flash(MaybeText) } }, (args) => echo(args)),

  group("/session", { use: [drafting] }, [
    post("/start", { args: { context: context() } }, ({ context: { model } }) => {
      const draft = { name: "Draft", age: null };
      Object.assign(model, { draft, other: "not kept" });
      return draft;
    }),
    post("/update", { args: { draft, progress } }, ({ draft, progress }) => {
      progress.keep({ draft });
      return echoPerson(draft);
    }),
    post("/finish", { args: { draft, progress } }, ({ draft, progress }) => {
      progress.complete();
      return echoPerson(draft);
    }),
  ]),
  post("/session/user", { args: { user: v.string(), session: session() } }, ({ user, session }) => {
    session.set("user", user);
    return { user };
  }),
  get("/session/user", { args: { user: sessionAttribute() } }, ({ user }) => ({ user })),
  get("/session/peek", {
    args: {
      draft: sessionAttribute(v.optional(Person)),
      other: sessionAttribute(MaybeText),
      user: sessionAttribute(MaybeText),
    },
  }, ({ draft, other, user }) => echo({ draft: echoPerson(draft), other, user })),
];
