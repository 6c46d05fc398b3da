// Requests of one visitor that overlap. Each race must end alike on every store.
import assert from "node:assert/strict";
import { redirect } from "handspring";
import { sessions } from "handspring/session";
import { appOf, jsonOf } from "../support.js";
import { acting, gate, secret, visitor, withClock } from "./visitor.js";

const ACTS = {
  signIn: (it) => (it.set("user", "ada"), it.set("theme", "dark")),
  read() {},
  add: (it) => it.set("cart", "book"),
  paint: (it) => it.set("theme", "light"),
  refresh: (it) => it.set("user", "ada again"),
  regenerate: (it) => it.regenerate(),
  restart: (it) => (it.destroy(), it.set("user", "ada")),
  flash: (it) => (it.set("cart", "book"), redirect("/", { flash: { note: "Added" } })),
  signOut: (it) => it.destroy(),
  forget: (it) => it.delete("user"),
  switch: (it) => (it.set("user", "joan"), it.regenerate()),
};
const SLOW = ["read", "add", "refresh", "regenerate", "restart", "flash"];
const SIGNED_IN = { user: "ada", theme: "dark" };

/** The slow request, what happens meanwhile, and the session afterwards. */
const RACES = [
  ["read", ["add"], { ...SIGNED_IN, cart: "book" }],
  ["regenerate", ["add"], { ...SIGNED_IN, cart: "book" }],
  ["paint", ["add"], { user: "ada", theme: "light", cart: "book" }],
  ...SLOW.map((slow) => [slow, ["signOut"], {}]),
  ...[...SLOW, "signOut"].map((slow) => [slow, ["signOut", "switch"], { user: "joan" }]),
  ...["read", "refresh", "regenerate"].map((slow) => [slow, ["forget"], { theme: "dark" }]),
  ["add", ["forget"], { theme: "dark", cart: "book" }],
  ["signOut", ["add"], {}],
  ["signOut", ["regenerate"], {}],
  ["signOut", ["regenerate", "regenerate"], {}],
];

/** A visitor whose session is due to be prolonged. Its slow requests go to one replica, and the rest to another. */
async function signedIn(stores, advance, options) {
  const [entered, proceed] = [gate(), gate()];
  const routes = Object.entries(ACTS).flatMap(([name, act]) => [
    acting(`/${name}`, act),
    acting(`/slow/${name}`, async (it) => (entered.open(), await proceed.opened, act(it))),
  ]);
  const show = acting("/show", (it) => ({ user: it.get("user"), theme: it.get("theme"), cart: it.get("cart") }));
  const [one, other] = stores.map((store) =>
    appOf([...routes, show], { use: [sessions({ secret, store, rolling: true, maxAge: 100, ...options })] })
  );
  const visit = visitor(one);
  await visit.post("/signIn");
  advance(60);
  return { visit, other, entered, proceed };
}

/** Runs every race. The two stores stand for two replicas, and share their records. */
export function runRaces(stores) {
  return withClock(async (advance) => {
    for (const [slow, meanwhile, expected] of RACES) {
      const { visit, other, entered, proceed } = await signedIn(stores, advance);
      const pending = visitor(other, visit.jar).post(`/slow/${slow}`);
      await entered.opened;
      for (const name of meanwhile) await visit.post(`/${name}`);
      proceed.open();
      assert.ok((await pending).status < 400);
      assert.deepEqual(await jsonOf(visit.post("/show")), expected, `${meanwhile} during ${slow}`);
    }

    // The session is saved before the sign-out, and its cookie arrives after it.
    for (const slow of SLOW) {
      for (const exclusive of [false, !!stores[0].lock]) {
        const { visit, other } = await signedIn(stores, advance, { exclusive });
        const late = visitor(other, new Map(visit.jar));
        await late.post(`/${slow}`);
        await visit.post("/signOut");
        visit.jar.set("session", late.jar.get("session"));
        assert.deepEqual(await jsonOf(visit.post("/show")), {}, `the late cookie of ${slow}`);
        assert.deepEqual(await jsonOf(late.post("/show")), {}, `a copy of the late cookie of ${slow}`);
        await visit.post("/switch");
        await visit.post("/regenerate");
        assert.deepEqual(await jsonOf(visit.post("/show")), { user: "joan" }, `a sign-in after ${slow}`);
      }
    }
  });
}
